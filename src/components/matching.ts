import type { DocSet } from '../search/doc-set.ts';
import { BooleanQuery } from '../search/queries/boolean-query.ts';
import { MatchAllQuery } from '../search/queries/fixed-queries.ts';
import { Query } from '../search/query.ts';
import type { Searcher } from '../search/searcher.ts';
import type { Results, Search, TaggedQuery } from './component.ts';

/** A filter that decides by all that the query and the other filters match, as collapsing does. */
export abstract class PostFilter extends Query {
  /** The documents that it lets through, of those that `query` matches within `filter`. */
  abstract select(searcher: Searcher, query: Query, filter: DocSet | undefined): DocSet;
}

/** A query with its filters applied, ready for `Searcher.search`. */
export interface Restriction {
  readonly query: Query;
  readonly filter: DocSet | undefined;
}

/** Cached filters become one set. The others join the query, so that they test only what it matches. */
export function restrict({ searcher, definition }: Search, main: Query, filters: readonly TaggedQuery[]): Restriction {
  const hasCache = definition.config.query.filterCacheSize > 0;
  const uncached: Query[] = [];
  const late: PostFilter[] = [];
  let filter: DocSet | undefined;
  for (const { query, localParams } of filters) {
    if (query instanceof PostFilter) late.push(query);
    else if (!hasCache || !localParams.bool('cache', true)) uncached.push(query);
    else filter = filter ? filter.intersect(searcher.cachedDocSet(query)) : searcher.cachedDocSet(query);
  }
  const clauses = uncached.map((query) => ({ occur: 'filter', query }) as const);
  const query = clauses.length > 0 ? new BooleanQuery([{ occur: 'must', query: main }, ...clauses]) : main;
  for (const postFilter of late) filter = postFilter.select(searcher, query, filter);
  return { query, filter };
}

export function matchesOf(searcher: Searcher, { query, filter }: Restriction): DocSet {
  return query instanceof MatchAllQuery ? (filter ?? searcher.allDocs()) : searcher.docSet(query, filter);
}

/** What the search would match without the queries that have any of these tags. */
export function matchesExcluding(search: Search, results: Results, tags: readonly string[]): DocSet {
  const isKept = (query: TaggedQuery): boolean => !query.tags.some((tag) => tags.includes(tag));
  const filters = search.filters.filter(isKept);
  if (isKept(search.main) && filters.length === search.filters.length) return results.matches();
  const main = isKept(search.main) ? search.main.query : new MatchAllQuery();
  return matchesOf(search.searcher, restrict(search, main, filters));
}
