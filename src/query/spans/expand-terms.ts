import { sortTerms } from '../../base/term-order.ts';
import type { MultiTermQuery } from '../../search/queries/multi-term-query.ts';
import type { Searcher } from '../../search/searcher.ts';

/** The terms that a wildcard, prefix or range stands for. `checkCount` throws when they become too many. */
export function expandTerms(query: MultiTermQuery, searcher: Searcher, checkCount: (count: number) => void): string[] {
  const terms = new Set<string>();
  for (const { segment } of searcher.leaves) {
    const cursor = segment.terms(query.field.name)?.cursor();
    if (cursor) query.forEachTerm(cursor, () => checkCount(terms.add(cursor.term()).size), searcher.deadline);
  }
  return sortTerms([...terms]);
}
