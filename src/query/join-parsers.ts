// The query parsers that lead from some documents to others.
import { badRequest } from '../base/errors.ts';
import type { Params } from '../base/params.ts';
import type { SchemaField } from '../schema/model.ts';
import { ToChildQuery, ToParentQuery } from '../search/queries/block-join-queries.ts';
import { BooleanQuery } from '../search/queries/boolean-query.ts';
import { MatchAllQuery, MatchNoneQuery } from '../search/queries/fixed-queries.ts';
import { GraphQuery, JoinQuery } from '../search/queries/join-queries.ts';
import type { ScoreMode } from '../search/queries/score-modes.ts';
import { ConstantScoreQuery } from '../search/queries/wrapper-queries.ts';
import type { Query } from '../search/query.ts';
import { makeQueryable } from './boolean.ts';
import { chosen } from './choices.ts';
import { filteredQuery } from './compound-parsers.ts';
import type { ParserRequest, QueryContext } from './model.ts';

const SCORE_MODES: ReadonlyMap<string, ScoreMode> = new Map<string, ScoreMode>([
  ['none', 'None'],
  ['avg', 'Avg'],
  ['max', 'Max'],
  ['min', 'Min'],
  ['total', 'Total'],
  ['sum', 'Total'],
]);
/** Solr's ways of running a join within one server, which all match the same. Only `dvWithScore` scores. */
const JOIN_METHODS: readonly string[] = ['index', 'dvWithScore', 'topLevelDV'];

const scoreModeOf = (localParams: Params): ScoreMode => chosen('score', localParams.get('score', 'none'), SCORE_MODES);

function wholeQuery(text: string | undefined, context: QueryContext, isFilter: boolean = true): Query {
  return makeQueryable(context.subquery(text, { isFilter }).query ?? new MatchNoneQuery());
}

function keyField(name: string, { schema }: QueryContext): SchemaField {
  const field = schema.field(name);
  if ((field.indexed || field.docValues) && (field.type.column !== undefined || field.type.hasTerms)) {
    // A sortable text joins on its words, not on the whole values that it sorts by.
    return field.type.kind === 'text' && field.indexed ? { ...field, columnName: field.name } : field;
  }
  throw badRequest(`Field ${name} cannot be joined on: it needs indexed terms or numbers, or docValues.`);
}

export function parseJoin({ text, localParams, params, context }: ParserRequest): Query {
  const method = localParams.get('method', 'index');
  if (!JOIN_METHODS.includes(method)) {
    throw badRequest(
      `The join method "${method}" is not supported. For another core of this server, set only fromIndex.`,
    );
  }
  const name = params.get('fromIndex');
  const source = name === undefined ? context : context.inCore(name);
  const mode = localParams.get('method', 'dvWithScore') === 'dvWithScore' ? scoreModeOf(localParams) : 'None';
  const link = {
    from: keyField(params.required('from'), source),
    to: keyField(params.required('to'), context),
    clock: context.clock,
  };
  const query = wholeQuery(text, source, mode === 'None');
  return new JoinQuery(query, link, mode, name === undefined ? undefined : { name, searcher: source.searcher });
}

/** In a graph the edges are in `to`, and they point at the values of `from`. */
export function parseGraph({ text, localParams, context }: ParserRequest): Query {
  const filter = localParams.get('traversalFilter');
  return new GraphQuery(wholeQuery(text, context), {
    link: {
      from: keyField(localParams.get('to', 'edge_ids'), context),
      to: keyField(localParams.get('from', 'node_id'), context),
      clock: context.clock,
    },
    filter: filter ? context.subquery(filter, { isFilter: true }).query : undefined,
    maxDepth: localParams.int('maxDepth', -1),
    returnsRoots: localParams.bool('returnRoot', true),
    returnsOnlyLeaves: localParams.bool('returnOnlyLeaf', false),
  });
}

export function parseParent(request: ParserRequest): Query {
  const { localParams, context } = request;
  const parents = wholeQuery(localParams.required('which'), context);
  const children = filteredQuery(request, 'filters');
  return children ? new ToParentQuery(children, parents, scoreModeOf(localParams)) : new ConstantScoreQuery(parents);
}

export function parseChild(request: ParserRequest): Query {
  const parents = wholeQuery(request.localParams.required('of'), request.context);
  const matching = filteredQuery(request, 'filters');
  if (matching) return new ToChildQuery(matching, parents);
  return new BooleanQuery([
    { occur: 'must', query: new MatchAllQuery() },
    { occur: 'mustNot', query: parents },
  ]);
}
