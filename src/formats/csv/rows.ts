import { badRequest } from '../../base/errors.ts';
import { limitNote, limits } from '../../base/limits.ts';
import type { TextReader } from '../model.ts';
import type { CsvSyntax } from './syntax.ts';

const [LF, CR, SPACE, TAB] = [10, 13, 32, 9];
const ESCAPES: Readonly<Record<string, string>> = { n: '\n', r: '\r', t: '\t', b: '\b', f: '\f' };

type State = 'start' | 'plain' | 'quoted' | 'justClosed' | 'closed';

/** Splits text into rows of values, skipping empty lines. Lines end in LF, CRLF or CR. */
export class CsvRows implements TextReader {
  #state: State = 'start';
  #value = '';
  #row: string[] = [];
  #line: number;
  #rowLine: number;
  /** Counted by whole chunks, from the first after the last row ended. */
  #rowChars = 0;
  #previous = 0;
  #isEscaping = false;

  constructor(
    private readonly syntax: CsvSyntax,
    private readonly take: (row: string[], line: number) => void,
    firstLine = 1,
  ) {
    this.#line = this.#rowLine = firstLine;
  }

  write(text: string): void {
    if (this.#rowChars > limits.bodyBytes)
      throw this.#error(this.#rowLine, `the row is too long ${limitNote('bodyBytes')}.`);
    this.#rowChars += text.length;
    const separator = this.syntax.separator.charCodeAt(0);
    const quote = this.syntax.encapsulator?.charCodeAt(0) ?? -1;
    const escape = this.syntax.escape?.charCodeAt(0) ?? -1;
    for (let at = 0; at < text.length; at++) {
      let code = text.charCodeAt(at);
      if (!this.#isEscaping && (this.#state === 'plain' || this.#state === 'quoted')) {
        const stop = this.#state === 'plain' ? separator : quote;
        const from = at;
        while (code !== stop && code !== LF && code !== CR && code !== escape && ++at < text.length)
          code = text.charCodeAt(at);
        if (at > from) this.#previous = 0;
        this.#value += text.slice(from, at);
        if (at === text.length) return;
      }
      const isBreak = code === LF || code === CR;
      if (code === CR || (code === LF && this.#previous !== CR)) this.#line++;
      this.#previous = code;

      if (this.#isEscaping) {
        this.#value += ESCAPES[text[at]] ?? text[at];
        this.#isEscaping = false;
      } else if (this.#state === 'quoted') {
        if (code === quote) this.#state = 'justClosed';
        else if (code === escape) this.#isEscaping = true;
        else this.#value += text[at];
      } else if (code === separator) this.#endValue();
      else if (isBreak) this.#endRow();
      else if (this.#state === 'justClosed' || this.#state === 'closed') this.#afterQuote(text[at], code);
      else if (code === quote && this.#state === 'start') this.#state = 'quoted';
      else {
        this.#state = 'plain';
        if (code === escape) this.#isEscaping = true;
        else this.#value += text[at];
      }
    }
  }

  end(): void {
    if (this.#state === 'quoted') throw this.#error(this.#rowLine, 'a quoted value is never closed.');
    if (this.#isEscaping) throw this.#error(this.#line, 'the text ends in an escape.');
    this.#endRow();
  }

  #error(line: number, reason: string): Error {
    return badRequest(`Cannot parse CSV at line ${line}: ${reason}`);
  }

  #afterQuote(character: string, code: number): void {
    if (this.#state === 'justClosed' && character === this.syntax.encapsulator) {
      this.#value += character;
      this.#state = 'quoted';
    } else if (code === SPACE || code === TAB) this.#state = 'closed';
    else throw this.#error(this.#line, `"${character}" follows a quoted value. Double any quote inside a value.`);
  }

  #endValue(): void {
    if (this.#row.push(this.#value) > limits.values)
      throw this.#error(this.#rowLine, `the row has too many values ${limitNote('values')}.`);
    this.#value = '';
    this.#state = 'start';
  }

  #endRow(): void {
    if (this.#state !== 'start' || this.#row.length > 0) {
      this.#endValue();
      const row = this.#row;
      this.#row = [];
      this.take(row, this.#rowLine);
    }
    this.#rowLine = this.#line;
    this.#rowChars = 0;
  }
}
