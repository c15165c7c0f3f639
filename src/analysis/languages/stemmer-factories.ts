import { badRequest, UnsupportedError } from '../../base/errors.ts';
import { lazy } from '../../base/package.ts';
import { oneOf } from '../arguments.ts';
import { type Factory, type FactoryContext, stemmingFilter, type TokenFilter } from '../components.ts';
import { splitList, wordSetOf } from '../word-lists.ts';
import { arabicStem, persianStem, soraniStem } from './arabic-script.ts';
import { brazilianStem } from './brazilian.ts';
import { row, variantsFilter } from './factory-rows.ts';
import { finnishLightStem, hungarianLightStem } from './finno-ugric.ts';
import { galicianMinimalStem, galicianStem } from './galician.ts';
import { germanLightStem, germanMinimalStem, germanStem } from './german.ts';
import {
  englishMinimalStem,
  norwegianLightStem,
  norwegianMinimalStem,
  swedishLightStem,
  swedishMinimalStem,
} from './germanic.ts';
import { greekStem } from './greek.ts';
import { HunspellDictionary } from './hunspell/dictionary.ts';
import { hunspellStems } from './hunspell/stemmer.ts';
import { bengaliStem, hindiStem, teluguStem } from './indic.ts';
import { indonesianStem } from './indonesian.ts';
import { kStem } from './kstem.ts';
import { portugueseMinimalStem, portugueseStem } from './portuguese.ts';
import {
  frenchLightStem,
  frenchMinimalStem,
  italianLightStem,
  portugueseLightStem,
  spanishLightStem,
  spanishMinimalStem,
  spanishPluralStem,
} from './romance.ts';
import { cached, type Rewrite } from './rules.ts';
import { bulgarianStem, czechStem, latvianStem, polishLightStem, russianLightStem } from './slavic-baltic.ts';
import { snowballStemmers } from './snowball.ts';

const STEMMERS: Readonly<Record<string, Rewrite>> = {
  'ar.ArabicStemFilter': arabicStem,
  'bg.BulgarianStemFilter': bulgarianStem,
  'bn.BengaliStemFilter': bengaliStem,
  'br.BrazilianStemFilter': brazilianStem,
  'ckb.SoraniStemFilter': soraniStem,
  'cz.CzechStemFilter': czechStem,
  'de.GermanLightStemFilter': germanLightStem,
  'de.GermanMinimalStemFilter': germanMinimalStem,
  'de.GermanStemFilter': germanStem,
  'el.GreekStemFilter': cached(greekStem),
  'en.EnglishMinimalStemFilter': englishMinimalStem,
  'en.KStemFilter': cached(kStem),
  'es.SpanishLightStemFilter': spanishLightStem,
  'es.SpanishMinimalStemFilter': spanishMinimalStem,
  'es.SpanishPluralStemFilter': spanishPluralStem,
  'fa.PersianStemFilter': persianStem,
  'fi.FinnishLightStemFilter': finnishLightStem,
  'fr.FrenchLightStemFilter': frenchLightStem,
  'fr.FrenchMinimalStemFilter': frenchMinimalStem,
  'gl.GalicianMinimalStemFilter': galicianMinimalStem,
  'gl.GalicianStemFilter': cached(galicianStem),
  'hi.HindiStemFilter': hindiStem,
  'hu.HungarianLightStemFilter': hungarianLightStem,
  'it.ItalianLightStemFilter': italianLightStem,
  'lv.LatvianStemFilter': latvianStem,
  'pt.PortugueseLightStemFilter': portugueseLightStem,
  'pt.PortugueseMinimalStemFilter': portugueseMinimalStem,
  'pt.PortugueseStemFilter': cached(portugueseStem),
  'ru.RussianLightStemFilter': russianLightStem,
  'sv.SwedishLightStemFilter': swedishLightStem,
  'sv.SwedishMinimalStemFilter': swedishMinimalStem,
  'te.TeluguStemFilter': teluguStem,
};

