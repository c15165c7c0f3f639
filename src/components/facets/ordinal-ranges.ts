// Counts any number of ranges, overlapping or not, in one pass: their ends cut the ordinals into slices, documents are
// counted by slice, and a range is a run of slices.
import { accumulate, type Column, MISSING } from '../../index/column.ts';
import { floorIndex } from '../../index/int-list.ts';
import { scratchInts, scratchZeros } from '../../index/scratch.ts';
import type { Deadline } from '../../search/deadline.ts';
import { runningTotals, smallComplement } from './complement.ts';
import { type Docs, sortedDistinct } from './docs.ts';

/** Counts or lists the documents of each of some ranges. */
export interface RangeSet {
  counts(docs: Docs): number[];
  split(docs: Docs): Docs[];
}

const GUIDE_BITS = 10;

export class OrdinalRanges implements RangeSet {
  /** The first ordinal of each slice, and an end. The first slice holds only `MISSING`. */
  readonly #cuts: Int32Array;
  readonly #runs: (readonly [first: number, end: number])[];
  /** For each stretch of ordinals, the slice in which it starts: nearly always the slice of all of them. */
  readonly #guide: Int32Array;
  /** `(ordinal + 1) >>> shift` is an ordinal's stretch. */
  readonly #shift: number;

  constructor(
    private readonly column: Column,
    ranges: readonly (readonly [from: number, to: number])[],
    private readonly deadline: Deadline,
  ) {
    const { size } = column.dictionary;
    const bounds = [MISSING, 0, size];
    for (const [from, to] of ranges) bounds.push(from, to);
    const cuts = (this.#cuts = sortedDistinct(Int32Array.from(bounds)));
    this.#runs = ranges.map(([from, to]) => [floorIndex(cuts, from), floorIndex(cuts, Math.max(from, to))]);
    const guideBits = Math.max(GUIDE_BITS, 32 - Math.clz32(cuts.length));
    const shift = (this.#shift = Math.max(0, 32 - Math.clz32(size) - guideBits));
    const guide = (this.#guide = scratchInts((size >>> shift) + 1));
    for (let stretch = 0, slice = 0; stretch < guide.length; stretch++) {
      while (cuts[slice + 1] < stretch << shift) slice++;
      guide[stretch] = slice;
    }
  }

  /** Moves on a cursor for each slice of each document, and notes the document there if there is an `out`. */
  #distribute(docs: Docs, cursors: Int32Array, out?: Int32Array): void {
    const cuts = this.#cuts;
    const guide = this.#guide;
    const shift = this.#shift;
    const { ordinals, starts } = this.column;
    for (let i = 0; i < docs.length; i++) {
      const doc = docs[i];
      const end = starts ? starts[doc + 1] : doc + 1;
      for (let at = starts ? starts[doc] : doc, previous = -1; at < end; at++) {
        const ordinal = ordinals[at];
        let slice = guide[(ordinal + 1) >>> shift];
        while (cuts[slice + 1] <= ordinal) slice++;
        if (slice === previous) continue;
        if (out) out[cursors[slice]] = doc;
        cursors[slice]++;
        previous = slice;
      }
    }
  }

  /** `#distribute` for the usual case, in which only counts of single values are wanted. */
  #countSingles(docs: Docs, counts: Int32Array): void {
    const cuts = this.#cuts;
    const guide = this.#guide;
    const shift = this.#shift;
    const { ordinals } = this.column;
    for (let i = 0; i < docs.length; i++) {
      const ordinal = ordinals[docs[i]];
      let slice = guide[(ordinal + 1) >>> shift];
      while (cuts[slice + 1] <= ordinal) slice++;
      counts[slice]++;
    }
  }

  /** How many documents come before each slice, and one more entry. */
  #sliceStarts(docs: Docs): Int32Array {
    const starts = scratchZeros(this.#cuts.length);
    if (this.column.starts) this.#distribute(docs, starts.subarray(1));
    else this.#countSingles(docs, starts.subarray(1));
    return accumulate(starts);
  }

  counts(docs: Docs): number[] {
    // A document with several values may be in several slices of one range.
    if (this.column.starts && this.#runs.some(([first, end]) => end - first > 1)) {
      return this.#mapRanges(docs, (part) => part.length);
    }
    const rest = this.column.starts ? undefined : smallComplement(this.column, docs);
    const starts = this.#sliceStarts(rest ?? docs);
    const counts = this.#runs.map(([first, end]) => starts[end] - starts[first]);
    if (!rest) return counts;
    const sums = runningTotals(this.column);
    return this.#runs.map(([first, end], i) => sums[this.#cuts[end]] - sums[this.#cuts[first]] - counts[i]);
  }

  split(docs: Docs): Docs[] {
    return this.#mapRanges(docs, (part) => part);
  }

  #mapRanges<T>(docs: Docs, map: (part: Docs) => T): T[] {
    const starts = this.#sliceStarts(docs);
    const bySlice = scratchInts(starts[starts.length - 1]);
    this.#distribute(docs, starts.slice(), bySlice);
    return this.#runs.map(([first, end]) => {
      this.deadline.check();
      const part = bySlice.subarray(starts[first], starts[end]);
      return map(end - first > 1 ? sortedDistinct(part.slice()) : part);
    });
  }
}
