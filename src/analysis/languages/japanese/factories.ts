import { boundedInt, oneOf } from '../../arguments.ts';
import {
  type CharFilter,
  type Factory,
  type FactoryContext,
  stemmingFilter,
  textFilter,
  type TokenFilter,
  type Tokenizer,
} from '../../components.ts';
import { wordSetOf } from '../../word-lists.ts';
import { decodeText, partOfSpeechFilter, row } from '../factory-rows.ts';
import { JAPANESE_NUMERALS, numberFilter } from '../numerals.ts';
import { enlargeHiragana, enlargeKatakana, expandIterationMarks, romanize, toKatakana } from './kana.ts';
import { japaneseTokenizer } from './tokenizer.ts';
import { UserDictionary } from './user-dictionary.ts';

function createTokenizer({ args, resources }: FactoryContext): Tokenizer {
  const file = args.get('userDictionary');
  return japaneseTokenizer({
    mode: oneOf(args, 'mode', ['normal', 'search', 'extended'], 'search'),
    discardPunctuation: args.bool('discardPunctuation', true),
    discardCompoundToken: args.bool('discardCompoundToken', true),
    userDictionary: file
      ? new UserDictionary(decodeText(resources.bytes(file), args.get('userDictionaryEncoding', 'UTF-8')))
      : undefined,
  });
}

function iterationMarkFilter({ args }: FactoryContext): CharFilter {
  const marks = (args.bool('normalizeKanji', true) ? '々' : '') + (args.bool('normalizeKana', true) ? 'ゝゞヽヾ' : '');
  const pattern = new RegExp(`[${marks}]+`, 'g');
  return {
    normalizes: true,
    apply: (text) => ({ text: expandIterationMarks(text, pattern), originalOffset: (offset) => offset }),
  };
}

const BASE_FORM_FILTER: TokenFilter = {
  apply({ tokens }) {
    for (const token of tokens) if (!token.keyword) token.text = token.attributes?.baseForm ?? token.text;
  },
};

function readingFormFilter({ args }: FactoryContext): TokenFilter {
  const usesRomaji = args.bool('useRomaji', false);
  return {
    apply({ tokens }) {
      for (const token of tokens) {
        const reading = token.attributes?.reading ?? toKatakana(token.text);
        token.text = usesRomaji ? romanize(reading) : reading;
      }
    },
  };
}

function katakanaStemFilter({ args }: FactoryContext): TokenFilter {
  const shortest = boundedInt(args, 'minimumLength', 4, 2);
  return stemmingFilter((word) =>
    word.length >= shortest && /^[\u30a0-\u30ff]*ー$/.test(word) ? word.slice(0, -1) : word,
  );
}

/** Particles, auxiliaries, conjunctions, symbols and fillers. */
const DEFAULT_STOP_TAGS = /^(助詞|助動詞|接続詞|記号(?!-アルファベット)|その他-間投|フィラー|非言語音)/;

function stopTagFilter(context: FactoryContext): TokenFilter {
  const tags = wordSetOf(context, 'tags');
  return partOfSpeechFilter((tag) => tags?.has(tag) ?? DEFAULT_STOP_TAGS.test(tag));
}

export const JAPANESE_CHAR_FILTER: Factory<CharFilter> = row(
  'ja.JapaneseIterationMarkCharFilter',
  iterationMarkFilter,
  ['normalizeKanji', 'normalizeKana'],
);

export const JAPANESE_TOKENIZER: Factory<Tokenizer> = row(
  'ja.JapaneseTokenizer',
  createTokenizer,
  ['mode', 'discardPunctuation', 'discardCompoundToken', 'userDictionary', 'userDictionaryEncoding'],
  ['nBestCost', 'nBestExamples'],
);

export const JAPANESE_FILTERS: readonly Factory<TokenFilter>[] = [
  row('ja.JapaneseBaseFormFilter', () => BASE_FORM_FILTER),
  row('ja.JapaneseHiraganaUppercaseFilter', () => textFilter(enlargeHiragana)),
  row('ja.JapaneseKatakanaStemFilter', katakanaStemFilter, ['minimumLength']),
  row('ja.JapaneseKatakanaUppercaseFilter', () => textFilter(enlargeKatakana)),
  row('ja.JapaneseNumberFilter', () => numberFilter(JAPANESE_NUMERALS)),
  row('ja.JapanesePartOfSpeechStopFilter', stopTagFilter, ['tags', 'enablePositionIncrements']),
  row('ja.JapaneseReadingFormFilter', readingFormFilter, ['useRomaji']),
];
