import { badRequest } from '../base/errors.ts';
import { textOf } from '../base/value-text.ts';
import { asList } from '../base/values.ts';
import type { HandlerSpec } from '../config/model.ts';
import type { CoreDefinition } from '../schema/core-definition.ts';
import { clusteringComponent } from './clustering/clustering-component.ts';
import type { Component, ComponentFactory } from './component.ts';
import { debugComponent } from './debug/debug-component.ts';
import { elevationComponent } from './elevation/elevation-component.ts';
import { facetComponent } from './facets/facet-component.ts';
import { highlightComponent } from './highlight/highlight-component.ts';
import { expandComponent } from './grouping/expand-component.ts';
import { rankGroups } from './grouping/grouped-ranking.ts';
import { jsonFacetComponent } from './json-facets/json-facet-component.ts';
import { moreLikeThisComponent } from './more-like-this/more-like-this-component.ts';
import { rank } from './ranking.ts';
import { rerank } from './rerank.ts';
import { spellcheckComponent } from './spellcheck/spellcheck-component.ts';
import { statsComponent } from './stats/stats-component.ts';
import { suggestComponent } from './suggest/suggest-component.ts';
import { termVectorComponent } from './term-vectors/term-vector-component.ts';
import { termsComponent } from './terms/terms-component.ts';

const queryComponent: ComponentFactory = () => ({
  isRequested: (params) => params.bool('query', true),
  warnings: (params) =>
    params.get('rq') && params.bool('group', false)
      ? ['rq was ignored: groups are not reranked. Use {!collapse}.']
      : [],
  rank(search, needsMatches) {
    if (search.params.bool('group', false)) return rankGroups(search, needsMatches);
    return (search.params.get('rq') ? rerank : rank)(search, needsMatches);
  },
});

/** By Solr's class name. */
const COMPONENTS: ReadonlyMap<string, ComponentFactory> = new Map<string, ComponentFactory>([
  ['QueryComponent', queryComponent],
  ['FacetComponent', facetComponent],
  ['FacetModule', jsonFacetComponent],
  ['HighlightComponent', highlightComponent],
  ['MoreLikeThisComponent', moreLikeThisComponent],
  ['TermsComponent', termsComponent],
  ['TermVectorComponent', termVectorComponent],
  ['StatsComponent', statsComponent],
  ['SpellCheckComponent', spellcheckComponent],
  ['SuggestComponent', suggestComponent],
  ['QueryElevationComponent', elevationComponent],
  ['ExpandComponent', expandComponent],
  ['ClusteringComponent', clusteringComponent],
  ['DebugComponent', debugComponent],
]);

/** The components that exist without being declared: each name's class, and the parameter that asks for it. */
const IMPLICIT: ReadonlyMap<string, readonly [className: string, parameter: string]> = new Map([
  ['query', ['QueryComponent', 'query']],
  ['facet', ['FacetComponent', 'facet']],
  ['facet_module', ['FacetModule', 'json.facet']],
  ['mlt', ['MoreLikeThisComponent', 'mlt']],
  ['highlight', ['HighlightComponent', 'hl']],
  ['stats', ['StatsComponent', 'stats']],
  ['expand', ['ExpandComponent', 'expand']],
  ['terms', ['TermsComponent', 'terms']],
  ['clustering', ['ClusteringComponent', 'clustering']],
  ['debug', ['DebugComponent', 'debugQuery']],
]);

export const isComponentClass = (className: string): boolean => COMPONENTS.has(className);

/** Stands in for a class that Sundog lacks. It fails only the requests that switch it on, as nearly all do `query`. */
function unsupported(name: string, className: string, parameter: string): Component {
  return {
    isRequested(params) {
      if (params.get(parameter, String(parameter === 'query')) === 'false') return false;
      throw badRequest(`The search component "${name}" has the class ${className}, which Sundog does not support.`);
    },
  };
}

function create(name: string, handler: HandlerSpec, definition: CoreDefinition): Component {
  const spec = definition.config.plugins('searchComponent').findLast((plugin) => plugin.name === name);
  // Solr has one more implicit component, which does nothing unless a request names documents.
  if (!spec && name === 'get') return unsupported(name, 'RealTimeGetComponent', 'id');
  const [implicitClass, parameter = name] = IMPLICIT.get(name) ?? [];
  const className = spec?.className || implicitClass;
  if (className === undefined)
    throw badRequest(`Handler ${handler.name} names the unknown search component "${name}".`);
  return COMPONENTS.get(className)?.(spec, definition) ?? unsupported(name, className, parameter);
}

/** A handler's components by name, in order. */
export function componentsOf(handler: HandlerSpec, definition: CoreDefinition): Map<string, Component> {
  const listed = (key: string): string[] => asList(handler.args.get(key)).map(textOf);
  const own = listed('components');
  const names =
    own.length > 0 ? own : [...listed('first-components'), ...IMPLICIT.keys(), ...listed('last-components')];
  return new Map([...new Set(names)].map((name) => [name, create(name, handler, definition)]));
}
