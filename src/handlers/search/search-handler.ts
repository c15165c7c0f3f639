import type { Value } from '../../base/values.ts';
import type { Component, Results, Search } from '../../components/component.ts';
import { matchesOf, restrict } from '../../components/matching.ts';
import { parseSearch } from '../../components/parse-search.ts';
import { componentsOf } from '../../components/registry.ts';
import type { Answer, HandlerFactory } from '../handler.ts';

/** What components get from a handler that ranks nothing. */
function noResults(search: Search): Results {
  const matches: Results['matches'] = () =>
    matchesOf(search.searcher, restrict(search, search.main.query, search.filters));
  return { hits: [], numFound: 0, isPartial: false, sections: {}, matches };
}

function answer(parsed: Search, components: readonly Component[]): Answer {
  const search = components.reduce((current, component) => component.rewrite?.(current) ?? current, parsed);
  const needsMatches = components.some((component) => component.needsMatches);
  const results = components.find((component) => component.rank)?.rank?.(search, needsMatches) ?? noResults(search);
  const sections: Record<string, Value | undefined> = { ...results.sections };
  for (const component of components) Object.assign(sections, component.respond?.(search, results));
  return { sections, header: results.isPartial ? { partialResults: true } : undefined };
}

export const searchHandler: HandlerFactory = (spec, definition) => {
  const components = componentsOf(spec, definition);
  return {
    kind: 'search',
    readsJson: true,
    handle({ params, json }, { searcher, otherCore }) {
      const search = parseSearch(params, spec, definition, searcher, { json, otherCore });
      return answer(
        search,
        components.filter((component) => component.isRequested(params, search.json)),
      );
    },
  };
};
