// What statistics and JSON aggregations are taken of: a field's values or a function's.
import { badRequest } from '../../base/errors.ts';
import type { Value } from '../../base/values.ts';
import { type Column, MISSING } from '../../index/column.ts';
import type { SchemaField } from '../../schema/model.ts';
import type { Searcher } from '../../search/searcher.ts';
import { type Docs, withoutValue } from '../facets/docs.ts';
import { countedColumn, hasReadableValues, shownValue } from '../facets/fields.ts';
import { tallyOf } from '../facets/tally.ts';

export interface Extreme {
  readonly value: Value;
  /** The value as a number, or a term's place in the order of terms. */
  readonly rank: number;
}

export interface Sample {
  /** The field, unless it is a function. */
  readonly field?: SchemaField;
  /** Every value of the documents. The array is good only until the next call on any sample. */
  numbers(docs: Docs): Float64Array;
  countValues(docs: Docs): number;
  countMissing(docs: Docs): number;
  countDistinct(docs: Docs): number;
  /** In order. */
  distinct(docs: Docs): Value[];
  extreme(docs: Docs, which: 'min' | 'max'): Extreme | undefined;
}

let sharedNumbers: Float64Array = new Float64Array(0);

/** Room for the answer of `Sample.numbers`. */
export function roomForNumbers(size: number): Float64Array {
  if (sharedNumbers.length < size) sharedNumbers = new Float64Array(size + (size >>> 2));
  return sharedNumbers;
}

export class FieldSample implements Sample {
  readonly #column: Column;

  constructor(
    searcher: Searcher,
    readonly field: SchemaField,
  ) {
    if (!hasReadableValues(field)) throw badRequest(`Field "${field.name}" has no values to read. Give it docValues.`);
    this.#column = countedColumn(searcher, field);
  }

  numbers(docs: Docs): Float64Array {
    const { ordinals, starts, dictionary } = this.#column;
    const { numbers } = dictionary;
    const out = roomForNumbers(starts ? this.#countEntries(docs, starts) : docs.length);
    let size = 0;
    if (!starts) {
      for (let i = 0; i < docs.length; i++) {
        const ordinal = ordinals[docs[i]];
        if (ordinal !== MISSING) out[size++] = numbers[ordinal];
      }
      return out.subarray(0, size);
    }
    // Solr's Trie fields hold a set of values, and its Point fields a list.
    const keepsRepeats = !this.field.type.hasTerms;
    for (let i = 0; i < docs.length; i++) {
      for (let at = starts[docs[i]], first = at; at < starts[docs[i] + 1]; at++) {
        if (keepsRepeats || at === first || ordinals[at] !== ordinals[at - 1]) out[size++] = numbers[ordinals[at]];
      }
    }
    return out.subarray(0, size);
  }

  #countEntries(docs: Docs, starts: Int32Array): number {
    let count = 0;
    for (let i = 0; i < docs.length; i++) count += starts[docs[i] + 1] - starts[docs[i]];
    return count;
  }

  countValues(docs: Docs): number {
    const { starts } = this.#column;
    if (!starts) return docs.length - this.countMissing(docs);
    return this.field.type.column === 'numbers' ? this.numbers(docs).length : this.#countEntries(docs, starts);
  }

  countMissing(docs: Docs): number {
    return withoutValue(this.#column, docs).length;
  }

  countDistinct(docs: Docs): number {
    return tallyOf(this.#column, docs).ordinals.length;
  }

  distinct(docs: Docs): Value[] {
    return Array.from(tallyOf(this.#column, docs).ordinals.sort(), (ordinal) => this.#value(ordinal));
  }

  extreme(docs: Docs, which: 'min' | 'max'): Extreme | undefined {
    const column = this.#column;
    let best = MISSING;
    if (which === 'max') for (let i = 0; i < docs.length; i++) best = Math.max(best, column.last(docs[i]));
    else {
      // Without its sign, `MISSING` is higher than any ordinal.
      for (let i = 0; i < docs.length; i++) best = Math.min(best >>> 0, column.first(docs[i]) >>> 0) | 0;
    }
    return best === MISSING ? undefined : { value: this.#value(best), rank: column.dictionary.numbers[best] ?? best };
  }

  #value(ordinal: number): Value {
    return shownValue(this.field, this.#column.dictionary.key(ordinal));
  }
}
