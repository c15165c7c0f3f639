import type { Factory, FactoryContext, TokenFilter } from '../components.ts';
import { createToken, type Token } from '../token.ts';
import { readLines, wordSetOf } from '../word-lists.ts';
import { type Piece, piecesOf } from './pieces.ts';
import { ALPHA, DIGIT, Splitter } from './splitter.ts';

interface WordDelimiter {
  readonly keepsOriginal: boolean;
  /** Undefined for a token that stays as it is; `isBlank` for one that has nothing but delimiters. */
  split(token: Token): { pieces: Piece[]; isBlank: boolean } | undefined;
}

function readSettings(context: FactoryContext): WordDelimiter {
  const { args, resources } = context;
  const isOn = (name: string, fallback: number): boolean => args.int(name, fallback) !== 0;
  const kinds = (words: string, numbers: string, fallback: number): number =>
    (isOn(words, fallback) ? ALPHA : 0) | (isOn(numbers, fallback) ? DIGIT : 0);
  const splitter = new Splitter({
    atCaseChange: isOn('splitOnCaseChange', 1),
    atNumerics: isOn('splitOnNumerics', 1),
    dropsPossessive: isOn('stemEnglishPossessive', 1),
    typeLines: readLines(resources, args.get('types', '')),
  });
  const rules = {
    generated: kinds('generateWordParts', 'generateNumberParts', 1),
    joined: kinds('catenateWords', 'catenateNumbers', 0),
    joinsAll: isOn('catenateAll', 0),
  };
  const protectedWords = wordSetOf(context, 'protected');
  const skipsKeywords = isOn('ignoreKeywords', 0);
  return {
    keepsOriginal: isOn('preserveOriginal', 0),
    split({ text, keyword }) {
      if ((skipsKeywords && keyword) || protectedWords?.has(text)) return undefined;
      const parts = splitter.split(text);
      if (parts.length === 1 && parts[0].end - parts[0].start === text.length) return undefined;
      return { pieces: piecesOf(text, parts, rules), isBlank: parts.length === 0 };
    },
  };
}

/** False after a synonym or a char filter, when the token's text no longer lines up with the original. */
const hasOwnOffsets = ({ text, start, end }: Token): boolean => end - start === text.length;

function graphFilter(context: FactoryContext): TokenFilter {
  const { keepsOriginal, split } = readSettings(context);
  const adjustsOffsets = context.args.bool('adjustOffsets', true);
  return {
    apply(stream) {
      const output: Token[] = [];
      let pending = 0;
      let lastStart = 0;
      for (const token of stream.tokens) {
        pending += token.positionIncrement;
        const result = split(token);
        if (!result || (result.isBlank && keepsOriginal)) {
          token.positionIncrement = pending;
          pending = 0;
          output.push(token);
          continue;
        }
        const pieces: Omit<Piece, 'isJoined' | 'followsRun'>[] = result.pieces.sort(
          (a, b) => a.start - b.start || b.end - a.end,
        );
        if (keepsOriginal) {
          const to = pieces.reduce((last, piece) => Math.max(last, piece.to), 1);
          pieces.unshift({ text: token.text, start: 0, end: token.text.length, from: 0, to });
        }
        const isAdjusted = adjustsOffsets && hasOwnOffsets(token);
        let node = 0;
        for (const { text, start, end, from, to } of pieces) {
          lastStart = Math.max(lastStart, token.start + (isAdjusted ? start : 0));
          const endOffset = Math.max(lastStart, isAdjusted ? token.start + end : token.end);
          output.push({
            ...token,
            text,
            start: lastStart,
            end: endOffset,
            positionIncrement: pending + from - node,
            positionLength: to - from,
          });
          pending = 0;
          node = from;
        }
      }
      stream.tokens = output;
    },
  };
}

/** The older filter, which stacks a joined piece on one of its parts instead of making a graph. */
function stackingFilter(context: FactoryContext): TokenFilter {
  const { keepsOriginal, split } = readSettings(context);
  return {
    apply(stream) {
      const output: Token[] = [];
      let pending = 0;
      for (const token of stream.tokens) {
        pending += token.positionIncrement;
        const result = split(token);
        if (!result || keepsOriginal) {
          output.push({ ...token, positionIncrement: pending });
          pending = 0;
        } else if (result.isBlank && token.positionIncrement === 1 && output.length > 0) pending--;
        if (!result) continue;
        const isAdjusted = hasOwnOffsets(token);
        const isLonePart = result.pieces.length === 1 && !result.pieces[0].isJoined;
        const made = result.pieces.map(({ text, start, end, isJoined, followsRun }, index): Token => {
          const isStacked = index === 0 ? keepsOriginal : isJoined && !followsRun;
          const positionIncrement = isStacked ? 0 : Math.max(1, pending);
          pending = 0;
          const startOffset =
            isAdjusted || (isLonePart && token.start + start <= token.end) ? token.start + start : token.start;
          const piece = createToken(text, startOffset, isAdjusted ? token.start + end : token.end, token.type);
          return { ...piece, positionIncrement, positionHistory: token.positionHistory };
        });
        for (const piece of made.sort((a, b) => a.start - b.start || b.positionIncrement - a.positionIncrement))
          output.push(piece);
      }
      if (output.length > 0) output[0].positionIncrement ||= 1;
      stream.tokens = output;
    },
  };
}

const ATTRIBUTES: readonly string[] = [
  'generateWordParts',
  'generateNumberParts',
  'catenateWords',
  'catenateNumbers',
  'catenateAll',
  'splitOnCaseChange',
  'splitOnNumerics',
  'preserveOriginal',
  'stemEnglishPossessive',
  'protected',
  'types',
];

export const WORD_DELIMITER_FILTERS: readonly Factory<TokenFilter>[] = [
  {
    name: 'wordDelimiterGraph',
    className: 'WordDelimiterGraphFilterFactory',
    stage: 'miscellaneous.WordDelimiterGraphFilter',
    accepts: [...ATTRIBUTES, 'ignoreKeywords', 'adjustOffsets'],
    create: graphFilter,
  },
  {
    name: 'wordDelimiter',
    className: 'WordDelimiterFilterFactory',
    stage: 'miscellaneous.WordDelimiterFilter',
    accepts: ATTRIBUTES,
    create: stackingFilter,
  },
];
