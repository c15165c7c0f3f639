import { scratchZeros } from './scratch.ts';

/** One bit for each document of a segment. */
export type Bitset = Int32Array;

export function createBitset(size: number): Bitset {
  return new Int32Array((size + 31) >>> 5);
}

/** As `createBitset`, in scratch memory. */
export function scratchBitset(size: number): Bitset {
  return scratchZeros((size + 31) >>> 5);
}

export function hasBit(bits: Bitset, index: number): boolean {
  return (bits[index >>> 5] & (1 << index)) !== 0;
}

export function setBit(bits: Bitset, index: number): void {
  bits[index >>> 5] |= 1 << index;
}

/** Sets the bits that the other has. */
export function unite(bits: Bitset, other: Bitset): void {
  for (let i = 0; i < bits.length; i++) bits[i] |= other[i];
}

export function countWordBits(word: number): number {
  const pairs = (word - ((word >>> 1) & 0x55555555)) | 0;
  const nibbles = ((pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333)) | 0;
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

export function countBits(bits: Bitset): number {
  let count = 0;
  for (let i = 0; i < bits.length; i++) count += countWordBits(bits[i]);
  return count;
}
