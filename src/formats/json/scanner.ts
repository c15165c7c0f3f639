// The tokens of Solr's lenient JSON: comments, single quotes, bare words and spare commas are all allowed.
import { badRequest } from '../../base/errors.ts';
import { limitNote, limits } from '../../base/limits.ts';
import { Double, NamedList, narrowInteger, type Value } from '../../base/values.ts';
import { countLines } from '../decoding.ts';
import { INCOMPLETE, type Source } from '../resumable.ts';

export const END = -1;
export const OPEN_OBJECT = 0x7b;
export const CLOSE_OBJECT = 0x7d;
export const OPEN_ARRAY = 0x5b;
export const CLOSE_ARRAY = 0x5d;
const [QUOTE, APOSTROPHE, COMMA, COLON, SLASH, HASH, BACKSLASH] = [0x22, 0x27, 0x2c, 0x3a, 0x2f, 0x23, 0x5c];

const LONGEST_INTEGER = 400;
const NUMBER = /[+-]?\d+(\.\d*)?([eE][+-]?\d+)?/y;
const BARE_WORD = /[\p{L}_$][\p{L}\p{N}\p{M}_$.\-/]*/uy;
const OTHER_SPACE = /\s/;
const ESCAPES: Readonly<Record<string, string>> = { n: '\n', r: '\r', t: '\t', b: '\b', f: '\f' };

export class JsonScanner implements Source<string> {
  position = 0;
  #depth = 0;
  /** Read since the last mark, which is what memory holds at once. */
  #values = 0;
  #nextBackslash = -1;
  /** The line and column of `#countedTo`, so that no text is counted twice. */
  #line = 1;
  #countedTo = 0;
  #droppedColumns = 0;

  constructor(
    public text: string,
    public isWhole: boolean,
  ) {}

  get unread(): number {
    return this.text.length - this.position;
  }

  mark(): () => void {
    const { position } = this;
    this.#values = 0;
    return () => this.#rewind(position);
  }

  refill(more: readonly string[]): void {
    this.line();
    this.#droppedColumns = this.#column() - 1;
    this.text = [this.text.slice(this.position), ...more].join('');
    this.#countedTo = 0;
    this.#rewind(0);
  }

