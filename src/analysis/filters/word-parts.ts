// Filters that stack parts of a token, or other forms of it, at its position.
import { JavaPattern } from '../../base/java-regex.ts';
import { lazy } from '../../base/package.ts';
import { Params } from '../../base/params.ts';
import { boundedInt } from '../arguments.ts';
import { CodePoints } from '../code-points.ts';
import { expandingFilter, type Factory, type FactoryContext, type TokenFilter } from '../components.ts';
import { allGrams, edgeGrams, type Grams } from '../grams.ts';
import { stackedToken, type Token } from '../token.ts';
import { splitList, wordSetOf } from '../word-lists.ts';
import { readHyphenator } from './hyphenation.ts';

/** Replaces each token with the texts that `partsOf` gives. None leaves a hole. */
function partsFilter(partsOf: (text: string) => readonly string[]): TokenFilter {
  return {
    isWordwise: true,
    apply(stream) {
      const output: Token[] = [];
      let positionIncrement = 0;
      for (const token of stream.tokens) {
        positionIncrement += token.positionIncrement;
        for (const text of partsOf(token.text)) {
          output.push({ ...token, text, positionIncrement });
          positionIncrement = 0;
        }
      }
      stream.tokens = output;
      stream.trailingPositions += positionIncrement;
    },
  };
}

function gramFilter(grams: Grams, args: Params): TokenFilter {
  const keepsOriginal = args.bool('preserveOriginal', false);
  return partsFilter((text) => {
    const points = new CodePoints(text);
    const parts: string[] = [];
    grams.each(points.length, (from, to) => parts.push(points.slice(from, to)));
    if (keepsOriginal && (points.length < grams.least || points.length > grams.most)) parts.push(text);
    return parts;
  });
}

function captureGroupFilter({ args }: FactoryContext): TokenFilter {
  const pattern = new JavaPattern(args.required('pattern'));
  const keepsOriginal = args.bool('preserve_original', true);
  return partsFilter((text) => {
    const captures = pattern
      .findSpans(text)
      .flatMap((groups) => groups.slice(1).map((span) => (span ? text.slice(...span) : '')))
      .filter((capture) => capture !== '' && !(keepsOriginal && capture === text));
    return keepsOriginal || captures.length === 0 ? [text, ...captures] : captures;
  });
}

/** Follows each long word with its parts. `candidates` gives, for each place where parts start, those parts. */
function compoundFilter(
  args: Params,
  candidates: (word: string, least: number, most: number) => string[][],
): TokenFilter {
  const shortestWord = boundedInt(args, 'minWordSize', 5, 0);
  const least = boundedInt(args, 'minSubwordSize', 2, 0);
  const most = boundedInt(args, 'maxSubwordSize', 15, 0);
  const onlyLongest = args.bool('onlyLongestMatch', false);
  return partsFilter((word) =>
    word.length < shortestWord
      ? [word]
      : [
          word,
          ...candidates(word, least, most).flatMap((parts) =>
            onlyLongest ? parts.toSorted((a, b) => b.length - a.length).slice(0, 1) : parts,
          ),
        ],
  );
}

function dictionaryCompoundFilter(context: FactoryContext): TokenFilter {
  context.args.required('dictionary');
  const dictionary = wordSetOf(context, 'dictionary');
  return compoundFilter(context.args.withDefaults(Params.of({ onlyLongestMatch: 'true' })), (word, least, most) =>
    Array.from({ length: word.length }, (_, start) => {
      const parts: string[] = [];
      for (let end = start + least; end <= Math.min(word.length, start + most); end++) {
        if (dictionary?.has(word.slice(start, end))) parts.push(word.slice(start, end));
      }
      return parts;
    }),
  );
}

