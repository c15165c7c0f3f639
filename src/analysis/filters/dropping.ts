// Filters that drop tokens.
import type { Params } from '../../base/params.ts';
import { boundedInt } from '../arguments.ts';
import { CodePoints } from '../code-points.ts';
import { expandingFilter, type Factory, type FactoryContext, keepingFilter, type TokenFilter } from '../components.ts';
import { readManaged } from '../managed-resources.ts';
import type { Token } from '../token.ts';
import { ENGLISH_STOP_WORDS, readLines, WordSet, wordSetOf } from '../word-lists.ts';

/** Leaves holes unless an old configset says otherwise. */
function dropUnless(args: Params, keeps: (token: Token) => boolean, isWordwise: boolean = true): TokenFilter {
  if (args.bool('enablePositionIncrements', true)) return keepingFilter(keeps, isWordwise);
  return expandingFilter((token, output) => {
    if (!keeps(token)) return;
    if (output.length === 0) token.positionIncrement ||= 1;
    output.push(token);
  });
}

const stopWordsOf = (context: FactoryContext): WordSet =>
  wordSetOf(context, 'words') ?? new WordSet(ENGLISH_STOP_WORDS, context.args.bool('ignoreCase'));

/** A stop word at the very end of the text may be the start of a longer word, so it stays, as a keyword. */
function suggestStopFilter(context: FactoryContext): TokenFilter {
  const words = stopWordsOf(context);
  return {
    apply(stream) {
      const last = stream.tokens.at(-1);
      const unfinished = last && last.end >= stream.endOffset && words.has(last.text) ? last : undefined;
      if (unfinished) unfinished.keyword = true;
      keepingFilter((token) => token === unfinished || !words.has(token.text)).apply(stream);
    },
  };
}

function lengthFilter(args: Params, lengthOf: (text: string) => number): TokenFilter {
  const least = boundedInt(args, 'min', undefined, 0);
  const most = boundedInt(args, 'max', undefined, least);
  return dropUnless(args, ({ text }) => lengthOf(text) >= least && lengthOf(text) <= most);
}

/** Ends the stream at the first token that is beyond a limit. Positions count from 1. */
function limitFilter(isBeyond: (token: Token, index: number, position: number) => boolean): TokenFilter {
  return {
    apply({ tokens }) {
      let position = 0;
      const first = tokens.findIndex((token, index) => isBeyond(token, index, (position += token.positionIncrement)));
      if (first >= 0) tokens.length = first;
    },
  };
}

function removeDuplicatesFilter(): TokenFilter {
  return {
    isWordwise: true,
    apply(stream) {
      const seen = new Set<string>();
      stream.tokens = stream.tokens.filter(({ text, positionIncrement }, index, tokens) => {
        if (positionIncrement > 0) {
          if (tokens[index + 1]?.positionIncrement !== 0) return true;
          seen.clear();
        }
        return seen.size < seen.add(text).size;
      });
    },
  };
}

/** Like Java's lenient date formats, it asks only that the token start with something shaped like the pattern. */
function dateRecognizerFilter({ args }: FactoryContext): TokenFilter {
  const locale = args.get('locale', 'en').replace('_', '-');
  const names = (part: 'month' | 'weekday'): string =>
    (['long', 'short'] as const)
      .flatMap((width) =>
        Array.from({ length: 12 }, (_, month) => new Date(2001, month, 1).toLocaleString(locale, { [part]: width })),
      )
      .join('|');
  const literal = (text: string): string => text.replace(/[^\w\s]/g, '\\$&');
  const shape = args
    .get('datePattern', 'MMM d, y')
    .replace(/'([^']*)'|([a-zA-Z])\2*|./g, (field, quoted?: string, letter?: string) => {
      if (letter === undefined) return literal(quoted === '' ? "'" : (quoted ?? field));
      if (letter === 'E' || field.startsWith('MMM')) return `(?:${names(letter === 'E' ? 'weekday' : 'month')})`;
      return 'GazZX'.includes(letter) ? '[-+:\\w]+' : '\\s*-?\\d+';
    });
  const date = new RegExp(`^${shape}`, 'i');
  return keepingFilter(({ text }) => date.test(text));
}

