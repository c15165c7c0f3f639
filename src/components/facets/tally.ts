// Counts documents by value. The work follows the number of documents, however many values the field has.
import { type Column, LANES } from '../../index/column.ts';
import { scratchInts, scratchZeros } from '../../index/scratch.ts';
import { runningTotals, smallComplement } from './complement.ts';
import type { Docs } from './docs.ts';

/** Values, in no particular order, and how many documents have each. An index into both lists is a "place". */
export interface Tally {
  readonly ordinals: Int32Array;
  readonly counts: Int32Array;
}

/** With more than one document for this many values, reading every counter is cheaper than noting the touched ones. */
const VALUES_PER_DOC_TO_SCAN = 4;

// Shared by the thread's requests, and all zero between calls. An ordinal's cell is one later, to fit `MISSING`.
let sharedCells: Int32Array = new Int32Array(0);
let sharedTouched: Int32Array = new Int32Array(0);

function cellsFor({ dictionary }: Column): Int32Array {
  if (sharedCells.length < dictionary.size + 2) {
    sharedCells = new Int32Array(dictionary.size + 2);
    sharedTouched = new Int32Array(dictionary.size + 2);
  }
  return sharedCells;
}

// In all these loops a number that one document has twice counts once.

function countSingles({ ordinals }: Column, docs: Docs, cells: Int32Array): void {
  for (let i = 0; i < docs.length; i++) cells[ordinals[docs[i]] + 1]++;
}

/** 1 if a document with `size` values has one at `lane` that is not the one before it, and else 0. */
function isNew(lane: number, size: number, ordinal: number, previous: number): number {
  return ((lane - size) & (previous - ordinal)) >>> 31;
}

/** A loop over each document's values would end unpredictably, so the first few are always read, and may add 0. */
function countLists({ ordinals }: Column, starts: Int32Array, docs: Docs, cells: Int32Array): void {
  for (let i = 0; i < docs.length; i++) {
    const at = starts[docs[i]];
    const size = (starts[docs[i] + 1] - at) | 0;
    const first = ordinals[at];
    const second = ordinals[(at + 1) | 0];
    const third = ordinals[(at + 2) | 0];
    const fourth = ordinals[(at + 3) | 0];
    cells[(first + 1) | 0] += (0 - size) >>> 31;
    cells[(second + 1) | 0] += isNew(1, size, second, first);
    cells[(third + 1) | 0] += isNew(2, size, third, second);
    cells[(fourth + 1) | 0] += isNew(3, size, fourth, third);
    for (let lane = LANES; lane < size; lane++) {
      cells[ordinals[at + lane] + 1] += isNew(lane, size, ordinals[at + lane], ordinals[at + lane - 1]);
    }
  }
}

function countAll(column: Column, docs: Docs, cells: Int32Array, touched: Int32Array): number {
  const end = column.dictionary.size;
  const rest = smallComplement(column, docs);
  if (column.starts) countLists(column, column.starts, rest ?? docs, cells);
  else countSingles(column, rest ?? docs, cells);
  if (rest) {
    const sums = runningTotals(column);
    for (let cell = 1; cell <= end; cell++) cells[cell] = sums[cell] - sums[cell - 1] - cells[cell];
  }
  let size = 0;
  for (let ordinal = 0; ordinal < end; ordinal++) {
    touched[size] = ordinal;
    size += (0 - cells[ordinal + 1]) >>> 31;
  }
  return size;
}

function countTouched({ ordinals, starts }: Column, docs: Docs, cells: Int32Array, touched: Int32Array): number {
  let size = 0;
  // The sign bit of a count less one tells the first touch, which spares a branch that cannot be predicted.
  cells[0] = 1;
  if (!starts) {
    for (let i = 0; i < docs.length; i++) {
      const ordinal = (touched[size] = ordinals[docs[i]]);
      size += (cells[ordinal + 1]++ - 1) >>> 31;
    }
    return size;
  }
  for (let i = 0; i < docs.length; i++) {
    for (let at = starts[docs[i]], end = starts[docs[i] + 1], previous = -1; at < end; at++) {
      const ordinal = (touched[size] = ordinals[at]);
      if (ordinal !== previous) size += (cells[ordinal + 1]++ - 1) >>> 31;
      previous = ordinal;
    }
  }
  return size;
}

