// Terms by number, with all their UTF-16 units in one array. As strings they would be most of the collector's work in a
// bulk load, and sort several times slower.
import { unitRank } from '../base/term-order.ts';
import { IntList, returnableInts } from './int-list.ts';
import type { TermKey } from './term-key.ts';

const NO_UNITS: Uint16Array = new Uint16Array(0);
/** With the room to grow, on average. */
const BYTES_PER_UNIT = 3;
/** So many units fit a double, each as its rank plus 1, or 0 past the term's end. */
const UNITS_PER_DIGIT = 3;
const UNIT_RANGE = 2 ** 17;

function swap(numbers: Int32Array, digits: Float64Array, a: number, b: number): void {
  const number = numbers[a];
  const digit = digits[a];
  numbers[a] = numbers[b];
  digits[a] = digits[b];
  numbers[b] = number;
  digits[b] = digit;
}

export class TermList {
  units: Uint16Array = NO_UNITS;
  /** The units in use, and so where the next term will start. */
  unitCount = 0;
  readonly #ends = new IntList();

  get size(): number {
    return this.#ends.length;
  }

  get heldBytes(): number {
    return this.unitCount * BYTES_PER_UNIT + this.size * 4;
  }

  /** Returns the term's number. */
  add(text: string, start: number = 0, end: number = text.length): number {
    const shift = this.unitCount - start;
    this.unitCount += end - start;
    if (this.unitCount > this.units.length) this.#grow();
    const { units } = this;
    for (let i = start; i < end; i++) units[i + shift] = text.charCodeAt(i);
    this.#ends.push(this.unitCount);
    return this.size - 1;
  }

  #grow(): void {
    // Twice as many fit.
    const { buffer, byteOffset, length } = returnableInts(this.unitCount);
    const larger = new Uint16Array(buffer, byteOffset, 2 * length);
    larger.set(this.units);
    this.units = larger;
  }

  #startOf(number: number): number {
    return number === 0 ? 0 : this.#ends.values[number - 1];
  }

  /** Puts a term into `key`. */
  read(number: number, key: TermKey): TermKey {
    const { units } = this;
    const start = this.#startOf(number);
    const length = (key.length = this.#ends.values[number] - start);
    const ranks = key.reserve(length);
    for (let i = 0; i < length; i++) ranks[i] = unitRank(units[start + i]);
    return key;
  }

  /** Sorts the numbers of distinct terms in place, by code point. */
  sort(numbers: Int32Array): Int32Array {
    if (numbers.length < 2) return numbers;
    const digits = new Float64Array(numbers.length);
    this.#readDigits(numbers, digits, 0, numbers.length, 0);
    this.#sortRange(numbers, digits, 0, numbers.length, 0);
    return numbers;
  }

  #readDigits(numbers: Int32Array, digits: Float64Array, from: number, to: number, depth: number): void {
    const { units } = this;
    for (let i = from; i < to; i++) {
      const first = this.#startOf(numbers[i]) + depth;
      const end = this.#ends.values[numbers[i]];
      let digit = 0;
      for (let at = first; at < first + UNITS_PER_DIGIT; at++) {
        digit = digit * UNIT_RANGE + (at < end ? unitRank(units[at]) + 1 : 0);
      }
      digits[i] = digit;
    }
  }

  /** A quicksort that goes on to the next digit where terms tie. Its pivots are random, so that no input is slow. */
  #sortRange(numbers: Int32Array, digits: Float64Array, from: number, to: number, depth: number): void {
    while (to - from > 1) {
      const pivot = digits[from + Math.floor(Math.random() * (to - from))];
      const [first, last] = [from, to];
      for (let i = from; i < to;) {
        if (digits[i] < pivot) swap(numbers, digits, i++, from++);
        else if (digits[i] > pivot) swap(numbers, digits, i, --to);
        else i++;
      }
      if (from - first > 1) this.#sortRange(numbers, digits, first, from, depth);
      if (last - to > 1) this.#sortRange(numbers, digits, to, last, depth);
      if (to - from > 1) this.#readDigits(numbers, digits, from, to, (depth += UNITS_PER_DIGIT));
    }
  }
}
