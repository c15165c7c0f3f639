import { IntList } from './int-list.ts';

// A slot is four integers, so that a lookup usually touches one cache line and the word's characters.
const HASH = 0;
const START = 1;
const LENGTH = 2;
const VALUE = 3;
const SLOT = 4;

/** Maps slices of text to integers without making strings of them. Words are never empty. */
export class WordTable {
  #slots: Int32Array = new Int32Array(64 * SLOT);
  readonly #characters = new IntList();
  #size = 0;

  /** `compute` is asked once for each distinct word. */
  constructor(private readonly compute: (word: string) => number) {}

  get size(): number {
    return this.#size;
  }

  get(text: string, start: number, end: number): number {
    let hash = 0;
    for (let i = start; i < end; i++) hash = Math.imul(hash ^ text.charCodeAt(i), 0x9e3779b1);
    hash ^= hash >>> 15;
    const slots = this.#slots;
    const characters = this.#characters.values;
    const mask = slots.length - 1;
    for (let at = (hash << 2) & mask; ; at = (at + SLOT) & mask) {
      if (slots[at + LENGTH] === 0) return this.#add(at, hash, text.slice(start, end));
      if (slots[at + HASH] !== hash || slots[at + LENGTH] !== end - start) continue;
      const shift = slots[at + START] - start;
      let i = start;
      while (i < end && characters[i + shift] === text.charCodeAt(i)) i++;
      if (i === end) return slots[at + VALUE];
    }
  }

  #add(at: number, hash: number, word: string): number {
    // A slice keeps its whole text alive, and what is made of the word may be kept long.
    const value = this.compute(` ${word}`.slice(1));
    const slots = this.#slots;
    slots[at + HASH] = hash;
    slots[at + START] = this.#characters.length;
    slots[at + LENGTH] = word.length;
    slots[at + VALUE] = value;
    for (let i = 0; i < word.length; i++) this.#characters.push(word.charCodeAt(i));
    if (++this.#size * SLOT * 2 > slots.length) this.#grow();
    return value;
  }

  #grow(): void {
    const old = this.#slots;
    const slots = (this.#slots = new Int32Array(old.length * 2));
    const mask = slots.length - 1;
    for (let from = 0; from < old.length; from += SLOT) {
      if (old[from + LENGTH] === 0) continue;
      let at = (old[from + HASH] << 2) & mask;
      while (slots[at + LENGTH] !== 0) at = (at + SLOT) & mask;
      for (let i = 0; i < SLOT; i++) slots[at + i] = old[from + i];
    }
  }
}
