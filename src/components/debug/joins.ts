import { Long, type Value } from '../../base/values.ts';
import { followLink, JoinQuery } from '../../search/queries/join-queries.ts';
import type { Query } from '../../search/query.ts';
import type { Search } from '../component.ts';

function joinsIn(query: Query): JoinQuery[] {
  if (!(query instanceof JoinQuery)) return query.children().flatMap(joinsIn);
  if (query.mode !== 'None') return [];
  return query.source ? [query] : [...joinsIn(query.query), query];
}

/** The sizes of both sides of each unscored join. It is run again, past the cache, to tell its time. */
export function describeJoins({ searcher, main, filters }: Search): Value | undefined {
  const joins = [main, ...filters].flatMap(({ query }) => joinsIn(query));
  if (joins.length === 0) return undefined;
  return new Map(
    joins.map((join) => {
      const source = join.source?.searcher ?? searcher;
      const start = performance.now();
      const toSetSize = followLink(searcher, join.link, join.query, source).size;
      const time = new Long(Math.round(performance.now() - start));
      return [String(join), { time, fromSetSize: source.docSet(join.query).size, toSetSize }];
    }),
  );
}
