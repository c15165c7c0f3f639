// Filters that change how each token is spelt.
import { JavaPattern } from '../../base/java-regex.ts';
import { lazyRequire } from '../../base/package.ts';
import { boundedInt, oneOf } from '../arguments.ts';
import {
  expandingFilter,
  type Factory,
  type FactoryContext,
  normalizingFilter,
  stemmingFilter,
  textFilter,
  type TokenFilter,
  tokenwiseFilter,
} from '../components.ts';
import { lowerCase, upperCase } from '../letter-case.ts';
import { stackedToken } from '../token.ts';
import { JAVA_WHITESPACE } from '../tokenizers/character-runs.ts';
import { FRENCH_ARTICLES, WordSet, wordSetOf } from '../word-lists.ts';
import { porterStem } from './porter-stemmer.ts';

const asciiFolder = lazyRequire<{ foldMaintaining(text: string): string }>('fold-to-ascii');

const NOT_ASCII = /[\x80-\uffff]/;
const BLANK = new RegExp(`[${JAVA_WHITESPACE}]`);
/** Starts the reversed terms that serve leading wildcards. */
const REVERSED_MARK = '\u0001';

const foldToAscii = (text: string): string => (NOT_ASCII.test(text) ? asciiFolder().foldMaintaining(text) : text);
const reverse = (text: string): string => Array.from(text).reverse().join('');

function trim(text: string): string {
  let start = 0;
  let end = text.length;
  while (start < end && BLANK.test(text[start])) start++;
  while (end > start && BLANK.test(text[end - 1])) end--;
  return text.slice(start, end);
}

function asciiFoldingFilter({ args }: FactoryContext): TokenFilter {
  if (!args.bool('preserveOriginal', false)) return normalizingFilter(foldToAscii);
  const filter = expandingFilter((token, output) => {
    const folded = foldToAscii(token.text);
    if (folded === token.text) output.push(token);
    else output.push({ ...token, text: folded }, stackedToken(token, token.text));
  }, true);
  return { ...filter, normalize: foldToAscii };
}

function capitalizationFilter({ args }: FactoryContext): TokenFilter {
  const listed = (name: string): string[] => args.get(name, '').match(/[^\s,]+/g) ?? [];
  const kept = new WordSet(listed('keep'), args.bool('keepIgnoreCase', false));
  const keptPrefixes = listed('okPrefix');
  const shortestWord = boundedInt(args, 'minWordLength', 0, 0);
  const mostWords = args.int('maxWordCount', Infinity);
  const longestToken = args.int('maxTokenLength', Infinity);
  const onlyFirstWord = args.bool('onlyFirstWord', true);
  const forcesFirstLetter = args.bool('forceFirstLetter', true);

  function capitalize(word: string, isFirst: boolean): string {
    if (onlyFirstWord && !isFirst) return lowerCase(word);
    if (kept.has(word)) return isFirst && forcesFirstLetter ? upperCase(word[0]) + word.slice(1) : word;
    if (word.length < shortestWord || keptPrefixes.some((prefix) => word.startsWith(prefix))) return word;
    return upperCase(word[0]) + lowerCase(word.slice(1));
  }

  return textFilter((text) => {
    let words = 0;
    // As in Lucene, a second separator in a row is the first character of the next word.
    const changed = text.replace(
      /(.[^\0- .]*)(.?)/gs,
      (_, word: string, separator: string) => capitalize(word, words++ === 0) + separator,
    );
    return text.length < longestToken && words <= mostWords ? changed : text;
  });
}

