import type { Counting, FacetParam } from './counting.ts';
import { type Docs, within } from './docs.ts';

/** Unlike other facets, a query has its local parameters in its name. */
export function queryFacetParams(counting: Counting): FacetParam[] {
  return counting
    .readParams('facet.query')
    .map((facet) => ({ ...facet, key: facet.localParams.get('key', facet.given) }));
}

export function queryFacet(counting: Counting, { given, params }: FacetParam): (docs: Docs) => number {
  const matching = counting.matching(given);
  const count = counting.groupCounter(params) ?? ((docs) => docs.length);
  return (docs) => {
    counting.addBuckets(1);
    return count(within(docs, matching));
  };
}
