// Working arrays that last for one search. Fresh ones would cost page faults, and make the collector sweep the whole
// heap every few requests.
import { smallInts } from './int-list.ts';

const ARENA_INTS = 2 ** 22;

let arena: ArrayBuffer | undefined;
let usedInts = 0;
let isOpen = false;

/** An array with anything in it. Within `withScratch` it must not outlive that call. */
export function scratchInts(length: number): Int32Array {
  if (!isOpen || usedInts + length > ARENA_INTS) return smallInts(length);
  const ints = new Int32Array((arena ??= new ArrayBuffer(4 * ARENA_INTS)), 4 * usedInts, length);
  usedInts += length;
  return ints;
}

export function scratchZeros(length: number): Int32Array {
  return scratchInts(length).fill(0);
}

function within<T>(opens: boolean, work: () => T): T {
  const [wasOpen, used] = [isOpen, usedInts];
  isOpen = opens;
  try {
    return work();
  } finally {
    isOpen = wasOpen;
    usedInts = used;
  }
}

/** Takes back, when `work` ends, the scratch arrays that it was given. */
export const withScratch = <T>(work: () => T): T => within(true, work);

/** For work whose result is kept: its scratch arrays are ordinary ones. */
export const withoutScratch = <T>(work: () => T): T => within(false, work);