function elisionFilter(context: FactoryContext): TokenFilter {
  const articles = wordSetOf(context, 'articles') ?? new WordSet(FRENCH_ARTICLES.split(' '), true);
  return normalizingFilter((text) => {
    const apostrophe = text.search(/['’]/);
    return apostrophe >= 0 && articles.has(text.slice(0, apostrophe)) ? text.slice(apostrophe + 1) : text;
  });
}

function patternReplaceFilter({ args }: FactoryContext): TokenFilter {
  const pattern = new JavaPattern(args.required('pattern'));
  const replacer = pattern.replacer(args.get('replacement', ''));
  const limit = oneOf(args, 'replace', ['all', 'first'], 'all') === 'all' ? Infinity : 1;
  return textFilter((text) => pattern.replace(text, replacer, limit));
}

function reversedWildcardFilter({ args }: FactoryContext): TokenFilter {
  const keepsOriginal = args.bool('withOriginal', true);
  return expandingFilter((token, output) => {
    output.push({ ...token, text: REVERSED_MARK + reverse(token.text) });
    if (keepsOriginal) output.push(stackedToken(token, token.text));
  }, true);
}

export const SPELLING_FILTERS: readonly Factory<TokenFilter>[] = [
  {
    name: 'lowercase',
    className: 'LowerCaseFilterFactory',
    stage: 'core.LowerCaseFilter',
    create: () => normalizingFilter(lowerCase),
  },
  {
    name: 'uppercase',
    className: 'UpperCaseFilterFactory',
    stage: 'core.UpperCaseFilter',
    create: () => normalizingFilter(upperCase),
  },
  {
    name: 'porterStem',
    className: 'PorterStemFilterFactory',
    stage: 'en.PorterStemFilter',
    create: () => stemmingFilter(porterStem),
  },
  {
    name: 'englishPossessive',
    className: 'EnglishPossessiveFilterFactory',
    stage: 'en.EnglishPossessiveFilter',
    create: () => textFilter((text) => text.replace(/['’＇][sS]$/, '')),
  },
  {
    name: 'asciiFolding',
    className: 'ASCIIFoldingFilterFactory',
    stage: 'miscellaneous.ASCIIFoldingFilter',
    accepts: ['preserveOriginal'],
    create: asciiFoldingFilter,
  },
  {
    name: 'isoLatin1Accent',
    className: 'ISOLatin1AccentFilterFactory',
    stage: 'ISOLatin1AccentFilter',
    create: () => normalizingFilter((text) => text.replace(/[À-ÿĲĳŒœŸﬀ-ﬆ]+/g, foldToAscii)),
  },
  {
    name: 'russianLowerCase',
    className: 'RussianLowerCaseFilterFactory',
    stage: 'ru.RussianLowerCaseFilter',
    create: () => normalizingFilter(lowerCase),
  },
  {
    name: 'capitalization',
    className: 'CapitalizationFilterFactory',
    stage: 'miscellaneous.CapitalizationFilter',
    accepts: [
      'keep',
      'keepIgnoreCase',
      'okPrefix',
      'minWordLength',
      'maxWordCount',
      'maxTokenLength',
      'onlyFirstWord',
      'forceFirstLetter',
    ],
    create: capitalizationFilter,
  },
  {
    name: 'classic',
    className: 'ClassicFilterFactory',
    stage: 'classic.ClassicFilter',
    create: () =>
      tokenwiseFilter((token) => {
        if (token.type === '<APOSTROPHE>') token.text = token.text.replace(/'[sS]$/, '');
        else if (token.type === '<ACRONYM>') token.text = token.text.replaceAll('.', '');
      }),
  },
  // It has changed nothing since Lucene 3.1.
  {
    name: 'standard',
    className: 'StandardFilterFactory',
    stage: 'standard.StandardFilter',
    create: () => textFilter((text) => text),
  },
  {
    name: 'elision',
    className: 'ElisionFilterFactory',
    stage: 'util.ElisionFilter',
    accepts: ['articles', 'ignoreCase'],
    create: elisionFilter,
  },
  {
    name: 'patternReplace',
    className: 'PatternReplaceFilterFactory',
    stage: 'pattern.PatternReplaceFilter',
    accepts: ['pattern', 'replacement', 'replace'],
    create: patternReplaceFilter,
  },
  {
    name: 'reverseString',
    className: 'ReverseStringFilterFactory',
    stage: 'reverse.ReverseStringFilter',
    create: () => textFilter(reverse),
  },
  {
    name: 'reversedWildcard',
    className: 'ReversedWildcardFilterFactory',
    stage: 'org.apache.solr.analysis.ReversedWildcardFilter',
    accepts: ['withOriginal', 'maxPosAsterisk', 'maxPosQuestion', 'minTrailing', 'maxFractionAsterisk'],
    create: reversedWildcardFilter,
  },
  {
    name: 'trim',
    className: 'TrimFilterFactory',
    stage: 'miscellaneous.TrimFilter',
    accepts: ['updateOffsets'],
    create: () => normalizingFilter(trim),
  },
  {
    name: 'truncate',
    className: 'TruncateTokenFilterFactory',
    stage: 'miscellaneous.TruncateTokenFilter',
    accepts: ['prefixLength'],
    create({ args }) {
      const length = boundedInt(args, 'prefixLength', 5, 1);
      return stemmingFilter((text) => text.slice(0, length));
    },
  },
];
