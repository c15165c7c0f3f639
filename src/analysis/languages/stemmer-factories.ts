import { badRequest } from '../../base/errors.ts';
import { oneOf } from '../arguments.ts';
import { type Factory, type FactoryContext, stemmingFilter, type TokenFilter } from '../components.ts';
import { wordSetOf } from '../word-lists.ts';
import { arabicStem, persianStem, soraniStem } from './arabic-script.ts';
import { brazilianStem } from './brazilian.ts';
import { row } from './factory-rows.ts';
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
import { bengaliStem, hindiStem, teluguStem } from './indic.ts';
import { indonesianStem } from './indonesian.ts';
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
import type { Rewrite } from './rules.ts';
import { bulgarianStem, czechStem, latvianStem, russianLightStem } from './slavic-baltic.ts';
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
  'el.GreekStemFilter': greekStem,
  'en.EnglishMinimalStemFilter': englishMinimalStem,
  'es.SpanishLightStemFilter': spanishLightStem,
  'es.SpanishMinimalStemFilter': spanishMinimalStem,
  'es.SpanishPluralStemFilter': spanishPluralStem,
  'fa.PersianStemFilter': persianStem,
  'fi.FinnishLightStemFilter': finnishLightStem,
  'fr.FrenchLightStemFilter': frenchLightStem,
  'fr.FrenchMinimalStemFilter': frenchMinimalStem,
  'gl.GalicianMinimalStemFilter': galicianMinimalStem,
  'gl.GalicianStemFilter': galicianStem,
  'hi.HindiStemFilter': hindiStem,
  'hu.HungarianLightStemFilter': hungarianLightStem,
  'it.ItalianLightStemFilter': italianLightStem,
  'lv.LatvianStemFilter': latvianStem,
  'pt.PortugueseLightStemFilter': portugueseLightStem,
  'pt.PortugueseMinimalStemFilter': portugueseMinimalStem,
  'pt.PortugueseStemFilter': portugueseStem,
  'ru.RussianLightStemFilter': russianLightStem,
  'sv.SwedishLightStemFilter': swedishLightStem,
  'sv.SwedishMinimalStemFilter': swedishMinimalStem,
  'te.TeluguStemFilter': teluguStem,
};

function snowballFilter(context: FactoryContext, language: string): TokenFilter {
  const stem = snowballStemmers().get(language.toLowerCase());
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
