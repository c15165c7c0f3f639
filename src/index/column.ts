/** A term, or a number; a bigint only where a number would not be exact. */
export type Key = string | number | bigint;

/** A column's distinct values in one segment, in order. An ordinal is a place in that order. */
export interface Dictionary {
  readonly size: number;
  readonly byteLength: number;
  /** Each ordinal's value as a double. Empty for terms. */
  readonly numbers: Float64Array;
  key(ordinal: number): Key;
  /** The first ordinal whose value is not below `key`; `size` when there is none. */
  ceiling(key: Key): number;
}

export const MISSING = -1;

/** As narrow as the dictionary allows: counting and sorting wait mostly for memory. */
export type Ordinals = Int8Array | Int16Array | Int32Array;

/** Several values are read this many at a time, so a list of them ends with as many spare entries. */
export const LANES = 4;

export function createOrdinals(length: number, dictionarySize: number): Ordinals {
  if (dictionarySize <= 2 ** 7) return new Int8Array(length);
  return dictionarySize <= 2 ** 15 ? new Int16Array(length) : new Int32Array(length);
}

/**
 * A field's values by document. Terms and numbers alike are ordinals into a sorted dictionary, so that sorting, ranges
 * and facets compare and count small integers whatever the type, and are exact for 64-bit values.
 */
export class Column {
  constructor(
    readonly dictionary: Dictionary,
    /** Without `starts`, each document's ordinal or `MISSING`. With it, all documents' ordinals, ascending in each. */
    readonly ordinals: Ordinals,
    /** Where each document's ordinals start, and one more entry. Absent when no document has two values. */
    readonly starts?: Int32Array,
  ) {}

  get byteLength(): number {
    return this.ordinals.byteLength + (this.starts?.byteLength ?? 0) + this.dictionary.byteLength;
  }

  /** The document's lowest ordinal, or `MISSING`. */
  first(doc: number): number {
    const { starts } = this;
    if (!starts) return this.ordinals[doc];
    return starts[doc] < starts[doc + 1] ? this.ordinals[starts[doc]] : MISSING;
  }

  /** The document's highest ordinal, or `MISSING`. */
  last(doc: number): number {
    const { starts } = this;
    if (!starts) return this.ordinals[doc];
    return starts[doc] < starts[doc + 1] ? this.ordinals[starts[doc + 1] - 1] : MISSING;
  }

  keys(doc: number): Key[] {
    const { starts, ordinals, dictionary } = this;
    if (!starts) return ordinals[doc] === MISSING ? [] : [dictionary.key(ordinals[doc])];
    const keys: Key[] = [];
    for (let i = starts[doc]; i < starts[doc + 1]; i++) keys.push(dictionary.key(ordinals[i]));
    return keys;
  }

  /** The ordinal of exactly this value, or `MISSING`. */
  ordinalOf(key: Key): number {
    const ordinal = this.dictionary.ceiling(key);
    if (ordinal === this.dictionary.size) return MISSING;
    const found = this.dictionary.key(ordinal);
    return found === key || Object.is(found, key) ? ordinal : MISSING;
  }
}

/** Turns a count for each document, stored one place later, into where each document's values start. */
export function accumulate(counts: Int32Array): Int32Array {
  for (let i = 1; i < counts.length; i++) counts[i] += counts[i - 1];
  return counts;
}
