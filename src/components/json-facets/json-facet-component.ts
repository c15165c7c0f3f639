import type { Component } from '../component.ts';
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
      const contents = parseContents(counting, new Options(search.json ?? new Map(), 'json').object('facet'));
      const count = (docs: Docs): number => within(docs, results.matches()).length;
      return { facets: contents.describe({ docs: counting.docs(), select: (docs) => docs, count }) };
    },
  };
}
