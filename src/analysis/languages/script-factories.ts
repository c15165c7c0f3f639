// ICU, collation, and the scripts that need tokenizers of their own.
import { badRequest, messageOf, SolrError } from '../../base/errors.ts';
import { oneOf } from '../arguments.ts';
import { Rewrite as OffsetRewrite } from '../char-filters/rewrite.ts';
import {
  type CharFilter,
  expandingFilter,
  type Factory,
  type FactoryContext,
  keepingFilter,
  normalizingFilter,
  textFilter,
  type TokenFilter,
  type Tokenizer,
} from '../components.ts';
import { runsOf } from '../tokenizers/character-runs.ts';
import { spanTokenizer } from '../tokenizers/spans.ts';
import { ENGLISH_STOP_WORDS, splitList } from '../word-lists.ts';
import { foldWidth, WIDTH_VARIANTS } from './cjk.ts';
import { collationKeys } from './collation-keys.ts';
import {
  ICU_COLLATION_ATTRIBUTES,
  icuCollation,
  JAVA_COLLATION_ATTRIBUTES,
  javaCollation,
} from './collation-options.ts';
import { decodeText, partOfSpeechFilter, row } from './factory-rows.ts';
import { readBreakRules } from './icu/break-rules.ts';
import { foldCompatible, foldForSearch } from './icu/normalization.ts';
import { compileTransform } from './icu/transforms.ts';
import { characterClass, within } from './icu/unicode-set.ts';
import { koreanTokenizer, readHanja } from './korean.ts';
import { KOREAN_NUMERALS, numberFilter } from './numerals.ts';
import type { Rewrite } from './rules.ts';
import {
  CHINESE_CHARACTER_TOKENIZER,
  CHINESE_SENTENCE_TOKENIZER,
  CHINESE_WORD_TOKENIZER,
  CJK_PAIR_TOKENIZER,
  icuTokenizer,
  type ScriptRules,
  THAI_TOKENIZER,
} from './segmenters.ts';

function replacingCharFilter(pattern: RegExp, rewrite: Rewrite): CharFilter {
  return {
    normalizes: true,
    apply(text) {
      const result = new OffsetRewrite(text);
      for (const { 0: found, index } of text.matchAll(pattern)) {
        const replacement = rewrite(found);
        if (replacement !== found) result.replace(index, index + found.length, replacement);
      }
      return result.finish();
    },
  };
}

const NORMALIZER_ATTRIBUTES = ['form', 'mode', 'filter'];
/** A character with all that may compose with it. */
const COMPOSING_SEQUENCE = /.[\p{M}\u1160-\u11ff\uff9e\uff9f]*/gsu;

function icuNormalizer({ args }: FactoryContext): Rewrite {
  const form = oneOf(args, 'form', ['nfc', 'nfkc', 'nfkc_cf', 'nfkc_scf'], 'nfkc_cf');
  const composes = oneOf(args, 'mode', ['compose', 'decompose'], 'compose') === 'compose';
  const target = `${form === 'nfc' ? 'NF' : 'NFK'}${composes ? 'C' : 'D'}`;
  return within(args.get('filter'), (text) => (form.endsWith('cf') ? foldCompatible(text) : text).normalize(target));
}

/** `rulefiles` is a list such as `Latn:latin.rbbi,Cyrl:cyrillic.rbbi`. */
function createIcuTokenizer(context: FactoryContext): Tokenizer {
  const { args, resources } = context;
  const tailored = splitList(args.get('rulefiles', '')).flatMap((entry): ScriptRules[] => {
    const [, code, file] = /^(\w+)\s*:\s*(.+)$/.exec(entry) ?? [];
    if (!file) throw badRequest(`rulefiles takes entries such as Latn:latin.rbbi, but has "${entry}".`);
    const script = new RegExp(characterClass(`[:${code}:]`), 'v');
    const source = resources.text(file);
    try {
      return [[script, readBreakRules(source)]];
    } catch (error) {
      if (!(error instanceof SolrError)) throw error;
      context.ignore(`The standard word rules apply in place of ${file}: ${messageOf(error)}`);
      return [];
    }
  });
  return icuTokenizer(args.bool('cjkAsWords', true), tailored);
}

