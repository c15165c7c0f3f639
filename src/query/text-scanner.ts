import { badRequest, type SolrError } from '../base/errors.ts';

const EXCERPT_RADIUS = 60;
const SPACE = /\s*/y;
const IDENTIFIER = /[\p{L}_][\p{L}\p{M}\p{N}_$.:]*/uy;
const ESCAPES: Readonly<Record<string, string>> = { n: '\n', t: '\t', r: '\r', b: '\b', f: '\f' };

/** A 400 that shows where in `text` the problem lies. */
export function syntaxError(text: string, offset: number, problem: string): SolrError {
  const from = Math.max(0, offset - EXCERPT_RADIUS);
  const to = offset + EXCERPT_RADIUS;
  const excerpt = `${from > 0 ? '…' : ''}${text.slice(from, to)}${to < text.length ? '…' : ''}`;
  return badRequest(`Cannot parse '${excerpt}' at position ${offset + 1}: ${problem}`);
}

/** The character of a `\uXXXX` escape whose digits start at `offset`. */
export function unicodeEscape(text: string, offset: number): string {
  const digits = text.slice(offset, offset + 4);
  if (!/^[0-9a-f]{4}$/i.test(digits)) throw syntaxError(text, offset, '\\u needs four hexadecimal digits.');
  return String.fromCharCode(parseInt(digits, 16));
}

/** A cursor over the small languages of local params, functions and sorts. Every read skips white space first. */
export class TextScanner {
  constructor(
    readonly text: string,
    public offset: number = 0,
  ) {}

  /** The next character, or '' at the end. */
  peek(): string {
    SPACE.lastIndex = this.offset;
    if (SPACE.test(this.text)) this.offset = SPACE.lastIndex;
    return this.text.charAt(this.offset);
  }

  accept(literal: string): boolean {
    this.peek();
    if (!this.text.startsWith(literal, this.offset)) return false;
    this.offset += literal.length;
    return true;
  }

  expect(literal: string): void {
    if (!this.accept(literal)) throw this.error(`expected "${literal}".`);
  }

  /** Consumes what a sticky pattern matches here. */
  match(pattern: RegExp): string | undefined {
    this.peek();
    pattern.lastIndex = this.offset;
    const found = pattern.exec(this.text)?.[0];
    if (found !== undefined) this.offset += found.length;
    return found;
  }

  identifier(): string | undefined {
    return this.match(IDENTIFIER);
  }

  /** A string in single or double quotes, with Java's escapes. */
  quoted(): string | undefined {
    const quote = this.peek();
    if (quote !== '"' && quote !== "'") return undefined;
    const { text } = this;
    let value = '';
    for (let at = this.offset + 1; at < text.length; at++) {
      if (text[at] === quote) {
        this.offset = at + 1;
        return value;
      }
      if (text[at] !== '\\') value += text[at];
      else if (text[++at] === 'u') {
        value += unicodeEscape(text, at + 1);
        at += 4;
      } else value += ESCAPES[text[at]] ?? text[at];
    }
    throw this.error(`this ${quote} is never closed.`);
  }

  error(problem: string): SolrError {
    return syntaxError(this.text, this.offset, problem);
  }
}
