/** One bit for each document of a segment. */
export type Bitset = Int32Array;

export function createBitset(size: number): Bitset {
  return new Int32Array((size + 31) >>> 5);
}

export function hasBit(bits: Bitset, index: number): boolean {
  return (bits[index >>> 5] & (1 << index)) !== 0;
}

export function setBit(bits: Bitset, index: number): void {
  bits[index >>> 5] |= 1 << index;
}

function countWordBits(word: number): number {
  const pairs = (word - ((word >>> 1) & 0x55555555)) | 0;
  const nibbles = ((pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333)) | 0;
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

export function countBits(bits: Bitset): number {
  let count = 0;
  for (let i = 0; i < bits.length; i++) count += countWordBits(bits[i]);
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

/** Sets in `window` the bits that `bits` has from `from`, a multiple of 32, up to `to`. */
export function addWindow(window: Bitset, bits: Bitset, from: number, to: number): void {
  for (let i = 0, first = from >>> 5, words = (to - from + 31) >>> 5; i < words; i++) window[i] |= bits[first + i];
}