function snowballFilter(context: FactoryContext, language: string): TokenFilter {
  const isLovins = language.toLowerCase() === 'lovins';
  if (isLovins) context.ignore('language="Lovins" has no effect: the English stemmer is used.');
  const stem = snowballStemmers().get(isLovins ? 'english' : language.toLowerCase());
  if (language.toLowerCase() === 'yiddish') throw new UnsupportedError('The Yiddish stemmer is not supported.');
  if (!stem) {
    const known = [...snowballStemmers().keys()].sort().join(', ');
    throw badRequest(`There is no Snowball stemmer for "${language}". The languages are ${known}.`);
  }
  const protectedWords = wordSetOf(context, 'protected');
  if (!protectedWords) return stemmingFilter(stem);
  return {
    isWordwise: true,
    apply({ tokens }) {
      for (const token of tokens) {
        token.keyword ||= protectedWords.has(token.text);
        if (!token.keyword) token.text = stem(token.text);
      }
    },
  };
}

function snowballRow(name: string, language?: string): Factory<TokenFilter> {
  const create = (context: FactoryContext): TokenFilter =>
    snowballFilter(context, language ?? context.args.get('language', 'English'));
  return {
    ...row(name, create, language ? ['protected'] : ['language', 'protected']),
    stage: 'snowball.SnowballFilter',
  };
}

function hunspellFilter({ args, resources }: FactoryContext): TokenFilter {
  const affixFile = resources.bytes(args.required('affix'));
  const wordFiles = splitList(args.required('dictionary')).map((file) => resources.bytes(file));
  const ignoresCase = args.bool('ignoreCase', false);
  const keepsLongest = args.bool('longestOnly', false);
  const dictionary = lazy(() => new HunspellDictionary(affixFile, wordFiles, ignoresCase));
  const stemsOf = (word: string): string[] => {
    const stems = hunspellStems(dictionary(), word);
    return keepsLongest ? stems.sort((a, b) => b.length - a.length || (a < b ? 1 : -1)).slice(0, 1) : stems;
  };
  return variantsFilter(cached(stemsOf), true);
}

const NORWEGIAN_VARIANTS = ['nb', 'nn', 'no'] as const;

export const STEMMER_FACTORIES: readonly Factory<TokenFilter>[] = [
  ...Object.entries(STEMMERS).map(([stage, stem]) => row(stage, () => stemmingFilter(stem))),
  row(
    'id.IndonesianStemFilter',
    ({ args }) => {
      const stemsDerivations = args.bool('stemDerivational', true);
      return stemmingFilter((word) => indonesianStem(word, stemsDerivations));
    },
    ['stemDerivational'],
  ),
  row('hunspell.HunspellStemFilter', hunspellFilter, [
    'dictionary',
    'affix',
    'ignoreCase',
    'longestOnly',
    'strictAffixParsing',
    'recursionCap',
  ]),
  row('morfologik.MorfologikFilter', () => stemmingFilter(polishLightStem), [], ['dictionary', 'dictionary-resource']),
  { ...row('StempelPolishStemFilter', () => stemmingFilter(polishLightStem)), stage: 'stempel.StempelFilter' },
  snowballRow('SnowballPorterFilter'),
  snowballRow('EnglishPorterFilter', 'English'),
  snowballRow('DutchStemFilter', 'Dutch'),
  snowballRow('FrenchStemFilter', 'French'),
  snowballRow('RussianStemFilter', 'Russian'),
  row(
    'no.NorwegianLightStemFilter',
    ({ args }) => stemmingFilter(norwegianLightStem(oneOf(args, 'variant', NORWEGIAN_VARIANTS, 'nb'))),
    ['variant'],
  ),
  row(
    'no.NorwegianMinimalStemFilter',
    ({ args }) => stemmingFilter(norwegianMinimalStem(oneOf(args, 'variant', NORWEGIAN_VARIANTS, 'nb'))),
    ['variant'],
  ),
];
