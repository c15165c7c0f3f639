import { badRequest } from '../../base/errors.ts';
import type { Params } from '../../base/params.ts';
import { textOf } from '../../base/value-text.ts';
import type { Value } from '../../base/values.ts';
import { writeGeoJson } from '../../geometry/geo-json.ts';
import { readShape } from '../../geometry/read-shape.ts';
import type { Shape } from '../../geometry/shapes.ts';
import { writeWkt } from '../../geometry/wkt.ts';
import type { QueryContext } from '../../query/context.ts';
import { spatialField } from '../../query/spatial/shape-queries.ts';
import { ShapeColumn } from '../../search/spatial/shape-column.ts';
import { computedField, type PseudoField } from './pseudo-field.ts';

const WRITERS: ReadonlyMap<string, (shape: Shape, isGlobe: boolean) => Value> = new Map(
  Object.entries({ GeoJSON: writeGeoJson, WKT: writeWkt }),
);

/** `[geo f=FIELD w=GeoJSON]` shows a spatial field's shapes in one notation, whichever they were given in. */
export function geoTransformer(key: string, args: Params, { schema }: QueryContext): PseudoField {
  const field = spatialField(schema.field(args.get('f', key)));
  const { maker } = field.type;
  const format = args.get('w', 'GeoJSON');
  const write = WRITERS.get(format);
  if (!write) throw badRequest(`[geo] writes GeoJSON or WKT, not "${format}".`);
  return computedField(key, ({ searcher }) => ({ doc }) => {
    const leaf = searcher.leafOf(doc);
    const stored = searcher.stored(doc, (name) => name === field.name).get(field.name);
    const shapes =
      stored?.map((value) => readShape(textOf(value), maker)) ?? ShapeColumn.of(leaf, field)?.shapesOf(doc - leaf.base);
    const shown = (shapes ?? []).map((shape) => write(shape, maker.world.isGlobe));
    return shown.length > 1 ? shown : shown.at(0);
  });
}
