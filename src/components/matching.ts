import { DocSet } from '../search/doc-set.ts';
import { type Favourites, PostFilter } from '../search/post-filter.ts';
import { BooleanQuery } from '../search/queries/boolean-query.ts';
import { MatchAllQuery } from '../search/queries/fixed-queries.ts';
import { ConstantScoreQuery } from '../search/queries/wrapper-queries.ts';
import type { Query } from '../search/query.ts';
import type { Searcher } from '../search/searcher.ts';
import type { Results, Search, TaggedQuery } from './component.ts';

/** Solr's cost of the filters that can wait until last, unless they name one. */
const LATE_COST = 100;

/** A query with its filters applied, ready for `Searcher.search`. */
export interface Restriction {
  readonly query: Query;
  readonly filter: DocSet | undefined;
}

const costOf = ({ localParams }: TaggedQuery): number => localParams.int('cost', LATE_COST);

export const byCost = (a: TaggedQuery, b: TaggedQuery): number => costOf(a) - costOf(b);

/** The filters whose order matters: post filters, and the costly uncached function ranges that take turns with them. */
function lateFilters(filters: readonly TaggedQuery[]): TaggedQuery[] {
  if (!filters.some(({ query }) => query instanceof PostFilter)) return [];
  const isCostlyRange = (one: TaggedQuery): boolean =>
    one.localParams.get('type') === 'frange' && !one.localParams.bool('cache', true) && costOf(one) >= LATE_COST;
  return filters.filter((one) => one.query instanceof PostFilter || isCostlyRange(one)).sort(byCost);
}

function favouritesOf({ elevation, params, searcher }: Search): Favourites | undefined {
  if (!elevation || !params.bool('collectElevatedDocsWhenCollapsing', true)) return undefined;
  return { order: elevation.order, kept: DocSet.of(searcher.leaves, [...elevation.priorities.keys()]) };
}

/** Cached filters become one set. The others join the query, so that they test only what it matches. */
export function restrict(search: Search, main: Query, filters: readonly TaggedQuery[]): Restriction {
  const { searcher, definition } = search;
  const hasCache = definition.config.query.filterCacheSize > 0;
  const uncached: Query[] = [];
  const late = lateFilters(filters);
  let filter: DocSet | undefined;
  for (const { query, localParams } of filters.filter((one) => !late.includes(one))) {
    if (!hasCache || !localParams.bool('cache', true)) uncached.push(query);
    else filter = filter ? filter.intersect(searcher.cachedDocSet(query)) : searcher.cachedDocSet(query);
  }
  const clauses = uncached.map((query) => ({ occur: 'filter', query }) as const);
  const query = clauses.length > 0 ? new BooleanQuery([{ occur: 'must', query: main }, ...clauses]) : main;
  for (const { query: next } of late) {
    filter =
      next instanceof PostFilter
        ? next.select(searcher, query, filter, favouritesOf(search))
        : searcher.docSet(next, filter);
  }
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
  // Solr does not score here, so a collapse by score keeps each group's first document.
  const isCollapsed = filters.some(({ query }) => query instanceof PostFilter);
  const matches = matchesOf(
    search.searcher,
    restrict(search, isCollapsed ? new ConstantScoreQuery(main) : main, filters),
  );
  return results.truncate?.(matches) ?? matches;
}
