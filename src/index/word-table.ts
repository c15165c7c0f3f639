import { returnableInts, smallInts } from './int-list.ts';
import { TermList } from './term-list.ts';

// A slot is four integers. A short Latin-1 word lies in the first two, so that finding it touches one cache line.
// Any other word has its hash and the place of its units there.
const LOW = 0;
const HIGH = 1;
/** 0 in an empty slot; else the length plus 1, negated for a word that is not in the slot. */
const SHAPE = 2;
const VALUE = 3;
const SLOT = 4;
const LONGEST_PACKED = 8;
const FULLEST = 0.7;
/** With the empty slots, on average. */
const BYTES_PER_WORD = 32;

export const UNKNOWN = -1;

/** V8 copies a shorter slice by itself. */
const SHORTEST_SHARED_SLICE = 13;

/** A flat copy, for text that may be kept long: a slice keeps alive all that it was cut from. */
const detached = (slice: string): string =>
  slice.length < SHORTEST_SHARED_SLICE ? slice : [slice[0], slice.slice(1)].join('');

function firstSlot(low: number, high: number): number {
  const mixed = Math.imul(low ^ Math.imul(high, 0x85ebca6b), 0x9e3779b1);
  return (Math.imul(mixed ^ (mixed >>> 16), 0xc2b2ae35) >>> 6) << 2;
}

/** Maps slices of text to integers without making strings of them. */
export class WordTable {
  /** Without `compute`, every word by its number. With it, only those that do not fit a slot. */
  readonly words = new TermList();
  #slots: Int32Array = smallInts(4 * SLOT);
  #size = 0;

  /** `compute` is asked once for each distinct word. Without it, words are numbered from 0. */
  constructor(private readonly compute?: (word: string) => number) {}

  get size(): number {
    return this.#size;
  }

  get heldBytes(): number {
    return this.#size * BYTES_PER_WORD + this.words.heldBytes;
  }

  /** Without `adds`, a new word gives `UNKNOWN`. */
  get(text: string, start: number, end: number, adds: boolean = true): number {
    if (end - start > LONGEST_PACKED) return this.#getUnpacked(text, start, end, adds);
    let low = 0;
    let high = 0;
    let all = 0;
    for (let i = start; i < end; i++) {
      const character = text.charCodeAt(i);
      all |= character;
      high = (high << 8) | (low >>> 24);
      low = (low << 8) | character;
    }
    if (all > 0xff) return this.#getUnpacked(text, start, end, adds);
    const slots = this.#slots;
    const mask = slots.length - 1;
    const shape = end - start + 1;
    for (let at = firstSlot(low, high) & mask; ; at = (at + SLOT) & mask) {
      if (slots[at + LOW] === low && slots[at + HIGH] === high && slots[at + SHAPE] === shape) return slots[at + VALUE];
      if (slots[at + SHAPE] === 0) return adds ? this.#add(at, low, high, shape, text, start, end) : UNKNOWN;
    }
  }

  #getUnpacked(text: string, start: number, end: number, adds: boolean): number {
    let hash = 0;
    for (let i = start; i < end; i++) hash = Math.imul(hash ^ (hash >>> 15) ^ text.charCodeAt(i), 0x9e3779b1);
    const slots = this.#slots;
    const { units } = this.words;
    const mask = slots.length - 1;
    const shape = -(end - start + 1);
    let at = firstSlot(hash, 0) & mask;
    for (; slots[at + SHAPE] !== 0; at = (at + SLOT) & mask) {
      if (slots[at + LOW] !== hash || slots[at + SHAPE] !== shape) continue;
      const shift = slots[at + HIGH] - start;
      let i = start;
      while (i < end && units[i + shift] === text.charCodeAt(i)) i++;
      if (i === end) return slots[at + VALUE];
    }
    return adds ? this.#add(at, hash, this.words.unitCount, shape, text, start, end) : UNKNOWN;
  }

  #add(at: number, low: number, high: number, shape: number, text: string, start: number, end: number): number {
    const value = this.compute?.(detached(text.slice(start, end))) ?? this.#size;
    if (shape < 0 || !this.compute) this.words.add(text, start, end);
    const slots = this.#slots;
    slots[at + LOW] = low;
    slots[at + HIGH] = high;
    slots[at + SHAPE] = shape;
    slots[at + VALUE] = value;
    if (++this.#size * SLOT > slots.length * FULLEST) this.#grow();
    return value;
  }

  #grow(): void {
    const old = this.#slots;
    const slots = (this.#slots = returnableInts(old.length * 2));
    const mask = slots.length - 1;
    for (let from = 0; from < old.length; from += SLOT) {
      if (old[from + SHAPE] === 0) continue;
      let at = firstSlot(old[from + LOW], old[from + SHAPE] > 0 ? old[from + HIGH] : 0) & mask;
      while (slots[at + SHAPE] !== 0) at = (at + SLOT) & mask;
      for (let i = 0; i < SLOT; i++) slots[at + i] = old[from + i];
    }
  }
}
