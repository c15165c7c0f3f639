// The query parsers that combine, or choose among, other queries.
import { badRequest } from '../base/errors.ts';
import { BooleanQuery, type Clause, type Occur } from '../search/queries/boolean-query.ts';
import { DisMaxQuery } from '../search/queries/dismax-query.ts';
import { MatchAllQuery } from '../search/queries/fixed-queries.ts';
import { BoostQuery, CachedQuery } from '../search/queries/wrapper-queries.ts';
import type { Query } from '../search/query.ts';
import { withBoost } from './boolean.ts';
import { checkClauseCount } from './limits.ts';
import { parseLucene } from './lucene.ts';
import type { ParserRequest, ParserResult } from './model.ts';

const BOOL_PARAMETERS: readonly (readonly [string, Occur])[] = [
  ['must', 'must'],
  ['must_not', 'mustNot'],
  ['filter', 'filter'],
  ['should', 'should'],
];

const listed = (lists: readonly string[]): string[] => lists.flatMap((list) => list.split(','));

/** The queries of a local parameter, without those that `excludeTags` names. */
function clausesOf({ localParams, context }: ParserRequest, texts: readonly string[], occur: Occur): Clause[] {
  checkClauseCount(texts.length, context.config.query.maxBooleanClauses);
  const excluded = listed(localParams.getAll('excludeTags'));
  return texts.flatMap((text): Clause[] => {
    const { query, localParams: own } = context.subquery(text, { isFilter: occur === 'filter' || occur === 'mustNot' });
    if (!query || listed(own.getAll('tag')).some((tag) => excluded.includes(tag))) return [];
    return [{ occur, query: occur === 'filter' && own.bool('cache', true) ? new CachedQuery(query) : query }];
  });
}

export function parseBool(request: ParserRequest): Query {
  const { localParams } = request;
  const clauses = BOOL_PARAMETERS.flatMap(([name, occur]) => clausesOf(request, localParams.getAll(name), occur));
  return new BooleanQuery(clauses, Math.max(0, localParams.int('mm', 0)));
}

/** The text as a query, within the filters of a local parameter. Undefined when there is neither. */
export function filteredQuery(request: ParserRequest, parameter: string): Query | undefined {
  const clauses = [
    ...clausesOf(request, request.text ? [request.text] : [], 'must'),
    ...clausesOf(request, request.localParams.getAll(parameter), 'filter'),
  ];
  return clauses.length > 0 ? new BooleanQuery(clauses) : undefined;
}

export function parseFilters(request: ParserRequest): Query {
  return filteredQuery(request, 'param') ?? new MatchAllQuery();
}

export function parseSwitch({ text = '', localParams, context, isFilter }: ParserRequest): ParserResult {
  const value = text.trim();
  const picked = localParams.get(value === '' ? 'case' : `case.${value}`) ?? localParams.get('default');
  if (picked === undefined) throw badRequest(`The switch has no case for "${value}", and no default.`);
  return context.subquery(picked, { isFilter });
}

/** The standard syntax, where only the best of the optional clauses counts in full. */
export function parseMaxScore(request: ParserRequest): Query | undefined {
  const parsed = parseLucene(request);
  const [query, boost] = parsed instanceof BoostQuery ? [parsed.query, parsed.boost] : [parsed, 1];
  if (!(query instanceof BooleanQuery)) return parsed;
  const optional = query.clauses.flatMap((clause) => (clause.occur === 'should' ? [clause.query] : []));
  const best = new DisMaxQuery(optional, request.params.float('tie', 0));
  const clauses = query.clauses.filter(({ occur }) => occur !== 'should');
  if (optional.length > 0) clauses.unshift({ occur: 'should', query: best });
  return withBoost(new BooleanQuery(clauses), boost);
}

/** `query;sort`, from before there was a `sort` parameter. */
export function parseLucenePlusSort(request: ParserRequest): ParserResult {
  const { text = '', params } = request;
  const marks = [...text.matchAll(/\\.|"(?:[^"\\]|\\.)*"?|;/gs)].filter(([mark]) => mark === ';');
  if (marks.length === 0 || params.has('sort')) return { query: parseLucene(request) };
  if (marks.length > 1) throw badRequest('A query can have one ";", before its sort. Escape others, or use sort.');
  const { index } = marks[0];
  return { query: parseLucene({ ...request, text: text.slice(0, index) }), sort: text.slice(index + 1) };
}
