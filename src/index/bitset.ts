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

/** Adds four words at a time in a carry-save adder, which leaves one count in four to be made. */
export function countBits(bits: Bitset): number {
  let ones = 0;
  let twos = 0;
  let fours = 0;
  let i = 0;
  for (const end = bits.length - 3; i < end; i += 4) {
    const firstPair = ones ^ bits[i];
    const firstCarry = (ones & bits[i]) | (firstPair & bits[i + 1]);
    ones = firstPair ^ bits[i + 1];
    const secondPair = ones ^ bits[i + 2];
    const secondCarry = (ones & bits[i + 2]) | (secondPair & bits[i + 3]);
    ones = secondPair ^ bits[i + 3];
    const carries = twos ^ firstCarry;
    fours = (fours + countWordBits((twos & firstCarry) | (carries & secondCarry))) | 0;
    twos = carries ^ secondCarry;
  }
  let count = 4 * fours + 2 * countWordBits(twos) + countWordBits(ones);
  for (; i < bits.length; i++) count += countWordBits(bits[i]);
  return count;
}

/** Writes `base` plus the index of each set bit in the words `fromWord` to `toWord`, and returns how many. */
export function listBits(bits: Bitset, fromWord: number, toWord: number, base: number, out: Int32Array): number {
  let count = 0;
  for (let i = fromWord; i < toWord; i++) {
    const last = base + (i << 5) + 31;
    for (let word = bits[i]; word !== 0;) {
      const lowest = word & -word;
      out[count++] = last - Math.clz32(lowest);
      word ^= lowest;
    }
  }
  return count;
}
