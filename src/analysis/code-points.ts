const SURROGATE = /[\ud800-\udfff]/;

/** A text that is measured and sliced by code point. */
export class CodePoints {
  readonly length: number;
  /** Not needed when every code point is one unit. */
  readonly #offsets: number[] | undefined;

  constructor(private readonly text: string) {
    if (SURROGATE.test(text)) this.#offsets = [...Array.from(text.matchAll(/./gsu), ({ index }) => index), text.length];
    this.length = this.#offsets ? this.#offsets.length - 1 : text.length;
  }

  offset(index: number): number {
    return this.#offsets ? this.#offsets[index] : index;
  }

  slice(from: number, to: number): string {
    return this.text.slice(this.offset(from), this.offset(to));
  }
}
