import { badRequest, UnsupportedError } from '../../base/errors.ts';
import { escapeCharacter } from '../../base/java-regex-syntax.ts';
import { JavaPattern } from '../../base/java-regex.ts';
import type { Params } from '../../base/params.ts';
import { boundedInt } from '../arguments.ts';
import type { Tokenizer } from '../components.ts';
import { createToken, streamOf } from '../token.ts';
import { Lexer } from './lexer.ts';
import { type Scan, spanTokenizer } from './spans.ts';

/** Writes the stretches between `separators`, given as start and end pairs, leaving out empty ones. */
function writeGaps(separators: ArrayLike<number>, textLength: number, spans: Int32Array): number {
  let written = 0;
  for (let i = 0, start = 0; i <= separators.length; start = separators[i + 1], i += 2) {
    const end = i < separators.length ? separators[i] : textLength;
    if (end === start) continue;
    spans[written++] = start;
    spans[written++] = end;
  }
  return written >> 1;
}

export function patternTokenizer(args: Params): Tokenizer {
  const pattern = new JavaPattern(args.required('pattern'));
  const group = boundedInt(args, 'group', -1, -1, pattern.groupCount);
  if (group < 0) {
    const separators = (text: string): number[] =>
      pattern.findAll(text).flatMap((match) => [match.index, match.index + match[0].length]);
    return spanTokenizer((text, spans) => writeGaps(separators(text), text.length, spans));
  }
  return {
    tokenize(text) {
      const spans = pattern.findSpans(text).map((groups) => groups[group] ?? [0, 0]);
      const tokens = spans
        .filter(([start, end]) => start < end)
        .map(([start, end]) => createToken(text.slice(start, end), start, end));
      return streamOf(tokens, text.length);
    },
  };
}

const LUCENE_PIECE = /\[(\^?)((?:\\.|[^\\])(?:\\.|[^\\\]])*)\]|"([^"]*)"|\{\d+(?:,\d*)?\}|\\.|./gsu;

const literal = (piece: string): string =>
  /^\\[dsw]$/i.test(piece) ? piece : escapeCharacter(piece.replace(/^\\(?=.)/s, ''));

/** Rewrites Lucene's own syntax for regular expressions as a Lexer's rule. */
function ruleOf(pattern: string): string {
  return pattern.replace(LUCENE_PIECE, (piece, negation?: string, members?: string, quoted?: string) => {
    if (members !== undefined) {
      const range = (_: string, first: string, last?: string): string =>
        literal(first) + (last ? `-${literal(last)}` : '');
      return `[${negation}${members.replace(/(\\?.)(?:-(\\?.))?/gsu, range)}]`;
    }
    if (quoted !== undefined) return `(${Array.from(quoted, escapeCharacter).join('')})`;
    if (piece === '@') return '(.*)';
    if (piece === '#') return '[]';
    if ('&~<['.includes(piece)) {
      const message = `Cannot read "${piece}" in the pattern "${pattern}". Write \\${piece} for the character.`;
      throw piece === '[' ? badRequest(message) : new UnsupportedError(message);
    }
    return /^(?:[.|()*+?]|\{.+)$/.test(piece) ? piece : literal(piece);
  });
}

/** The longest matches of a pattern in Lucene's syntax. */
export function simplePatternMatches(args: Params): Scan {
  const lexer = new Lexer([ruleOf(args.required('pattern'))]);
  return (text, spans) => lexer.scan(text, spans, text.length);
}

export function simplePatternGaps(args: Params): Scan {
  const matches = simplePatternMatches(args);
  return (text, spans) => writeGaps(spans.slice(0, 2 * matches(text, spans)), text.length, spans);
}