  #rewind(position: number): void {
    this.position = position;
    this.#depth = 0;
    this.#nextBackslash = -1;
  }

  line(): number {
    if (this.position > this.#countedTo) {
      this.#line += countLines(this.text.slice(this.#countedTo, this.position));
      this.#countedTo = this.position;
    }
    return this.#line;
  }

  #column(): number {
    const lineBreak = this.position === 0 ? -1 : this.text.lastIndexOf('\n', this.position - 1);
    return this.position - lineBreak + (lineBreak < 0 ? this.#droppedColumns : 0);
  }

  error(reason: string): Error {
    return badRequest(`Cannot parse JSON at line ${this.line()}, column ${this.#column()}: ${reason}`);
  }

  expected(what: string): Error {
    const found = this.text.slice(this.position, this.position + 20);
    return this.error(`expected ${what}, but ${found ? `found ${JSON.stringify(found)}` : 'the text ends'}.`);
  }

  #needMore(): void {
    if (!this.isWhole) throw INCOMPLETE;
  }

  /** The code of the next character that is no space or comment, or END. */
  peek(): number {
    const { text } = this;
    for (; this.position < text.length; this.position++) {
      const code = text.charCodeAt(this.position);
      if (code === SLASH || code === HASH) this.#skipComment();
      else if (code > 0x20 && code < 0x7f) return code;
      else if (code !== 0x20 && code !== 0x0a && !OTHER_SPACE.test(text[this.position])) return code;
    }
    this.#needMore();
    return END;
  }

  /** Stops on the comment's last character. */
  #skipComment(): void {
    const { text, position } = this;
    const isBlock = text.startsWith('/*', position);
    if (!isBlock && text[position] === '/' && text[position + 1] !== '/') {
      if (position + 1 === text.length) this.#needMore();
      throw this.expected('a value');
    }
    const end = isBlock ? text.indexOf('*/', position + 2) : text.indexOf('\n', position);
    if (end < 0) this.#needMore();
    if (end < 0 && isBlock) throw this.error('the comment is never closed.');
    this.position = end < 0 ? text.length - 1 : end + Number(isBlock);
  }

  /** Steps into the object or array whose bracket is next. */
  open(): void {
    if (++this.#depth > limits.dataDepth) throw this.error(`values are nested more than ${limits.dataDepth} deep.`);
    this.position++;
  }

  /** Moves to the next member or element; when there is none, steps over the bracket `close`. */
  hasNext(close: number, isFirst: boolean): boolean {
    if (++this.#values > limits.values) throw this.error(`it has too many values ${limitNote('values')}.`);
    let code = this.peek();
    if (!isFirst && code !== COMMA && code !== close) {
      // Solr lets a comma be missing before a key, and before an element in brackets.
      const mayFollow = close === CLOSE_OBJECT ? /["'a-z]/i : /[[{]/;
      if (!mayFollow.test(this.text.charAt(this.position)))
        throw this.expected(`"," or "${String.fromCharCode(close)}"`);
    }
    for (; code === COMMA; code = this.peek()) this.position++;
    if (code !== close) return true;
    this.position++;
    this.#depth--;
    return false;
  }

  /** Reads a key and its colon. A right `guess` is returned itself, which spares copying and hashing the key. */
  key(guess?: string): string {
    const code = this.peek();
    let key = code === QUOTE || code === APOSTROPHE ? this.#string(code) : this.#bareWord('a key');
    if (key === guess) key = guess;
    const next = this.peek();
    if (next === COLON) this.position++;
    else if (next !== OPEN_OBJECT && next !== OPEN_ARRAY) throw this.expected('":"');
    return key;
  }

  value(keepsRepeats = false): Value {
    const code = this.peek();
    if (code === QUOTE || code === APOSTROPHE) return this.#string(code);
    if (code === OPEN_ARRAY) return this.array(() => this.value(keepsRepeats));
    if (code === OPEN_OBJECT) {
      const entries: [string, Value][] = [];
      this.open();
      while (this.hasNext(CLOSE_OBJECT, entries.length === 0)) entries.push([this.key(), this.value(keepsRepeats)]);
      return keepsRepeats ? new NamedList(entries) : new Map(entries);
    }
    if (code >= 0x2b && code <= 0x39) return this.#number();
    const word = this.#bareWord('a value');
    if (word === 'true' || word === 'false') return word === 'true';
    return word === 'null' ? null : word;
  }

  array<T>(readElement: () => T): T[] {
    const elements: T[] = [];
    this.open();
    while (this.hasNext(CLOSE_ARRAY, elements.length === 0)) elements.push(readElement());
    return elements;
  }

  #match(pattern: RegExp, what: string): RegExpExecArray {
    pattern.lastIndex = this.position;
    const match = pattern.exec(this.text);
    // A token this near the end may go on, as "1" does in "1e+5".
    if (Math.max(pattern.lastIndex, this.position) + 2 >= this.text.length) this.#needMore();
    if (!match) throw this.expected(what);
    this.position = pattern.lastIndex;
    return match;
  }

  #bareWord(what: string): string {
    return this.#match(BARE_WORD, what)[0];
  }

  #number(): Value {
    const match = this.#match(NUMBER, 'a value');
    const digits = match[0];
    if (match[1] !== undefined || match[2] !== undefined) return new Double(Number(digits));
    if (digits.length > LONGEST_INTEGER) throw this.error('the number has too many digits.');
    return digits.length < 16 ? Number(digits) || 0 : narrowInteger(BigInt(digits));
  }

  #string(quote: number): string {
    const { text } = this;
    const mark = quote === QUOTE ? '"' : "'";
    const start = this.position + 1;
    if (this.#nextBackslash < start) {
      const found = text.indexOf('\\', start);
      this.#nextBackslash = found < 0 ? text.length : found;
    }
    let end = text.indexOf(mark, start);
    const hasEscapes = end > this.#nextBackslash;
    while (hasEscapes && end >= 0 && this.#isEscaped(end)) end = text.indexOf(mark, end + 1);
    if (end < 0) {
      this.#needMore();
      throw this.error('the string that starts here is never closed.');
    }
    const value = hasEscapes ? this.#unescape(text.slice(start - 1, end + 1)) : text.slice(start, end);
    this.position = end + 1;
    return value;
  }

  #isEscaped(at: number): boolean {
    let before = at - 1;
    while (this.text.charCodeAt(before) === BACKSLASH) before--;
    return (at - before) % 2 === 0;
  }

  #unescape(literal: string): string {
    try {
      return JSON.parse(literal) as string;
    } catch {
      return literal.slice(1, -1).replace(/\\(u[\da-fA-F]{4}|.)/gs, (_, escape: string) => {
        if (escape.length > 1) return String.fromCharCode(parseInt(escape.slice(1), 16));
        if (escape === 'u') throw this.error('in this string, \\u must be followed by four hexadecimal digits.');
        return ESCAPES[escape] ?? escape;
      });
    }
  }
}
