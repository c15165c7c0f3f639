import { badRequest } from '../base/errors.ts';
import type { Params } from '../base/params.ts';
import { DocumentList } from '../base/values.ts';
import type { HandlerSpec } from '../config/model.ts';
import { effectiveParams } from '../config/request-params.ts';
import { createQueryContext, type QueryContext } from '../query/context.ts';
import { parseQuery } from '../query/parse-query.ts';
import { parseSort } from '../query/parse-sort.ts';
import type { CoreDefinition } from '../schema/core-definition.ts';
import { MatchNoneQuery } from '../search/queries/fixed-queries.ts';
import type { Searcher } from '../search/searcher.ts';
import type { MainQuery, Search, TaggedQuery } from './component.ts';
import { returnFields } from './fields/return-fields.ts';
import { rankGroups } from './grouping/grouped-ranking.ts';
import { rank } from './ranking.ts';
import { rerank } from './rerank.ts';

const DEFAULT_ROWS = 10;

function tagsOf(localParams: Params): string[] {
  return localParams.getAll('tag').flatMap((tags) => tags.split(','));
}

function parseMain(context: QueryContext): MainQuery {
  const text = context.params.get('q');
  const parsed = parseQuery(text, context, { defaultType: context.params.get('defType') });
  const { parserClass, debug, sort } = parsed;
  const localParams = sort === undefined ? parsed.localParams : parsed.localParams.with({ sort });
  const query = parsed.query ?? new MatchNoneQuery();
  return {
    query,
    text,
    localParams,
    parserName: parserClass,
    debug,
    tags: tagsOf(localParams),
    highlightQuery: parsed.highlightQuery ?? query,
  };
}

/** Blank filters, and those that come to no query, are left out. */
export function parseFilters(texts: readonly string[], context: QueryContext): TaggedQuery[] {
  return texts.flatMap((text) => {
    if (text.trim() === '') return [];
    const { query, localParams } = parseQuery(text, context, { isFilter: true });
    return query ? [{ query, text, localParams, tags: tagsOf(localParams) }] : [];
  });
}

function nonNegative(params: Params, name: string, fallback: number): number {
  const value = params.int(name, fallback);
  if (value < 0) throw badRequest(`'${name}' parameter cannot be negative, but is ${value}.`);
  return value;
}

export function parseSearch(
  params: Params,
  handler: HandlerSpec,
  definition: CoreDefinition,
  searcher: Searcher,
  { json, otherCore, nesting }: Pick<Search, 'json'> & Partial<Pick<QueryContext, 'otherCore' | 'nesting'>> = {},
): Search {
  const timeAllowed = params.int('timeAllowed', -1);
  const stopAt = timeAllowed > 0 ? performance.now() + timeAllowed : undefined;
  const context = createQueryContext({
    schema: definition.schema,
    config: definition.config,
    params,
    searcher,
    otherCore,
    nesting,
  });
  const main = parseMain(context);
  // The query's own local parameters may say how to sort and page it.
  const paging = main.localParams.entries.size > 0 ? main.localParams.withDefaults(params) : params;
  const sort = paging.get('sort');
  const wantsAllGroups = params.bool('group', false) && paging.int('rows', 0) < 0;
  const search: Search = {
    params,
    json,
    handler,
    definition,
    searcher,
    context,
    main,
    filters: parseFilters(params.getAll('fq'), context),
    sort: sort ? parseSort(sort, context) : [],
    start: nonNegative(paging, 'start', 0),
    rows: wantsAllGroups ? searcher.maxDoc : nonNegative(paging, 'rows', DEFAULT_ROWS),
    fields: returnFields(params.getAll('fl'), context),
    subsearch: (given, core) => subsearch(search, given, core),
    stopAt,
  };
  return search;
}

type OuterRequest = Pick<Search, 'context' | 'definition' | 'handler' | 'searcher'>;

/** A search within another request, with the defaults of the handler that `qt` names. */
export function subsearch(outer: OuterRequest, given: Params, core: string | undefined): DocumentList {
  return outer.context.nesting.enter(() => innerSearch(outer, given, core));
}

function innerSearch(outer: OuterRequest, given: Params, core: string | undefined): DocumentList {
  const { otherCore, nesting } = outer.context;
  const { definition, searcher } = core === undefined ? outer : otherCore(core);
  const handler = definition.config.handlers.get(given.get('qt', '/select'));
  const params = handler ? effectiveParams(given, handler, definition.config) : given;
  const search = parseSearch(params, handler ?? outer.handler, definition, searcher, { otherCore, nesting });
  const rankInner = params.bool('group', false) ? rankGroups : params.get('rq') ? rerank : rank;
  const { response } = rankInner(search, false).sections;
  if (!(response instanceof DocumentList)) throw badRequest('A subquery can group only with group.main=true.');
  const { numFound, start, docs } = response;
  return new DocumentList(numFound, start, docs);
}
