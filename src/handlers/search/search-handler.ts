import { badRequest } from '../../base/errors.ts';
import type { Value, ValueObject } from '../../base/values.ts';
import type { Component, Results, Search } from '../../components/component.ts';
import { addSections, asksForDebug } from '../../components/debug/parts.ts';
import { Stopwatch } from '../../components/debug/timing.ts';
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
  const sections: Record<string, Value | undefined> = Object.assign({}, results.sections);
  for (const component of components) addSections(sections, component.respond?.(search, results));
  const warnings = [...search.fields.warnings, ...components.flatMap((one) => one.warnings?.(search.params) ?? [])];
  const terminatesEarly = search.params.bool('segmentTerminateEarly', false);
  if (!results.isPartial && !terminatesEarly && warnings.length === 0) return { sections };
  return {
    sections,
    header: {
      partialResults: results.isPartial || undefined,
      segmentTerminatedEarly: terminatesEarly ? false : undefined,
      warnings: warnings.length > 0 ? warnings : undefined,
    },
  };
}

/** As `answer`, with each component's time in the `debug` section. */
function timedAnswer(parse: () => Search, named: ReadonlyMap<string, Component>): Answer {
  const stopwatch = new Stopwatch([...named.keys()]);
  const search = stopwatch.measure('prepare', 'query', parse);
  const requested = [...named].filter(([, component]) => component.isRequested(search.params, search.json));
  const { sections, header } = answer(
    search,
    requested.map(([name, component]) => stopwatch.timed(name, component)),
  );
  const debug = sections.debug as ValueObject | undefined;
  return { header, sections: { ...sections, debug: debug && { ...debug, timing: stopwatch.report() } } };
}

export const searchHandler: HandlerFactory = (spec, definition) => {
  const named = componentsOf(spec, definition);
  const components = [...named.values()];
  // Without the query component `q` is just text, such as the words to complete.
  const ranks = components.some((component) => component.rank);
  return {
    kind: 'search',
    readsJson: true,
    handle({ params, json, additions }, { searcher, otherCore }) {
      // A cluster, which makes additions, has chosen the shards already.
      if (!additions && params.has('shards') && params.bool('distrib', true)) {
        throw badRequest('shards cannot be used: a search spans several servers only in the cloud mode. Leave it out.');
      }
      const parse = (): Search => {
        const search = parseSearch(ranks ? params : params.without('q'), spec, definition, searcher, {
          json,
          otherCore,
        });
        return ranks ? search : { ...search, params };
      };
      if (asksForDebug(params, 'timing')) return timedAnswer(parse, named);
      return answer(
        parse(),
        components.filter((component) => component.isRequested(params, json)),
      );
    },
  };
};
