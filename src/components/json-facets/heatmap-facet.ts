import { withPlace } from '../../base/errors.ts';
import { Params } from '../../base/params.ts';
import type { Counting } from '../facets/counting.ts';
import { HEATMAP_OPTIONS, heatmapFacet } from '../facets/heatmap-facet.ts';
import type { Contents, Facet } from './model.ts';
import type { Options } from './options.ts';

export function jsonHeatmapFacet(counting: Counting, options: Options, contents: Contents): Facet {
  if (contents.needsDocs) throw options.error('a heatmap cannot have facets of its own.');
  const field = options.required('field');
  const params = Params.of(Object.fromEntries(HEATMAP_OPTIONS.map((name) => [name, options.text(name)])));
  return withPlace(options.path, () => heatmapFacet(counting, field, params, ''));
}
