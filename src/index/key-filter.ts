// A Bloom filter of a field's terms. All the bits of a term lie in one word, so a test costs one read of memory.
import type { TermKey } from './term-key.ts';
import type { Terms } from './terms.ts';

/** With four bits set for each, about one absent key in fifty passes. */
const BITS_PER_KEY = 12;

function mix(hash: number): number {
  const mixed = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
  return mixed ^ (mixed >>> 13);
}

export function keyHash({ ranks, length }: TermKey): number {
  let hash = length;
  for (let i = 0; i < length; i++) hash = Math.imul(hash ^ (hash >>> 15) ^ ranks[i], 0x9e3779b1);
  return mix(hash);
}

function bitsOf(hash: number): number {
  const places = mix(Math.imul(hash, 0xc2b2ae35));
  return (1 << places) | (1 << (places >>> 5)) | (1 << (places >>> 10)) | (1 << (places >>> 15));
}

export class KeyFilter {
  readonly #words: Int32Array;

  constructor(terms: Terms) {
    this.#words = new Int32Array(Math.ceil((terms.entry.termCount * BITS_PER_KEY) / 32));
    for (const cursor = terms.cursor(); cursor.next();) {
      const hash = keyHash(cursor.key);
      this.#words[this.#wordOf(hash)] |= bitsOf(hash);
    }
  }

  #wordOf(hash: number): number {
    return (hash >>> 1) % this.#words.length;
  }

  /** `hash` is from `keyHash`. */
  mayHave(hash: number): boolean {
    const bits = bitsOf(hash);
    return (this.#words[this.#wordOf(hash)] & bits) === bits;
  }
}
