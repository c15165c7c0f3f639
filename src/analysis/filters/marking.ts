// Filters that mark tokens for later filters, or that shield tokens from them.
import { badRequest } from '../../base/errors.ts';
import { JavaPattern } from '../../base/java-regex.ts';
import { lazy } from '../../base/package.ts';
import { boundedInt, prefixedAttributes } from '../arguments.ts';
import {
  expandingFilter,
  type Factory,
  type FactoryContext,
  type TokenFilter,
  tokenwiseFilter,
} from '../components.ts';
import { lowerCase } from '../letter-case.ts';
import { stackedToken, streamOf, type Token } from '../token.ts';
import { readLines, splitList, wordSetOf } from '../word-lists.ts';

function keywordMarkerFilter(context: FactoryContext): TokenFilter {
  const words = wordSetOf(context, 'protected');
  const source = context.args.get('pattern');
  const pattern =
    source === undefined ? undefined : new JavaPattern(source, context.args.bool('ignoreCase') ? 'iu' : '');
  return tokenwiseFilter((token) => {
    if (words?.has(token.text) || pattern?.matches(token.text)) token.keyword = true;
  }, true);
}

function stemmerOverrideFilter({ args, resources }: FactoryContext): TokenFilter {
  const keyOf = args.bool('ignoreCase', false) ? lowerCase : (word: string): string => word;
  const lines = readLines(resources, args.get('dictionary', ''));
  const faulty = lines.find((line) => !line.includes('\t'));
  if (faulty !== undefined) throw badRequest(`The line "${faulty}" needs a tab between the word and its stem.`);
  // Of two lines for one word, the first wins.
  const stems = lazy(
    () =>
      new Map(
        lines
          .toReversed()
          .map((line) => [keyOf(line.slice(0, line.indexOf('\t'))), line.slice(line.indexOf('\t') + 1)]),
      ),
  );
  return tokenwiseFilter((token) => {
    const stem = token.keyword ? undefined : stems().get(keyOf(token.text));
    if (stem === undefined) return;
    token.text = stem;
    token.keyword = true;
  }, true);
}

function patternTypingFilter({ args, resources }: FactoryContext): TokenFilter {
  const rules = readLines(resources, args.required('patternFile')).map((line) => {
    const rule = /^(\d+) (.*?) ::: (.*)$/.exec(line);
    if (!rule) throw badRequest(`Invalid rule [${line}]: write FLAGS PATTERN ::: TYPE.`);
    const pattern = new JavaPattern(rule[2]);
    return { flags: Number(rule[1]), pattern, type: pattern.replacer(rule[3]) };
  });
  return tokenwiseFilter((token) => {
    const rule = rules.find(({ pattern }) => pattern.findAll(token.text).length > 0);
    if (!rule) return;
    token.type = rule.pattern.replace(token.text, rule.type, 1);
    token.flags = rule.flags;
  });
}

/** Runs the wrapped filters over each stretch of tokens that are not protected. */
function protectedTermFilter(context: FactoryContext): TokenFilter {
  const { args, nested } = context;
  args.required('protected');
  const words = wordSetOf(context, 'protected');
  // A filter that is wrapped twice is told apart by a suffix, as in `synonymGraph-1`.
  const filters = splitList(args.get('wrappedFilters', '')).map((label) =>
    nested.filter({ ...prefixedAttributes(args, `${label}.`), name: label.split('-')[0] }),
  );
  return {
    isWordwise: filters.every((filter) => filter.isWordwise),
    apply(stream) {
      const output: Token[] = [];
      let stretch: Token[] = [];
      const filterStretch = (): number => {
        if (stretch.length === 0) return 0;
        const inner = streamOf(stretch, stretch[stretch.length - 1].end);
        for (const filter of filters) filter.apply(inner);
        for (const token of inner.tokens) output.push(token);
        stretch = [];
        return inner.trailingPositions;
      };
      for (const token of stream.tokens) {
        if (words?.has(token.text)) {
          token.positionIncrement += filterStretch();
          output.push(token);
        } else stretch.push(token);
      }
      stream.trailingPositions += filterStretch();
      stream.tokens = output;
    },
  };
}

function fixOffsets({ tokens }: { tokens: Token[] }): void {
  let lastStart = 0;
  for (const token of tokens) {
    lastStart = token.start = Math.max(token.start, lastStart);
    token.end = Math.max(token.end, lastStart);
  }
}

export const MARKING_FILTERS: readonly Factory<TokenFilter>[] = [
  {
    name: 'keywordMarker',
    className: 'KeywordMarkerFilterFactory',
    stage: 'miscellaneous.SetKeywordMarkerFilter',
    accepts: ['protected', 'pattern', 'ignoreCase'],
    create: keywordMarkerFilter,
  },
  {
    name: 'keywordRepeat',
    className: 'KeywordRepeatFilterFactory',
    stage: 'miscellaneous.KeywordRepeatFilter',
    create: () =>
      expandingFilter(
        (token, output) =>
          output.push({ ...token, keyword: true }, { ...stackedToken(token, token.text), keyword: false }),
        true,
      ),
  },
  {
    name: 'stemmerOverride',
    className: 'StemmerOverrideFilterFactory',
    stage: 'miscellaneous.StemmerOverrideFilter',
    accepts: ['dictionary', 'ignoreCase'],
    create: stemmerOverrideFilter,
  },
  {
    name: 'patternTyping',
    className: 'PatternTypingFilterFactory',
    stage: 'pattern.PatternTypingFilter',
    accepts: ['patternFile'],
    create: patternTypingFilter,
  },
  {
    name: 'protectedTerm',
    className: 'ProtectedTermFilterFactory',
    stage: 'miscellaneous.ProtectedTermFilter',
    accepts: ['*'],
    create: protectedTermFilter,
  },
  {
    name: 'fixBrokenOffsets',
    className: 'FixBrokenOffsetsFilterFactory',
    stage: 'miscellaneous.FixBrokenOffsetsFilter',
    create: () => ({ apply: fixOffsets }),
  },
  {
    name: 'position',
    className: 'PositionFilterFactory',
    stage: 'position.PositionFilter',
    accepts: ['positionIncrement'],
    create({ args }) {
      const increment = boundedInt(args, 'positionIncrement', 0, 0);
      return {
        apply({ tokens }) {
          for (const token of tokens.slice(1)) token.positionIncrement = increment;
        },
      };
    },
  },
];
