import { formatDouble, textOf } from '../../base/value-text.ts';
import type { Value, ValueObject } from '../../base/values.ts';
import { ComplementQuery } from '../../query/boolean.ts';
import { parseQuery } from '../../query/parse-query.ts';
import { type Explanation, formatExplanation } from '../../search/explanation.ts';
import { columnOf } from '../../search/leaf.ts';
import { MatchNoneQuery } from '../../search/queries/fixed-queries.ts';
import type { Query } from '../../search/query.ts';
import { type Hit, topCollector } from '../../search/top-docs.ts';
import type { ComponentFactory, Results, Search, TaggedQuery } from '../component.ts';
import { rerankingOf } from '../rerank.ts';
import { structuredExplanation } from './explanations.ts';
import { describeJoins } from './joins.ts';
import { formatParsedQuery } from './parsed-query.ts';
import { asksForAnyDebug, asksForDebug } from './parts.ts';

const OTHER_ROWS = 10;

const asWritten = (query: Query): Query => (query instanceof ComplementQuery ? query.written : query);

function describeFilter({ query, localParams }: TaggedQuery): string {
  return `${localParams.bool('cache', true) ? '' : '{!cache=false}'}${formatParsedQuery(asWritten(query))}`;
}

function describeReranking(search: Search): string {
  const { query, docs, weight, operator } = rerankingOf(search);
  const settings = `reRankDocs=${docs} reRankWeight=${formatDouble(weight)} reRankOperator=${operator}`;
  return `{!rerank mainQuery='${asWritten(search.main.query)}' reRankQuery='${query}' ${settings}}`;
}

function describeQuery(search: Search): ValueObject {
  const { main, params } = search;
  const reranking = params.get('rq') ? describeReranking(search) : undefined;
  return {
    rawquerystring: main.text ?? null,
    querystring: main.text ?? null,
    parsedquery: reranking ? `ReRankQuery(${reranking})` : formatParsedQuery(asWritten(main.query)),
    parsedquery_toString: reranking ?? String(asWritten(main.query)),
  };
}

function describeParsing({ main, filters, params, json }: Search): ValueObject {
  return {
    QParser: main.parserName,
    ...main.debug?.(),
    filter_queries: params.has('fq') ? [...params.getAll('fq')] : undefined,
    parsed_filter_queries: params.has('fq') ? filters.map(describeFilter) : undefined,
    json: json && new Map(json),
  };
}

function keyOf({ searcher, definition }: Search, doc: number): string {
  const field = definition.schema.uniqueKey;
  if (!field) return String(doc);
  const stored = searcher.stored(doc, (name) => name === field.name).get(field.name)?.[0];
  const leaf = searcher.leafOf(doc);
  return textOf(stored ?? columnOf(leaf, field)?.keys(doc - leaf.base)[0] ?? doc);
}

function explainHits(search: Search, results: Results, hits: readonly Hit[]): Map<string, Value> {
  const { searcher, main, params } = search;
  const isStructured = params.bool('debug.explain.structured', false);
  const explain: (doc: number) => Explanation = results.explain ?? searcher.explainer(main.query);
  return new Map(
    hits.map(({ doc }) => [
      keyOf(search, doc),
      isStructured ? structuredExplanation(explain(doc)) : `\n${formatExplanation(explain(doc))}`,
    ]),
  );
}

/** How the main query scores the best matches of another: the way to ask why a document is missing. */
function explainOther(search: Search, results: Results): ValueObject | undefined {
  const { searcher, params, context } = search;
  const text = params.get('explainOther');
  if (!text) return undefined;
  const top = topCollector(searcher, { sort: [], limit: OTHER_ROWS, wantsScores: false });
  searcher.search(parseQuery(text, context).query ?? new MatchNoneQuery(), [top]);
  return { otherQuery: text, explainOther: explainHits(search, results, top.hits()) };
}

function respond(search: Search, results: Results): ValueObject {
  const [showsQuery, showsResults] = [asksForDebug(search.params, 'query'), asksForDebug(search.params, 'results')];
  return {
    debug: {
      join: describeJoins(search),
      ...(showsQuery && describeQuery(search)),
      ...(showsResults && { explain: explainHits(search, results, results.hits), ...explainOther(search, results) }),
      ...(showsQuery && describeParsing(search)),
    },
  };
}

/** The handler adds `timing`, since only it sees all the components. */
export const debugComponent: ComponentFactory = () => ({
  isRequested: asksForAnyDebug,
  respond,
});
