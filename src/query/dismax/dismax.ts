import { BooleanQuery, type Clause } from '../../search/queries/boolean-query.ts';
import { DisMaxQuery } from '../../search/queries/dismax-query.ts';
import type { Query } from '../../search/query.ts';
import { flattenOptional, withBoost } from '../boolean.ts';
import { forgiving } from '../limits.ts';
import type { ParserRequest, ParserResult } from '../model.ts';
import { QueryBuilder } from '../query-builder.ts';
import type { Leaf } from '../syntax/tree.ts';
import { boostFunctions, boostQueries, describeBoosts, minShouldMatchSpec, queryFields, subqueryOf } from './common.ts';
import { type FieldBoosts, parseFieldBoosts } from './field-lists.ts';
import { withMinShouldMatch } from './min-should-match.ts';
import { escapeForDismax } from './user-text.ts';

/** Searches every word in all the fields, and leaves out those that cannot take it. */
class DismaxBuilder extends QueryBuilder {
  readonly #tie: number;

  constructor(
    { context, params }: ParserRequest,
    private readonly fields: FieldBoosts,
    slopParameter: string,
  ) {
    const phraseSlop = params.int(slopParameter, 0);
    super(context, { requiresAll: false, splitsOnWhitespace: true, allowsSubqueries: false, phraseSlop });
    this.#tie = params.float('tie', 0);
  }

  protected override search(_name: string | undefined, leaf: Leaf): Query | undefined {
    const queries = [...this.fields].flatMap(([name, boost]) => {
      const query = forgiving(() => super.search(name, leaf));
      return query ? [withBoost(query, boost)] : [];
    });
    return queries.length > 0 ? new DisMaxQuery(queries, this.#tie) : undefined;
  }
}

export function parseDismax(request: ParserRequest): ParserResult {
  const { text, params } = request;
  const fields = queryFields(request);
  const clauses: Clause[] = [];
  let userQuery: Query | undefined;
  let alternative: Query | undefined;
  if (text?.trim()) {
    const escaped = escapeForDismax(text);
    userQuery = new DismaxBuilder(request, fields, 'qs').parse(escaped);
    if (userQuery instanceof BooleanQuery) {
      userQuery = withMinShouldMatch(
        flattenOptional(userQuery),
        minShouldMatchSpec(request),
        params.bool('mm.autoRelax'),
      );
    }
    const phrase = new DismaxBuilder(request, parseFieldBoosts(params.getAll('pf')), 'ps').parse(
      `"${escaped.replaceAll('"', '')}"`,
    );
    clauses.push({ occur: 'must', query: userQuery }, { occur: 'should', query: phrase });
  } else {
    alternative = subqueryOf(request, params.get('q.alt'));
    if (!alternative) return { query: undefined, debug: () => describeBoosts(request, undefined, []) };
    clauses.push({ occur: 'must', query: alternative });
  }

  const boosts = boostQueries(request);
  // The clauses of a lone boolean bq join the main query, so they can also require and exclude.
  if (params.getAll('bq').length === 1 && boosts[0] instanceof BooleanQuery) clauses.push(...boosts[0].clauses);
  else for (const query of boosts) clauses.push({ occur: 'should', query });
  for (const query of boostFunctions(request)) clauses.push({ occur: 'should', query });
  return {
    query: new BooleanQuery(clauses),
    highlightQuery: userQuery,
    debug: () => describeBoosts(request, alternative, boosts),
  };
}
