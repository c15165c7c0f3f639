import { badRequest, withPlace } from '../../base/errors.ts';
import type { Value } from '../../base/values.ts';
import type { Key } from '../../index/column.ts';
import { splitLocalParams } from '../../query/local-params.ts';
import { ordinalRange } from '../../search/queries/column-queries.ts';
import type { Range } from '../../search/queries/multi-term-query.ts';
import { compareKeys } from '../../search/sort.ts';
import type { Counting, FacetParam } from './counting.ts';
import { countedColumn, refusePointWithoutDocValues } from './fields.ts';
import { OrdinalRanges } from './ordinal-ranges.ts';

const INTERVAL = /^([[(])((?:\\[^]|[^\\,])*),((?:\\[^]|[^\\,])*)([\])])$/;

/** Reads the likes of `[1,10)` and `(a,*]`. A backslash escapes a comma or a star. */
export function parseInterval<T extends Key>(text: string, parse: (end: string) => T): Range<T> {
  return withPlace(`Invalid interval ${text}`, () => {
    const parts = INTERVAL.exec(text.trim());
    if (!parts) throw badRequest('write it as [start,end] or (start,end), with * for an open end and \\, for a comma.');
    const [lower, upper] = [parts[2].trim(), parts[3].trim()].map((end) => {
      if (end === '') throw badRequest('an end is empty. Write * for an open end.');
      return end === '*' ? undefined : parse(end.replace(/\\([^])/g, '$1'));
    });
    if (lower !== undefined && upper !== undefined && compareKeys(lower, upper) > 0) {
      throw badRequest('its start is higher than its end.');
    }
    return { lower, upper, includesLower: parts[1] === '[', includesUpper: parts[4] === ']' };
  });
}

export function intervalFacet(counting: Counting, facet: FacetParam): Value {
  const { searcher, schema, clock } = counting;
  const field = schema.field(facet.text);
  const params = facet.params.forField(field.name);
  if (params.bool('group.facet', false)) throw badRequest('Interval facets cannot be used with group.facet.');
  const sets = params.getAll('facet.interval.set').map((set) => splitLocalParams(set.trim(), params));
  if (sets.length === 0) {
    throw badRequest(`Missing required parameter: f.${field.name}.facet.interval.set (or default: facet.interval.set)`);
  }
  counting.addBuckets(sets.length);
  refusePointWithoutDocValues(field);
  const column = countedColumn(searcher, field);
  const keyOf = (end: string): Key => field.type.toKey(field.type.parse(end, clock));
  const ranges = sets.map(({ text }) => ordinalRange(column, parseInterval(text, keyOf)));
  const counts = new OrdinalRanges(column, ranges, searcher.deadline).counts(counting.docs(facet.excludedTags));
  return new Map(sets.map(({ localParams, text }, i) => [localParams.get('key', text), counts[i]]));
}
