import type { Value } from '../../base/values.ts';
import type { Component } from '../component.ts';
import { FacetTrace } from '../debug/facet-trace.ts';
import { asksForAnyDebug } from '../debug/parts.ts';
import { Counting } from '../facets/counting.ts';
import { type Docs, within } from '../facets/docs.ts';
import { parseContents } from './contents.ts';
import { Options } from './options.ts';

export function jsonFacetComponent(): Component {
  return {
    needsMatches: true,
    isRequested: (_params, json) => (json?.get('facet') ?? null) !== null,
    respond(search, results) {
      const counting = new Counting(search, { ...results, truncate: undefined });
      const trace = asksForAnyDebug(search.params) ? new FacetTrace() : undefined;
      const contents = parseContents(counting, new Options(search.json ?? new Map(), 'json').object('facet'), trace);
      const count = (docs: Docs): number => within(docs, results.matches()).length;
      const describe = (): Value => contents.describe({ docs: counting.docs(), select: (docs) => docs, count });
      if (!trace) return { facets: describe() };
      const facets = trace.measure(counting.docs().length, describe);
      return { facets, debug: { 'facet-trace': trace.report() } };
    },
  };
}