function createKoreanTokenizer({ args, resources }: FactoryContext): Tokenizer {
  const file = args.get('userDictionary');
  const lines = file ? decodeText(resources.bytes(file), args.get('userDictionaryEncoding', 'UTF-8')).split('\n') : [];
  const splitsCompounds = oneOf(args, 'decompoundMode', ['none', 'discard', 'mixed'], 'discard') !== 'none';
  const userWords = new Map<string, string[]>();
  for (const line of lines) {
    const [word, ...parts] = line.replace(/#.*/, '').trim().split(/\s+/);
    if (parts.join('').length > word.length)
      throw badRequest(`In the user dictionary, the parts of "${word}" are longer than the word.`);
    userWords.set(word, splitsCompounds && parts.length > 0 ? parts : [word]);
  }
  return koreanTokenizer(userWords, args.bool('discardPunctuation', true));
}

function koreanStopFilter({ args }: FactoryContext): TokenFilter {
  const tags = splitList(args.get('tags', 'E,J').toUpperCase());
  return partOfSpeechFilter((tag) => tags.includes(tag));
}

/** Solr 4's word filters, which split what the tokenizer left whole. */
function splittingFilter(tokenizer: Tokenizer, applies: RegExp): TokenFilter {
  return expandingFilter((token, output) => {
    if (!applies.test(token.text)) return void output.push(token);
    const isSlice = token.end - token.start === token.text.length;
    tokenizer.tokenize(token.text).tokens.forEach(({ text, start, end }, index) => {
      const offsets = isSlice ? { start: token.start + start, end: token.start + end } : {};
      output.push({ ...token, ...offsets, text, positionIncrement: index === 0 ? token.positionIncrement : 1 });
    });
  });
}

const letterTokenizer = (member: RegExp): Tokenizer => spanTokenizer(runsOf(member)(255));

export const SCRIPT_CHAR_FILTERS: readonly Factory<CharFilter>[] = [
  row('cjk.CJKWidthCharFilter', () => replacingCharFilter(WIDTH_VARIANTS, foldWidth)),
  row('fa.PersianCharFilter', () => replacingCharFilter(/\u200c/g, () => ' ')),
  row(
    'icu.ICUNormalizer2CharFilter',
    (context) => replacingCharFilter(COMPOSING_SEQUENCE, icuNormalizer(context)),
    NORMALIZER_ATTRIBUTES,
  ),
];

export const SCRIPT_TOKENIZERS: readonly Factory<Tokenizer>[] = [
  row('ar.ArabicLetterTokenizer', () => letterTokenizer(/[\p{L}\p{Mn}]/u)),
  row('cjk.CJKTokenizer', () => CJK_PAIR_TOKENIZER),
  row('cn.ChineseTokenizer', () => CHINESE_CHARACTER_TOKENIZER),
  row('cn.smart.HMMChineseTokenizer', () => CHINESE_WORD_TOKENIZER),
  {
    ...row('cn.smart.SmartChineseSentenceTokenizer', () => CHINESE_SENTENCE_TOKENIZER),
    stage: 'cn.smart.SentenceTokenizer',
  },
  row('icu.segmentation.ICUTokenizer', createIcuTokenizer, ['cjkAsWords', 'rulefiles'], ['myanmarAsWords']),
  row(
    'ko.KoreanTokenizer',
    createKoreanTokenizer,
    ['userDictionary', 'userDictionaryEncoding', 'decompoundMode', 'discardPunctuation'],
    ['outputUnknownUnigrams'],
  ),
  row('ru.RussianLetterTokenizer', () => letterTokenizer(/[\p{L}0-9]/u)),
  row('th.ThaiTokenizer', () => THAI_TOKENIZER),
];

export const SCRIPT_FILTERS: readonly Factory<TokenFilter>[] = [
  row('cn.ChineseFilter', () =>
    keepingFilter(({ text }) => /^(\p{Lo}|[\p{Ll}\p{Lu}].)/u.test(text) && !ENGLISH_STOP_WORDS.includes(text)),
  ),
  {
    ...row('cn.smart.SmartChineseWordTokenFilter', () => splittingFilter(CHINESE_WORD_TOKENIZER, /\S/)),
    stage: 'cn.smart.WordTokenFilter',
  },
  row(
    'org.apache.lucene.collation.CollationKeyFilter',
    ({ args }) => normalizingFilter(collationKeys(javaCollation(args))),
    JAVA_COLLATION_ATTRIBUTES,
    ['custom'],
  ),
  row(
    'org.apache.lucene.collation.ICUCollationKeyFilter',
    ({ args }) => normalizingFilter(collationKeys(icuCollation(args))),
    ICU_COLLATION_ATTRIBUTES,
    ['custom'],
  ),
  row('icu.ICUFoldingFilter', ({ args }) => normalizingFilter(within(args.get('filter'), foldForSearch)), ['filter']),
  row('icu.ICUNormalizer2Filter', (context) => normalizingFilter(icuNormalizer(context)), NORMALIZER_ATTRIBUTES),
  row(
    'icu.ICUTransformFilter',
    ({ args }) =>
      normalizingFilter(
        compileTransform(
          args.required('id'),
          oneOf(args, 'direction', ['forward', 'reverse'], 'forward') === 'reverse',
        ),
      ),
    ['id', 'direction'],
  ),
  row('ko.KoreanNumberFilter', () => numberFilter(KOREAN_NUMERALS)),
  row('ko.KoreanPartOfSpeechStopFilter', koreanStopFilter, ['tags']),
  row('ko.KoreanReadingFormFilter', () => textFilter(readHanja)),
  row('th.ThaiWordFilter', () => splittingFilter(THAI_TOKENIZER, /^\p{sc=Thai}/u)),
];
