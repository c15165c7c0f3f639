import type { Value } from '../../base/values.ts';
import type { Component } from '../component.ts';
import { Counting } from '../facets/counting.ts';
import { statsField } from './stats-field.ts';

export function statsComponent(): Component {
  return {
    needsMatches: true,
    isRequested: (params) => params.bool('stats', false),
    respond(search, results) {
      const counting = new Counting(search, { ...results, truncate: undefined });
      const fields = new Map<string, Value>();
      for (const facet of counting.readParams('stats.field')) {
        fields.set(facet.key, statsField(counting, facet)(counting.docs(facet.excludedTags)));
      }
      return { stats: { stats_fields: fields } };
    },
  };
}
