import { withPlace } from '../../base/errors.ts';
import type { Counting } from '../facets/counting.ts';
import { type Docs, within } from '../facets/docs.ts';
import type { Contents, Facet } from './model.ts';
import type { Options } from './options.ts';

export function queryFacet(counting: Counting, options: Options, contents: Contents): Facet {
  const text = options.string('q') ?? options.string('query');
  const matching = text?.trim() ? withPlace(options.path, () => counting.matching(text)) : undefined;
  const select = (docs: Docs): Docs => (matching ? within(docs, matching) : docs);
  return (domain, parent) => {
    counting.addBuckets(1);
    return contents.describe({ docs: select(domain), parent, select });
  };
}
