import type { FilteredText } from '../components.ts';

/** Builds a text by replacing stretches of another from left to right, and remembers how offsets moved. */
export class Rewrite {
  #output = '';
  #copied = 0;
  /** From each of these offsets in the output onward, the input is ahead by the matching shift. */
  readonly #offsets: number[] = [0];
  readonly #shifts: number[] = [0];

  constructor(private readonly input: string) {}

  replace(start: number, end: number, replacement: string): void {
    this.#output += this.input.slice(this.#copied, start) + replacement;
    this.#copied = end;
    const outputEnd = this.#output.length;
    // Characters beyond the length of what was replaced all stand for the character before its end.
    for (let at = outputEnd - replacement.length + end - start; at < outputEnd; at++)
      this.#map(at, Math.max(0, end - 1));
    this.#map(outputEnd, end);
  }

  finish(): FilteredText {
    return {
      text: this.#output + this.input.slice(this.#copied),
      originalOffset: (offset) => offset + this.#shiftAt(offset),
    };
  }

  #map(outputOffset: number, inputOffset: number): void {
    if (this.#shifts.at(-1) === inputOffset - outputOffset) return;
    this.#offsets.push(outputOffset);
    this.#shifts.push(inputOffset - outputOffset);
  }

  #shiftAt(offset: number): number {
    let low = 0;
    let high = this.#offsets.length - 1;
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (this.#offsets[middle] <= offset) low = middle;
      else high = middle - 1;
    }
    return this.#shifts[low];
  }
}
