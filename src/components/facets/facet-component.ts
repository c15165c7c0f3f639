import type { Value } from '../../base/values.ts';
import type { Component } from '../component.ts';
import { FacetTrace } from '../debug/facet-trace.ts';
import { asksForAnyDebug } from '../debug/parts.ts';
import { Counting, type FacetParam } from './counting.ts';
import type { Docs } from './docs.ts';
import { fieldFacet } from './field-facet.ts';
import { heatmapFacet } from './heatmap-facet.ts';
import { intervalFacet } from './interval-facet.ts';
import { pivotFacet } from './pivot-facet.ts';
import { queryFacet, queryFacetParams } from './query-facet.ts';
import { dateFacet, rangeFacet } from './range-facet.ts';

interface FacetKind {
  readonly section: string;
  /** Whether the section is left out when no facet of the kind is asked for. */
  readonly isOptional?: boolean;
  read(counting: Counting): FacetParam[];
  compute(counting: Counting, facet: FacetParam): Value;
}

function param(name: string): FacetKind['read'] {
  return (counting) => counting.readParams(name);
}

/** For the facets that a pivot can repeat in each of its buckets. */
function once(prepare: (counting: Counting, facet: FacetParam) => (docs: Docs) => Value): FacetKind['compute'] {
  return (counting, facet) => prepare(counting, facet)(counting.docs(facet.excludedTags));
}

/** In the order of their sections in `facet_counts`. */
const FACET_KINDS: readonly FacetKind[] = [
  { section: 'facet_queries', read: queryFacetParams, compute: once(queryFacet) },
  { section: 'facet_fields', read: param('facet.field'), compute: fieldFacet },
  { section: 'facet_dates', read: param('facet.date'), compute: dateFacet, isOptional: true },
  { section: 'facet_ranges', read: param('facet.range'), compute: once(rangeFacet) },
  { section: 'facet_intervals', read: param('facet.interval'), compute: intervalFacet },
  { section: 'facet_heatmaps', read: param('facet.heatmap'), compute: once(heatmapOfParam) },
  { section: 'facet_pivot', read: param('facet.pivot'), compute: pivotFacet, isOptional: true },
];

function heatmapOfParam(counting: Counting, { text, params }: FacetParam): (docs: Docs) => Value {
  return heatmapFacet(counting, text, params.forField(text), 'facet.heatmap.');
}

export function facetComponent(): Component {
  return {
    needsMatches: true,
    isRequested: (params) => params.bool('facet', false),
    respond(search, results) {
      const counting = new Counting(search, results);
      const trace = asksForAnyDebug(search.params) ? new FacetTrace() : undefined;
      const sections = new Map<string, Value>();
      for (const { section, isOptional, read, compute } of FACET_KINDS) {
        const facets = read(counting);
        if (facets.length === 0 && isOptional) continue;
        const answer = (facet: FacetParam): Value =>
          trace
            ? trace
                .below({ action: section, key: facet.key })
                .measure(counting.docs(facet.excludedTags).length, () => compute(counting, facet))
            : compute(counting, facet);
        sections.set(section, new Map(facets.map((facet) => [facet.key, answer(facet)])));
      }
      return { facet_counts: sections, ...(trace && { debug: { 'facet-debug': trace.report() } }) };
    },
  };
}
