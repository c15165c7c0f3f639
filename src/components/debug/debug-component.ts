import type { Params } from '../../base/params.ts';
import { textOf } from '../../base/value-text.ts';
import type { Value, ValueObject } from '../../base/values.ts';
import { formatExplanation } from '../../search/explanation.ts';
import type { ComponentFactory, Results, Search } from '../component.ts';

function asksFor(params: Params, part: string): boolean {
  return params.bool('debugQuery', false) || params.getAll('debug').some((one) => [part, 'all', 'true'].includes(one));
}

function describeQuery({ main, filters }: Search): ValueObject {
  return {
    rawquerystring: main.text ?? null,
    querystring: main.text ?? null,
    parsedquery: String(main.query),
    parsedquery_toString: String(main.query),
    QParser: main.parserName,
    ...main.debug?.(),
    filter_queries: filters.length > 0 ? filters.map(({ text }) => text ?? null) : undefined,
    parsed_filter_queries: filters.length > 0 ? filters.map(({ query }) => String(query)) : undefined,
  };
}

function explainHits({ searcher, main, definition }: Search, { hits }: Results): Map<string, Value> {
  const key = definition.schema.uniqueKey?.name ?? '';
  return new Map(
    hits.map(({ doc }) => [
      textOf(searcher.stored(doc).get(key)?.[0] ?? doc),
      `\n${formatExplanation(searcher.explain(main.query, doc))}`,
    ]),
  );
}

export const debugComponent: ComponentFactory = () => ({
  isRequested: (params) => ['query', 'results', 'timing'].some((part) => asksFor(params, part)),
  respond: (search, results) => ({
    debug: {
      ...(asksFor(search.params, 'query') && describeQuery(search)),
      explain: asksFor(search.params, 'results') ? explainHits(search, results) : undefined,
    },
  }),
});
