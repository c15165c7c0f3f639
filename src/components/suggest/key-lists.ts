import { accumulate } from '../../index/column.ts';
import { floorIndex, IntList } from '../../index/int-list.ts';
import type { Deadline } from '../../search/deadline.ts';

/** From the first place up to, but not including, the second. */
export type Span = readonly [from: number, to: number];

const STRING_OVERHEAD_BYTES = 32;

export function textBytes(texts: readonly string[]): number {
  return texts.reduce((bytes, text) => bytes + text.length + STRING_OVERHEAD_BYTES, 0);
}

/** Sorted keys, each with the ascending numbers of the items that have it. A row is one place in all those lists. */
export class KeyLists {
  readonly keys: string[];
  /** Each key's first row, and one more entry. */
  readonly starts: Int32Array;
  /** Each row's item. An item that has a key twice has two rows. */
  readonly items: Int32Array;
  readonly #itemStarts: Int32Array;
  readonly #itemKeys: Int32Array;

  constructor(itemCount: number, keysOf: (item: number) => readonly string[], deadline: Deadline) {
    const numbers = new Map<string, number>();
    const met = new IntList();
    const itemStarts = (this.#itemStarts = new Int32Array(itemCount + 1));
    for (let item = 0; item < itemCount; item++) {
      if (item % 256 === 0) deadline.check();
      for (const key of keysOf(item)) {
        let number = numbers.get(key);
        if (number === undefined) numbers.set(key, (number = numbers.size));
        met.push(number);
      }
      itemStarts[item + 1] = met.length;
    }
    this.keys = [...numbers.keys()].sort();
    const ordinals = new Int32Array(numbers.size);
    for (const [ordinal, key] of this.keys.entries()) ordinals[numbers.get(key) ?? 0] = ordinal;
    const itemKeys = (this.#itemKeys = met.view().map((number) => ordinals[number]));
    this.starts = new Int32Array(numbers.size + 1);
    for (const ordinal of itemKeys) this.starts[ordinal + 1]++;
    const next = accumulate(this.starts).slice();
    this.items = new Int32Array(itemKeys.length);
    for (let item = 0; item < itemCount; item++) {
      for (let i = itemStarts[item]; i < itemStarts[item + 1]; i++) this.items[next[itemKeys[i]]++] = item;
    }
  }

  get byteLength(): number {
    return textBytes(this.keys) + this.starts.byteLength + this.#itemStarts.byteLength + 2 * this.items.byteLength;
  }

  /** The first key from `low` on that fails the test, which must pass all keys before it. */
  #firstFailing(low: number, passes: (key: string) => boolean): number {
    for (let high = this.keys.length; low < high;) {
      const middle = (low + high) >>> 1;
      if (passes(this.keys[middle])) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  startingWith(prefix: string): Span {
    const from = this.#firstFailing(0, (key) => key < prefix);
    return [from, this.#firstFailing(from, (key) => key.startsWith(prefix))];
  }

  exactly(text: string): Span {
    const from = this.#firstFailing(0, (key) => key < text);
    return [from, this.keys[from] === text ? from + 1 : from];
  }

  rows([from, to]: Span): Span {
    return [this.starts[from], this.starts[to]];
  }

  itemsOf(keys: Span): Int32Array {
    return this.items.subarray(...this.rows(keys));
  }

  keyOfRow(row: number): string {
    return this.keys[floorIndex(this.starts, row)];
  }

  hasKeyIn(item: number, [from, to]: Span): boolean {
    for (let i = this.#itemStarts[item]; i < this.#itemStarts[item + 1]; i++) {
      if (this.#itemKeys[i] >= from && this.#itemKeys[i] < to) return true;
    }
    return false;
  }
}
