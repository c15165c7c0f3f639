// facet.field, and each level of a pivot.
import { badRequest } from '../../base/errors.ts';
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
import { atPlaces, countsByOrdinal, partition, type Tally, tallyOf, where, withZeros } from './tally.ts';
import { termTests } from './term-tests.ts';
import { topPlaces } from './top-places.ts';

const DEFAULT_LIMIT = 100;

function checkExists(field: SchemaField, params: Params, minCount: number): void {
  if (params.get('facet.method', 'enum') !== 'enum' || isPoint(field)) {
    throw badRequest(
      `facet.exists on field "${field.name}" needs facet.method=enum, which only fields with terms have.`,
    );
  }
  if (minCount > 1)
    throw badRequest(`facet.exists counts to 1, so field "${field.name}" cannot have facet.mincount=${minCount}.`);
}

/** Counts, chooses and orders a field's values as the `facet.*` parameters say. */
export class ValuePicker {
  readonly column: Column;
  readonly wantsMissing: boolean;
  readonly #offset: number;
  /** The offset and the limit together. */
  readonly #wanted: number;
  readonly #isByCount: boolean;
  readonly #range: [from: number, to: number];
  readonly #onlyExistence: boolean;
  /** Set by `group.facet`. */
  readonly countGroups?: (docs: Docs) => number;
  readonly #accepts?: (ordinal: number) => boolean;

  constructor(
    private readonly counting: Counting,
    readonly field: SchemaField,
    params: Params,
    readonly minCount: number,
  ) {
    refusePointWithoutDocValues(field);
    const usesTerms = params.get('facet.method') === 'enum' || field.type.kind === 'boolean';
    this.#onlyExistence = params.bool('facet.exists', false);
    if (this.#onlyExistence) checkExists(field, params, minCount);
    this.column = countedColumn(counting.searcher, field, usesTerms || this.#onlyExistence);
    this.countGroups = counting.groupCounter(params);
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

  pick(docs: Docs): Tally {
    const all = tallyOf(this.column, docs);
    if (this.countGroups) all.counts.set(partition(this.column, docs, all).map(this.countGroups));
    if (this.#onlyExistence) all.counts.fill(1);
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

  /** The documents of each value that `pick` chose from `docs`. */
  split(docs: Docs, picked: Tally): Docs[] {
    if (!this.countGroups && !this.#onlyExistence) return partition(this.column, docs, picked);
    const countOf = countsByOrdinal(tallyOf(this.column, docs));
    const counts = picked.ordinals.map((ordinal) => countOf.get(ordinal) ?? 0);
    return partition(this.column, docs, { ordinals: picked.ordinals, counts });
  }
}

/** The `terms` local parameter: the counts of just these values, in their order unless a sort is asked for. */
function listedCounts(counting: Counting, field: SchemaField, params: Params, docs: Docs, terms: string[]): NamedList {
  const column = countedColumn(counting.searcher, field, true);
  const { type } = field;
  const countOf = countsByOrdinal(tallyOf(column, docs));
  const entries = terms.map((term): [string, number] => {
    const ordinal = column.ordinalOf(type.toKey(type.parse(term, counting.clock)));
    return [term, ordinal === MISSING ? 0 : (countOf.get(ordinal) ?? 0)];
  });
  const sort = params.get('facet.sort');
  if (sort === 'count') entries.sort((a, b) => b[1] - a[1]);
  if (sort === 'index') entries.sort((a, b) => compareTerms(a[0], b[0]));
  return new NamedList(entries);
}

export function fieldFacet(counting: Counting, facet: FacetParam): NamedList {
  const field = counting.schema.field(facet.text);
  const params = facet.params.forField(field.name);
  const docs = counting.docs(facet.excludedTags);
  const terms = facet.localParams.get('terms');
  if (terms !== undefined) return listedCounts(counting, field, params, docs, splitList(terms));

  const minCount = params.int('facet.mincount', params.bool('facet.zeros', true) ? 0 : 1);
  const picker = new ValuePicker(counting, field, params, minCount);
  const { countGroups } = picker;
  const { ordinals, counts } = picker.pick(docs);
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