/** The values that occur in `docs`. */
export function tallyOf(column: Column, docs: Docs): Tally {
  const cells = cellsFor(column);
  const touched = sharedTouched;
  const count = docs.length * VALUES_PER_DOC_TO_SCAN > column.dictionary.size ? countAll : countTouched;
  const size = count(column, docs, cells, touched);
  const ordinals = scratchInts(size);
  const counts = scratchInts(size);
  for (let i = 0; i < size; i++) {
    const cell = (ordinals[i] = touched[i]) + 1;
    counts[i] = cells[cell];
    cells[cell] = 0;
  }
  cells[0] = 0;
  return { ordinals, counts };
}

/** The documents of each of the tally's values, found in one pass. The counts must be those of `docs`. */
export function partition(column: Column, docs: Docs, { ordinals: wanted, counts }: Tally): Docs[] {
  if (wanted.length === 0) return [];
  // A wanted value's cell says where its next document goes. Place 0 takes the documents of all other values.
  const cells = cellsFor(column);
  const sorted = scratchInts(counts.reduce((sum, count) => sum + count, 1));
  const parts: Docs[] = [];
  for (let place = 0, start = 1; place < wanted.length; place++) {
    cells[wanted[place] + 1] = start;
    parts.push(sorted.subarray(start, (start += counts[place])));
  }
  const { ordinals, starts } = column;
  if (!starts) {
    for (let i = 0; i < docs.length; i++) {
      const cell = ordinals[docs[i]] + 1;
      const next = cells[cell];
      sorted[next] = docs[i];
      cells[cell] = next + ((0 - next) >>> 31);
    }
  } else {
    for (let i = 0; i < docs.length; i++) {
      for (let at: number = starts[docs[i]], end = starts[docs[i] + 1], previous = 0; at < end; at++) {
        const cell = ordinals[at] + 1;
        if (cell !== previous && cells[cell] !== 0) sorted[cells[cell]++] = docs[i];
        previous = cell;
      }
    }
  }
  for (let place = 0; place < wanted.length; place++) cells[wanted[place] + 1] = 0;
  return parts;
}

/** The tally's entries at these places, in their order. */
export function atPlaces(tally: Tally, places: ArrayLike<number>): Tally {
  const ordinals = scratchInts(places.length);
  const counts = scratchInts(places.length);
  for (let i = 0; i < places.length; i++) {
    ordinals[i] = tally.ordinals[places[i]];
    counts[i] = tally.counts[places[i]];
  }
  return { ordinals, counts };
}

export function where(tally: Tally, keeps: (ordinal: number, count: number) => boolean): Tally {
  const { ordinals, counts } = tally;
  const places = scratchInts(ordinals.length);
  let size = 0;
  for (let place = 0; place < ordinals.length; place++)
    if (keeps(ordinals[place], counts[place])) places[size++] = place;
  return atPlaces(tally, places.subarray(0, size));
}

/** Adds, with a count of zero, the first `most` accepted ordinals of a range that the tally lacks. */
export function withZeros(
  tally: Tally,
  [from, to]: readonly [number, number],
  most: number,
  accepts?: (ordinal: number) => boolean,
): Tally {
  const present = tally.ordinals.slice().sort();
  const ordinals = scratchInts(present.length + Math.min(most, to - from));
  ordinals.set(tally.ordinals);
  let size = present.length;
  for (let ordinal = from, next = 0; ordinal < to && size < ordinals.length; ordinal++) {
    while (next < present.length && present[next] < ordinal) next++;
    if (present[next] !== ordinal && (!accepts || accepts(ordinal))) ordinals[size++] = ordinal;
  }
  const counts = scratchZeros(size);
  counts.set(tally.counts);
  return { ordinals: ordinals.subarray(0, size), counts };
}

export function countsByOrdinal({ ordinals, counts }: Tally): Map<number, number> {
  return new Map(Array.from(ordinals, (ordinal, place) => [ordinal, counts[place]]));
}
