// facet.field, and each level of a pivot.
import { badRequest } from '../../base/errors.ts';
import { compileLinearRegex } from '../../base/linear-regex.ts';
import type { Params } from '../../base/params.ts';
import { compareTerms } from '../../base/term-order.ts';
import { textOf } from '../../base/value-text.ts';
import { NamedList, type Value } from '../../base/values.ts';
import { type Column, MISSING } from '../../index/column.ts';
import type { SchemaField } from '../../schema/model.ts';
import { type Counting, type FacetParam, splitList } from './counting.ts';
import { type Docs, withoutValue } from './docs.ts';
import {
  countedColumn,
  isCountedAsNumbers,
  isPoint,
  prefixRange,
  refusePointWithoutDocValues,
  shownValue,
} from './fields.ts';
import { atPlaces, partition, type Tally, tallyOf, where, withZeros } from './tally.ts';
import { topPlaces } from './top-places.ts';

const DEFAULT_LIMIT = 100;

function termTests(params: Params): ((term: string) => boolean)[] {
  const tests: ((term: string) => boolean)[] = [];
  const part = params.get('facet.contains');
  if (part !== undefined) {
    const ignoresCase = params.bool('facet.contains.ignoreCase', false);
    const lowerPart = part.toLowerCase();
    tests.push((term) => (ignoresCase ? term.toLowerCase().includes(lowerPart) : term.includes(part)));
  }
  const pattern = params.get('facet.matches');
  if (pattern !== undefined) {
    const regex = compileLinearRegex(pattern);
    tests.push((term) => regex.matches(term));
  }
  const excluded = new Set(splitList(params.get('facet.excludeTerms', '')));
  if (excluded.size > 0) tests.push((term) => !excluded.has(term));
  return tests;
}

/** Chooses and orders a field's values as the `facet.*` parameters say. */
export class ValuePicker {
  readonly column: Column;
  readonly wantsMissing: boolean;
  readonly #offset: number;
  /** The offset and the limit together. */
  readonly #wanted: number;
  readonly #isByCount: boolean;
  readonly #range: [from: number, to: number];
  readonly #accepts?: (ordinal: number) => boolean;

  constructor(
    private readonly counting: Counting,
    readonly field: SchemaField,
    params: Params,
    readonly minCount: number,
  ) {
    refusePointWithoutDocValues(field);
    const usesTerms = params.get('facet.method') === 'enum' || field.type.kind === 'boolean';
    this.column = countedColumn(counting.searcher, field, usesTerms || params.bool('facet.exists', false));
    this.wantsMissing = params.bool('facet.missing', false);
    const limit = params.int('facet.limit', DEFAULT_LIMIT);
    this.#offset = Math.max(params.int('facet.offset', 0), 0);
    this.#wanted = limit < 0 ? Infinity : this.#offset + limit;
    this.#isByCount = ['count', 'true'].includes(params.get('facet.sort', limit > 0 ? 'count' : 'index'));
    this.#range = prefixRange(field, this.column, params.get('facet.prefix'));
    const tests = termTests(params);
    if (tests.length === 0) return;
    if (isCountedAsNumbers(field)) {
      throw badRequest(
        `facet.contains, matches and excludeTerms are not supported on the numeric field "${field.name}".`,
      );
    }
    this.#accepts = (ordinal) => {
      counting.searcher.deadline.check();
      const term = textOf(this.value(ordinal));
      return tests.every((test) => test(term));
    };
  }

  value(ordinal: number): Value {
    return shownValue(this.field, this.column.dictionary.key(ordinal));
  }

  pick(all: Tally): Tally {
    const [from, to] = this.#range;
    const accepts = this.#accepts;
    let tally = all;
    if (accepts || this.minCount > 1 || to - from < this.column.dictionary.size) {
      tally = where(
        all,
        (ordinal, count) => count >= this.minCount && ordinal >= from && ordinal < to && (!accepts || accepts(ordinal)),
      );
    }
    const zerosCouldShow = !this.#isByCount || tally.ordinals.length < this.#wanted;
    if (this.minCount <= 0 && zerosCouldShow && !isPoint(this.field)) {
      tally = withZeros(tally, this.#range, this.#wanted, accepts);
    }
    const ranks = this.#isByCount ? tally.counts : tally.ordinals;
    const places = topPlaces(ranks, this.#isByCount, tally.ordinals, this.#wanted).subarray(this.#offset);
    this.counting.addBuckets(places.length);
    return atPlaces(tally, places);
  }
}

/** The `terms` local parameter: the counts of just these values, in their order unless a sort is asked for. */
function listedCounts(counting: Counting, field: SchemaField, params: Params, docs: Docs, terms: string[]): NamedList {
  const column = countedColumn(counting.searcher, field, true);
  const { type } = field;
  const { ordinals, counts } = tallyOf(column, docs);
  const countOf = new Map(Array.from(ordinals, (ordinal, place) => [ordinal, counts[place]]));
  const entries = terms.map((term): [string, number] => {
    const ordinal = column.ordinalOf(type.toKey(type.parse(term, counting.clock)));
    return [term, ordinal === MISSING ? 0 : (countOf.get(ordinal) ?? 0)];
  });
  const sort = params.get('facet.sort');
  if (sort === 'count') entries.sort((a, b) => b[1] - a[1]);
  if (sort === 'index') entries.sort((a, b) => compareTerms(a[0], b[0]));
  return new NamedList(entries);
}

function checkExists(field: SchemaField, params: Params, minCount: number): void {
  if (params.get('facet.method', 'enum') !== 'enum' || isPoint(field)) {
    throw badRequest(
      `facet.exists on field "${field.name}" needs facet.method=enum, which only fields with terms have.`,
    );
  }
  if (minCount > 1)
    throw badRequest(`facet.exists counts to 1, so field "${field.name}" cannot have facet.mincount=${minCount}.`);
}

export function fieldFacet(counting: Counting, facet: FacetParam): NamedList {
  const field = counting.schema.field(facet.text);
  const params = facet.params.forField(field.name);
  const docs = counting.docs(facet.excludedTags);
  const terms = facet.localParams.get('terms');
  if (terms !== undefined) return listedCounts(counting, field, params, docs, splitList(terms));

  const minCount = params.int('facet.mincount', params.bool('facet.zeros', true) ? 0 : 1);
  const picker = new ValuePicker(counting, field, params, minCount);
  const tally = tallyOf(picker.column, docs);
  const countGroups = counting.groupCounter(params);
  if (countGroups) tally.counts.set(partition(picker.column, docs, tally).map(countGroups));
  if (params.bool('facet.exists', false)) {
    checkExists(field, params, minCount);
    tally.counts.fill(1);
  }

  const { ordinals, counts } = picker.pick(tally);
  const answer = new NamedList();
  for (let i = 0; i < ordinals.length; i++) answer.add(textOf(picker.value(ordinals[i])), counts[i]);
  if (picker.wantsMissing) {
    const missing = withoutValue(picker.column, docs);
    // Solr's count of groups starts at the prefix, which the missing value comes before.
    answer.add(
      null,
      !countGroups ? missing.length : params.get('facet.prefix') === undefined ? countGroups(missing) : 0,
    );
  }
  return answer;
}
