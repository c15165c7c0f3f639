// The tokens of the standard query syntax.
import { syntaxError, unicodeEscape } from '../text-scanner.ts';

export type TokenKind =
  | 'AND'
  | 'OR'
  | 'NOT'
  | '+'
  | '-'
  | '('
  | ')'
  | ':'
  | '*'
  | 'filter('
  | 'word'
  | 'operatorAsWord'
  | 'prefix'
  | 'wildcard'
  | 'regexp'
  | 'quoted'
  | 'slop'
  | 'boost'
  | 'range'
  | 'localParams'
  | 'end';

export interface SyntaxToken {
  readonly kind: TokenKind;
  /** As written, with its escapes and delimiters. */
  readonly image: string;
  readonly offset: number;
}

const WORD = /(?:[^ \t\n\r\u3000():^[\]"{}~\\]|\\[^])+/y;
const QUOTED = /"(?:[^"\\]|\\[^])*"/y;
const SINGLE_QUOTED = /'(?:[^'\\]|\\[^])*'/y;
const REGEXP = /\/(?:\\\/|[^/])+\//y;
const SLOP = /~(?:\d+(?:\.\d+)?)?/y;
const BOOST = /\^=?-?\d+(?:\.\d+)?/y;
const AFTER_LOCAL_PARAMS = /[^) \t\n{^]*/y;
const RANGE_BOUND = String.raw`("(?:[^"\\]|\\[^])+"|[^ \t\n\r\]}][^ \]}]*)`;
/** Captures the two bounds. */
export const RANGE = new RegExp(String.raw`[[{]\s*${RANGE_BOUND} \s*TO \s*${RANGE_BOUND}\s*[\]}]`, 'y');

const KEYWORDS: ReadonlyMap<string, TokenKind> = new Map([
  ['AND', 'AND'],
  ['&&', 'AND'],
  ['OR', 'OR'],
  ['||', 'OR'],
  ['NOT', 'NOT'],
  ['*', '*'],
]);

function isSpace(char: string): boolean {
  return char === ' ' || char === '\t' || char === '\n' || char === '\r' || char === '\u3000';
}

function endOfMatch(pattern: RegExp, text: string, offset: number, problem: string): number {
  pattern.lastIndex = offset;
  if (!pattern.test(text)) throw syntaxError(text, offset, problem);
  return pattern.lastIndex;
}

function endOfComment(text: string, offset: number): number {
  let at = offset;
  let depth = 0;
  do {
    const change = text.startsWith('/*', at) ? 1 : text.startsWith('*/', at) ? -1 : 0;
    depth += change;
    at += change === 0 ? 1 : 2;
  } while (depth > 0 && at < text.length);
  return at;
}

function endOfLocalParams(text: string, offset: number): number {
  let at = offset;
  while (text.startsWith('{!', at)) {
    while (text[at] !== '}') {
      if (at >= text.length) throw syntaxError(text, offset, 'these local parameters have no closing "}".');
      const pattern = text[at - 1] !== '=' ? undefined : { '"': QUOTED, "'": SINGLE_QUOTED }[text[at]];
      at = pattern ? endOfMatch(pattern, text, at, 'this quote is never closed.') : at + 1;
    }
    at++;
  }
  return endOfMatch(AFTER_LOCAL_PARAMS, text, at, '');
}

function kindOfWord(image: string): TokenKind {
  const keyword = KEYWORDS.get(image);
  if (keyword) return keyword;
  for (let at = 0; at < image.length; at++) {
    if (image[at] === '\\') at++;
    else if (image[at] === '?') return 'wildcard';
    else if (image[at] === '*') return at === image.length - 1 ? 'prefix' : 'wildcard';
  }
  return 'word';
}

function tokenAt(text: string, offset: number): SyntaxToken {
  const until = (kind: TokenKind, end: number): SyntaxToken => ({ kind, image: text.slice(offset, end), offset });
  const matching = (kind: TokenKind, pattern: RegExp, problem: string): SyntaxToken =>
    until(kind, endOfMatch(pattern, text, offset, problem));
  const char = text[offset];
  switch (char) {
    case '+':
    case '-':
    case '!':
      return until(isSpace(text[offset + 1]) ? 'operatorAsWord' : char === '!' ? 'NOT' : char, offset + 1);
    case '(':
    case ')':
    case ':':
      return until(char, offset + 1);
    case '"':
      return matching('quoted', QUOTED, 'this quote is never closed.');
    case '/':
      return matching('regexp', REGEXP, 'this regular expression has no closing "/". Write \\/ for a slash.');
    case '~':
      return matching('slop', SLOP, '');
    case '^':
      return matching('boost', BOOST, '"^" must be followed by a number.');
    case '{':
    case '[':
      if (text.startsWith('{!', offset)) return until('localParams', endOfLocalParams(text, offset));
      return matching('range', RANGE, 'a range is written as [low TO high], with { or } for an end that is left out.');
    default: {
      if (text.startsWith('filter(', offset)) return until('filter(', offset + 'filter('.length);
      const end = endOfMatch(WORD, text, offset, `unexpected "${char}". Write \\${char} to search for it.`);
      const image = text.slice(offset, end);
      return { kind: kindOfWord(image), image, offset };
    }
  }
}

/** The last token is always `end`. */
export function tokenize(text: string): SyntaxToken[] {
  const tokens: SyntaxToken[] = [];
  for (let at = 0; at < text.length;) {
    if (isSpace(text[at])) at++;
    else if (text.startsWith('/*', at)) at = endOfComment(text, at);
    else {
      const token = tokenAt(text, at);
      tokens.push(token);
      at += token.image.length;
    }
  }
  tokens.push({ kind: 'end', image: '', offset: text.length });
  return tokens;
}

export function removeEscapes(image: string): string {
  if (!image.includes('\\')) return image;
  return image.replace(/\\(?:u[^]{0,4}|([^]?))/g, (_, char: string | undefined, at: number) => {
    if (char === '') throw syntaxError(image, at, 'a term cannot end with a backslash.');
    return char ?? unicodeEscape(image, at + 2);
  });
}
