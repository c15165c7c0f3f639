import { oneOf } from '../arguments.ts';
import { type Factory, normalizingFilter, stemmingFilter, textFilter, type TokenFilter } from '../components.ts';
import { lowerCase } from '../letter-case.ts';
import { normalizeArabic, normalizePersian, normalizeSorani } from './arabic-script.ts';
import { cjkBigramFilter, foldWidth } from './cjk.ts';
import { row } from './factory-rows.ts';
import { normalizeGerman } from './german.ts';
import { foldScandinavian, normalizeNorwegian, normalizeScandinavian } from './germanic.ts';
import { greekLowerCase } from './greek.ts';
import { foldDigits } from './icu/normalization.ts';
import { normalizeBengali, normalizeHindi, normalizeIndic, normalizeTelugu } from './indic.ts';
import { inSequence, replacing, type Rewrite } from './rules.ts';
import { SERBIAN_HAIRCUTS } from './slavic-baltic.ts';

const NORMALIZERS: Readonly<Record<string, Rewrite>> = {
  'ar.ArabicNormalizationFilter': normalizeArabic,
  'cjk.CJKWidthFilter': foldWidth,
  'ckb.SoraniNormalizationFilter': normalizeSorani,
  'core.DecimalDigitFilter': foldDigits,
  'de.GermanNormalizationFilter': normalizeGerman,
  'el.GreekLowerCaseFilter': greekLowerCase,
  'fa.PersianNormalizationFilter': normalizePersian,
  'ga.IrishLowerCaseFilter': inSequence(replacing(/^[nt](?=[AEIOUÁÉÍÓÚ])/, '$&-'), lowerCase),
  'in.IndicNormalizationFilter': normalizeIndic,
  'miscellaneous.ScandinavianFoldingFilter': foldScandinavian,
  'miscellaneous.ScandinavianNormalizationFilter': normalizeScandinavian,
  'no.NorwegianNormalizationFilter': normalizeNorwegian,
  'tr.TurkishLowerCaseFilter': inSequence(replacing(/I(\p{Mn}*?)\u0307/gu, 'i$1'), replacing(/I/g, 'ı'), lowerCase),
};

/** These leave keywords alone. */
const SPELLING_NORMALIZERS: Readonly<Record<string, Rewrite>> = {
  'bn.BengaliNormalizationFilter': normalizeBengali,
  'hi.HindiNormalizationFilter': normalizeHindi,
  'te.TeluguNormalizationFilter': normalizeTelugu,
};

const BIGRAM_TYPES = { han: '<IDEOGRAPHIC>', hiragana: '<HIRAGANA>', katakana: '<KATAKANA>', hangul: '<HANGUL>' };

export const NORMALIZER_FACTORIES: readonly Factory<TokenFilter>[] = [
  ...Object.entries(NORMALIZERS).map(([stage, rewrite]) => row(stage, () => normalizingFilter(rewrite))),
  ...Object.entries(SPELLING_NORMALIZERS).map(([stage, normalize]) =>
    row(stage, () => ({ ...stemmingFilter(normalize), normalize })),
  ),
  row(
    'sr.SerbianNormalizationFilter',
    ({ args }) => normalizingFilter(SERBIAN_HAIRCUTS[oneOf(args, 'haircut', ['bald', 'regular'], 'bald')]),
    ['haircut'],
  ),
  row('tr.ApostropheFilter', () => textFilter(replacing(/['’].*/s, ''))),
  row(
    'cjk.CJKBigramFilter',
    ({ args }) => {
      const types = Object.entries(BIGRAM_TYPES).flatMap(([script, type]) => (args.bool(script, true) ? [type] : []));
      return cjkBigramFilter(new Set(types), args.bool('outputUnigrams', false));
    },
    [...Object.keys(BIGRAM_TYPES), 'outputUnigrams'],
  ),
];