function hyphenationCompoundFilter(context: FactoryContext): TokenFilter {
  const { args, resources } = context;
  const bytes = Buffer.from(resources.bytes(args.required('hyphenator')));
  const encoding = args.get('encoding') ?? /encoding=["']([\w-]+)/.exec(bytes.toString('latin1', 0, 100))?.[1];
  const hyphenator = lazy(() => readHyphenator(new TextDecoder(encoding).decode(bytes)));
  const dictionary = wordSetOf(context, 'dictionary');
  const [noSubMatches, noOverlaps] = [args.bool('noSubMatches', false), args.bool('noOverlappingMatches', false)];
  const takesAll = !noSubMatches && !noOverlaps && !args.bool('onlyLongestMatch', false);
  // A part may end in a linking letter, as German's "s", that the dictionary lacks.
  const listed = (part: string): string | undefined =>
    [part, part.slice(0, -1)].find((spelling) => dictionary?.has(spelling) ?? true);
  return compoundFilter(args, (word, least, most) => {
    if (dictionary && !takesAll && listed(word) !== undefined) return [];
    let coveredUntil = 0;
    return hyphenator()(word).map((start, index, breaks) => {
      const parts: string[] = [];
      if (noOverlaps && start < coveredUntil) return parts;
      for (const end of breaks.slice(index + 1).reverse()) {
        if (end - start < least || (noSubMatches && end <= coveredUntil)) break;
        const part = end - start <= most && end - start < word.length ? listed(word.slice(start, end)) : undefined;
        if (part === undefined) continue;
        parts.push(part);
        coveredUntil = end;
        if (!takesAll) break;
      }
      return parts;
    });
  });
}

function typeAsSynonymFilter({ args }: FactoryContext): TokenFilter {
  const prefix = args.get('prefix', '');
  const ignored = new Set(splitList(args.get('ignore', '')));
  const flagMask = args.int('synFlagsMask', -1);
  return expandingFilter((token, output) => {
    output.push(token);
    if (!ignored.has(token.type))
      output.push({ ...stackedToken(token, prefix + token.type), flags: token.flags & flagMask });
  });
}

const COMPOUND_ATTRIBUTES: readonly string[] = [
  'dictionary',
  'minWordSize',
  'minSubwordSize',
  'maxSubwordSize',
  'onlyLongestMatch',
];

export const WORD_PART_FILTERS: readonly Factory<TokenFilter>[] = [
  {
    name: 'nGram',
    className: 'NGramFilterFactory',
    stage: 'ngram.NGramTokenFilter',
    accepts: ['minGramSize', 'maxGramSize', 'preserveOriginal'],
    create: ({ args }) => gramFilter(allGrams(args), args),
  },
  {
    name: 'edgeNGram',
    className: 'EdgeNGramFilterFactory',
    stage: 'ngram.EdgeNGramTokenFilter',
    accepts: ['minGramSize', 'maxGramSize', 'preserveOriginal', 'side'],
    create: ({ args }) => gramFilter(edgeGrams(args), args),
  },
  {
    name: 'patternCaptureGroup',
    className: 'PatternCaptureGroupFilterFactory',
    stage: 'pattern.PatternCaptureGroupTokenFilter',
    accepts: ['pattern', 'preserve_original'],
    create: captureGroupFilter,
  },
  {
    name: 'dictionaryCompoundWord',
    className: 'DictionaryCompoundWordTokenFilterFactory',
    stage: 'compound.DictionaryCompoundWordTokenFilter',
    accepts: COMPOUND_ATTRIBUTES,
    create: dictionaryCompoundFilter,
  },
  {
    name: 'hyphenationCompoundWord',
    className: 'HyphenationCompoundWordTokenFilterFactory',
    stage: 'compound.HyphenationCompoundWordTokenFilter',
    accepts: [...COMPOUND_ATTRIBUTES, 'hyphenator', 'encoding', 'noSubMatches', 'noOverlappingMatches'],
    create: hyphenationCompoundFilter,
  },
  {
    name: 'typeAsSynonym',
    className: 'TypeAsSynonymFilterFactory',
    stage: 'miscellaneous.TypeAsSynonymFilter',
    accepts: ['prefix', 'ignore', 'synFlagsMask'],
    create: typeAsSynonymFilter,
  },
];
