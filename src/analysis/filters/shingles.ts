// Filters that join neighbouring tokens.
import { boundedInt } from '../arguments.ts';
import type { Factory, FactoryContext, TokenFilter } from '../components.ts';
import { createToken, type Token, type TokenStream } from '../token.ts';
import { ENGLISH_STOP_WORDS, WordSet, wordSetOf } from '../word-lists.ts';
import { tokensByPosition } from './graph.ts';

interface Slot {
  readonly token: Token;
  readonly isFiller: boolean;
}

/** The tokens, with at most `most` fillers in each hole. */
function fillHoles({ tokens, trailingPositions, endOffset }: TokenStream, filler: string, most: number): Slot[] {
  const slots: Slot[] = [];
  const fill = (count: number, next: Token): void => {
    for (let i = 0; i < Math.min(count, most); i++)
      slots.push({ token: { ...next, text: filler, end: next.start }, isFiller: true });
  };
  for (const token of tokens) {
    fill(token.positionIncrement - 1, token);
    slots.push({ token, isFiller: false });
  }
  fill(trailingPositions, createToken('', endOffset, endOffset));
  return slots;
}

function shingleFilter({ args }: FactoryContext): TokenFilter {
  const most = boundedInt(args, 'maxShingleSize', 2, 2);
  const least = boundedInt(args, 'minShingleSize', 2, 2, most);
  const hasUnigrams = args.bool('outputUnigrams', true);
  const fallsBackOnUnigrams = args.bool('outputUnigramsIfNoShingles', false);
  const separator = args.get('tokenSeparator', ' ');
  const filler = args.get('fillerToken', '_');
  return {
    apply(stream) {
      const slots = fillHoles(stream, filler, most - 1);
      const showsUnigrams = hasUnigrams || (fallsBackOnUnigrams && slots.length < least);
      const output: Token[] = [];
      slots.forEach(({ token: first }, index) => {
        let text = '';
        let isAllFiller = true;
        let positionIncrement = 1;
        for (let size = 1; size <= most && index + size <= slots.length; size++) {
          const { token, isFiller } = slots[index + size - 1];
          text = size === 1 ? token.text : text + separator + token.text;
          isAllFiller &&= isFiller;
          if (isAllFiller || (size === 1 ? !showsUnigrams : size < least)) continue;
          const positionLength = hasUnigrams ? size : Math.max(1, size - least + 1);
          const type = size === 1 ? first.type : 'shingle';
          output.push({
            ...first,
            text,
            end: Math.max(first.start, token.end),
            type,
            positionIncrement,
            positionLength,
          });
          positionIncrement = 0;
        }
      });
      stream.tokens = output;
    },
  };
}

/** Shingles of one size, along every path of a graph. */
function fixedShingleFilter({ args }: FactoryContext): TokenFilter {
  const size = boundedInt(args, 'shingleSize', 2, 2, 4);
  const separator = args.get('tokenSeparator', ' ');
  const filler = args.get('fillerToken', '_');
  return {
    apply(stream) {
      const leaving = tokensByPosition(stream.tokens);
      const positionCount = stream.tokens.reduce(
        (sum, token) => sum + token.positionIncrement,
        stream.trailingPositions,
      );
      const output: Token[] = [];
      for (const [position, firsts] of leaving) {
        for (const first of firsts) {
          let { positionIncrement } = first;
          const extend = (words: string[], node: number, end: number): void => {
            const following = leaving.get(node);
            if (words.length === size) {
              output.push({
                ...createToken(words.join(separator), first.start, Math.max(first.start, end), 'shingle'),
                positionIncrement,
              });
              positionIncrement = 0;
            } else if (following)
              for (const next of following) extend([...words, next.text], node + next.positionLength, next.end);
            else if (node < positionCount) extend([...words, filler], node + 1, end);
          };
          extend([first.text], position + first.positionLength, first.end);
        }
      }
      if (output.length > 0) output[0].positionIncrement ||= 1;
      stream.tokens = output;
    },
  };
}

/** Adds a pair wherever one of two neighbours is a common word. */
function commonGramsFilter(context: FactoryContext): TokenFilter {
  const common = wordSetOf(context, 'words') ?? new WordSet(ENGLISH_STOP_WORDS, context.args.bool('ignoreCase'));
  return {
    apply(stream) {
      stream.tokens = stream.tokens.flatMap((token, index, tokens) => {
        const next = tokens.at(index + 1);
        if (!next || !(common.has(token.text) || common.has(next.text))) return token;
        const pair = createToken(`${token.text}_${next.text}`, token.start, Math.max(token.start, next.end), 'gram');
        return [token, { ...pair, positionIncrement: 0, positionLength: 2, positionHistory: next.positionHistory }];
      });
    },
  };
}

/** Keeps the pairs, and only those words that start no pair and do not end the last one. */
function commonGramsQueryFilter(context: FactoryContext): TokenFilter {
  const pairs = commonGramsFilter(context);
  return {
    apply(stream) {
      pairs.apply(stream);
      stream.tokens = stream.tokens
        .filter((_, index, tokens) => tokens[index + 1 < tokens.length ? index + 1 : index - 1]?.type !== 'gram')
        .map((token) => (token.type === 'gram' ? { ...token, positionIncrement: 1, positionLength: 1 } : token));
    },
  };
}

function joinHyphenatedWords(stream: TokenStream): void {
  const output: Token[] = [];
  for (const token of stream.tokens) {
    const open = output.at(-1);
    if (open?.text.endsWith('-'))
      Object.assign(open, { text: open.text.slice(0, -1) + token.text, end: Math.max(open.start, token.end) });
    else output.push(token);
  }
  stream.tokens = output;
}

export const SHINGLE_FILTERS: readonly Factory<TokenFilter>[] = [
  {
    name: 'shingle',
    className: 'ShingleFilterFactory',
    stage: 'shingle.ShingleFilter',
    accepts: [
      'minShingleSize',
      'maxShingleSize',
      'outputUnigrams',
      'outputUnigramsIfNoShingles',
      'tokenSeparator',
      'fillerToken',
    ],
    create: shingleFilter,
  },
  {
    name: 'fixedShingle',
    className: 'FixedShingleFilterFactory',
    stage: 'shingle.FixedShingleFilter',
    accepts: ['shingleSize', 'tokenSeparator', 'fillerToken'],
    create: fixedShingleFilter,
  },
  {
    name: 'commonGrams',
    className: 'CommonGramsFilterFactory',
    stage: 'commongrams.CommonGramsFilter',
    accepts: ['words', 'format', 'ignoreCase'],
    create: commonGramsFilter,
  },
  {
    name: 'commonGramsQuery',
    className: 'CommonGramsQueryFilterFactory',
    stage: 'commongrams.CommonGramsQueryFilter',
    accepts: ['words', 'format', 'ignoreCase'],
    create: commonGramsQueryFilter,
  },
  {
    name: 'hyphenatedWords',
    className: 'HyphenatedWordsFilterFactory',
    stage: 'miscellaneous.HyphenatedWordsFilter',
    create: () => ({ apply: joinHyphenatedWords }),
  },
];
