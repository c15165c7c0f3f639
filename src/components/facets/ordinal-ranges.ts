// Counts any number of ranges, overlapping or not, in one pass: their ends cut the ordinals into slices, documents are
// counted by slice, and a range is a run of slices.
import { accumulate, type Column } from '../../index/column.ts';
import { floorIndex, smallInts } from '../../index/int-list.ts';
import type { Deadline } from '../../search/deadline.ts';
import { type Docs, sortedDistinct } from './docs.ts';

/** Counts or lists the documents of each of some ranges. */
export interface RangeSet {
  counts(docs: Docs): number[];
  split(docs: Docs): Docs[];
}

/** With more than one document for this many values, filling a table is cheaper than searching for each. */
const VALUES_PER_DOC_FOR_TABLE = 64;

let sharedTable: Int32Array = new Int32Array(0);

export class OrdinalRanges implements RangeSet {
  /** The first ordinal of each slice. The first slice holds only `MISSING`. */
  readonly #cuts: Int32Array;
  readonly #runs: (readonly [first: number, end: number])[];

  constructor(
    private readonly column: Column,
    ranges: readonly (readonly [from: number, to: number])[],
    private readonly deadline: Deadline,
  ) {
    const cuts = (this.#cuts = sortedDistinct(Int32Array.from([-1, 0, ...ranges.flat()])));
    this.#runs = ranges.map(([from, to]) => [floorIndex(cuts, from), floorIndex(cuts, Math.max(from, to))]);
  }

  /** Each ordinal's slice, one place later, when there are enough documents to pay for it. */
  #table(docs: Docs): Int32Array | undefined {
    const cuts = this.#cuts;
    const size = this.column.dictionary.size + 1;
    if (docs.length * VALUES_PER_DOC_FOR_TABLE < size) return undefined;
    if (sharedTable.length < size) sharedTable = new Int32Array(size);
    for (let i = 0; i < cuts.length; i++)
      sharedTable.fill(i, cuts[i] + 1, i + 1 < cuts.length ? cuts[i + 1] + 1 : size);
    return sharedTable;
  }

  /** Moves on a cursor for each slice of each document, and notes the document there if there is an `out`. */
  #distribute(docs: Docs, table: Int32Array | undefined, cursors: Int32Array, out?: Int32Array): void {
    const cuts = this.#cuts;
    const { ordinals, starts } = this.column;
    if (!starts && table && !out) {
      for (let i = 0; i < docs.length; i++) cursors[table[ordinals[docs[i]] + 1]]++;
      return;
    }
    for (let i = 0; i < docs.length; i++) {
      const doc = docs[i];
      const end = starts ? starts[doc + 1] : doc + 1;
      for (let at = starts ? starts[doc] : doc, previous = -1; at < end; at++) {
        const slice = table ? table[ordinals[at] + 1] : floorIndex(cuts, ordinals[at]);
        if (slice === previous) continue;
        if (out) out[cursors[slice]] = doc;
        cursors[slice]++;
        previous = slice;
      }
    }
  }

  /** How many documents come before each slice, and one more entry. */
  #sliceStarts(docs: Docs, table: Int32Array | undefined): Int32Array {
    const starts = smallInts(this.#cuts.length + 1);
    this.#distribute(docs, table, starts.subarray(1));
    return accumulate(starts);
  }

  counts(docs: Docs): number[] {
    // A document with several values may be in several slices of one range.
    if (this.column.starts && this.#runs.some(([first, end]) => end - first > 1)) {
      return this.#mapRanges(docs, (part) => part.length);
    }
    const starts = this.#sliceStarts(docs, this.#table(docs));
    return this.#runs.map(([first, end]) => starts[end] - starts[first]);
  }

  split(docs: Docs): Docs[] {
    return this.#mapRanges(docs, (part) => part);
  }

  #mapRanges<T>(docs: Docs, map: (part: Docs) => T): T[] {
    const table = this.#table(docs);
    const starts = this.#sliceStarts(docs, table);
    const bySlice = smallInts(starts[starts.length - 1]);
    this.#distribute(docs, table, starts.slice(), bySlice);
    return this.#runs.map(([first, end]) => {
      this.deadline.check();
      const part = bySlice.subarray(starts[first], starts[end]);
      return map(end - first > 1 ? sortedDistinct(part.slice()) : part);
    });
  }
}
