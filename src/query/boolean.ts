// Solr's ways of reshaping boolean queries.
import { BooleanQuery, type Clause } from '../search/queries/boolean-query.ts';
import { MatchAllQuery } from '../search/queries/fixed-queries.ts';
import { BoostQuery } from '../search/queries/wrapper-queries.ts';
import type { Query } from '../search/query.ts';

export function withoutBoost(query: Query): Query {
  return query instanceof BoostQuery ? withoutBoost(query.query) : query;
}

export function withBoost(query: Query, boost: number | undefined): Query {
  return boost === undefined || boost === 1 ? query : new BoostQuery(query, boost);
}

/** A purely negative query, made to match every other document. */
export class ComplementQuery extends BoostQuery {
  constructor(
    readonly written: Query,
    { clauses, minShouldMatch }: BooleanQuery,
  ) {
    const fixed = new BooleanQuery([...clauses, { occur: 'must', query: new MatchAllQuery() }], minShouldMatch);
    super(fixed, written instanceof BoostQuery ? written.boost : 1);
  }
}

/** A query of only negative clauses matches nothing in Lucene. This makes it match every other document. */
export function makeQueryable(query: Query): Query {
  const inner = query instanceof BoostQuery ? query.query : query;
  if (!(inner instanceof BooleanQuery)) return query;
  const { clauses } = inner;
  if (clauses.length === 0 || clauses.some(({ occur }) => occur !== 'mustNot')) return query;
  return new ComplementQuery(query, inner);
}

/** Lifts the clauses of optional groups to the top. */
export function flattenOptional({ clauses }: BooleanQuery): BooleanQuery {
  return new BooleanQuery(
    clauses.flatMap((clause): readonly Clause[] => {
      const inner = withoutBoost(clause.query);
      return clause.occur === 'should' && inner instanceof BooleanQuery ? flattenOptional(inner).clauses : [clause];
    }),
  );
}