export const DROPPING_FILTERS: readonly Factory<TokenFilter>[] = [
  {
    name: 'stop',
    className: 'StopFilterFactory',
    stage: 'core.StopFilter',
    accepts: ['words', 'format', 'ignoreCase', 'enablePositionIncrements'],
    create(context) {
      const words = stopWordsOf(context);
      return dropUnless(context.args, ({ text }) => !words.has(text));
    },
  },
  {
    name: 'suggestStop',
    className: 'SuggestStopFilterFactory',
    stage: 'org.apache.lucene.search.suggest.analyzing.SuggestStopFilter',
    accepts: ['words', 'format', 'ignoreCase'],
    create: suggestStopFilter,
  },
  {
    name: 'managedStop',
    className: 'ManagedStopFilterFactory',
    stage: 'core.StopFilter',
    accepts: ['managed'],
    create(context) {
      const { words, ignoreCase } = readManaged(context, 'stopwords');
      const stopWords = new WordSet(words, ignoreCase);
      return keepingFilter(({ text }) => !stopWords.has(text));
    },
  },
  {
    name: 'keepWord',
    className: 'KeepWordFilterFactory',
    stage: 'miscellaneous.KeepWordFilter',
    accepts: ['words', 'format', 'ignoreCase', 'enablePositionIncrements'],
    create(context) {
      const words = wordSetOf(context, 'words');
      return dropUnless(context.args, ({ text }) => words?.has(text) ?? true);
    },
  },
  {
    name: 'length',
    className: 'LengthFilterFactory',
    stage: 'miscellaneous.LengthFilter',
    accepts: ['min', 'max', 'enablePositionIncrements'],
    create: ({ args }) => lengthFilter(args, (text) => text.length),
  },
  {
    name: 'codepointCount',
    className: 'CodepointCountFilterFactory',
    stage: 'miscellaneous.CodepointCountFilter',
    accepts: ['min', 'max'],
    create: ({ args }) => lengthFilter(args, (text) => new CodePoints(text).length),
  },
  {
    name: 'type',
    className: 'TypeTokenFilterFactory',
    stage: 'core.TypeTokenFilter',
    accepts: ['types', 'useWhitelist', 'enablePositionIncrements'],
    create({ args, resources }) {
      const types = new Set(readLines(resources, args.required('types')));
      const keepsListed = args.bool('useWhitelist', false);
      return dropUnless(args, ({ type }) => types.has(type) === keepsListed, false);
    },
  },
  {
    name: 'dropIfFlagged',
    className: 'DropIfFlaggedFilterFactory',
    stage: 'miscellaneous.DropIfFlaggedFilter',
    accepts: ['dropFlags'],
    create({ args }) {
      const dropped = args.int('dropFlags', 2);
      return keepingFilter(({ flags }) => (flags & dropped) !== dropped, false);
    },
  },
  {
    name: 'dateRecognizer',
    className: 'DateRecognizerFilterFactory',
    stage: 'miscellaneous.DateRecognizerFilter',
    accepts: ['datePattern', 'locale'],
    create: dateRecognizerFilter,
  },
  {
    name: 'removeDuplicates',
    className: 'RemoveDuplicatesTokenFilterFactory',
    stage: 'miscellaneous.RemoveDuplicatesTokenFilter',
    create: removeDuplicatesFilter,
  },
  {
    name: 'limitTokenCount',
    className: 'LimitTokenCountFilterFactory',
    stage: 'miscellaneous.LimitTokenCountFilter',
    accepts: ['maxTokenCount', 'consumeAllTokens'],
    create({ args }) {
      const most = boundedInt(args, 'maxTokenCount', undefined, 1);
      return limitFilter((_token, index) => index >= most);
    },
  },
  {
    name: 'limitTokenOffset',
    className: 'LimitTokenOffsetFilterFactory',
    stage: 'miscellaneous.LimitTokenOffsetFilter',
    accepts: ['maxStartOffset', 'consumeAllTokens'],
    create({ args }) {
      const most = boundedInt(args, 'maxStartOffset', undefined, 0);
      return limitFilter(({ start }) => start > most);
    },
  },
  {
    name: 'limitTokenPosition',
    className: 'LimitTokenPositionFilterFactory',
    stage: 'miscellaneous.LimitTokenPositionFilter',
    accepts: ['maxTokenPosition', 'consumeAllTokens'],
    create({ args }) {
      const most = boundedInt(args, 'maxTokenPosition', undefined, 1);
      return limitFilter((_token, _index, position) => position > most);
    },
  },
];
