import { doubleMetaphone as encodeTwice } from 'double-metaphone';
import { badRequest } from '../../base/errors.ts';
import { boundedInt, oneOf, unknownChoice } from '../arguments.ts';
import type { Factory, FactoryContext, TokenFilter } from '../components.ts';
import { row, variantsFilter } from '../languages/factory-rows.ts';
import type { Rewrite } from '../languages/rules.ts';
import { beiderMorse } from './beider-morse.ts';
import { daitchMokotoff } from './daitch-mokotoff.ts';
import {
  caverphone,
  caverphone1,
  colognePhonetic,
  matchRating,
  metaphone,
  nysiis,
  refinedSoundex,
  soundex,
} from './encoders.ts';

function doubleMetaphone(written: string): string[] {
  // The library takes these three for vowels, where Solr's encoder passes over every accented vowel.
  const word = written.toUpperCase().replace(/[ÀÉÊ]/g, 'È');
  // It gives -cia- only its English sound, so the Italian one comes from a respelling.
  const codes = encodeTwice(word);
  const respelled = word.replace(/(?<=[^cs])cia/gi, 'shia');
  return respelled === word ? codes : [codes[0], encodeTwice(respelled)[1]];
}

const ENCODERS: Readonly<Record<string, Rewrite>> = {
  Caverphone: caverphone,
  Caverphone1: caverphone1,
  Caverphone2: caverphone,
  ColognePhonetic: colognePhonetic,
  DoubleMetaphone: (word) => doubleMetaphone(word)[0],
  MatchRatingApproachEncoder: matchRating,
  Metaphone: metaphone,
  Nysiis: nysiis,
  RefinedSoundex: refinedSoundex,
  Soundex: soundex,
};

function phoneticFilter({ args }: FactoryContext): TokenFilter {
  const name = args.required('encoder').replace(/.*\./, '');
  const encode = Object.entries(ENCODERS).find(([known]) => known.toLowerCase() === name.toLowerCase())?.[1];
  if (!encode) throw unknownChoice('encoder', args.required('encoder'), Object.keys(ENCODERS));
  const isCut = /metaphone/i.test(name);
  if (!isCut && args.has('maxCodeLength')) throw badRequest(`The encoder ${name} does not take maxCodeLength.`);
  const longest = isCut ? boundedInt(args, 'maxCodeLength', 4, 1) : undefined;
  const injects = args.bool('inject', true);
  return variantsFilter((word) => {
    const code = word && encode(word).slice(0, longest);
    if (code === '' || code === word) return [word];
    return injects ? [code, word] : [code];
  });
}

function doubleMetaphoneFilter({ args }: FactoryContext): TokenFilter {
  const longest = boundedInt(args, 'maxCodeLength', 4, 1);
  const injects = args.bool('inject', true);
  return variantsFilter((word) => {
    const codes = [...new Set(doubleMetaphone(word).map((code) => code.slice(0, longest)))].filter(Boolean);
    if (codes[0] === word) return [word];
    return injects ? [word, ...codes] : codes;
  });
}

function daitchMokotoffFilter({ args }: FactoryContext): TokenFilter {
  const injects = args.bool('inject', true);
  return variantsFilter((word) => (word === '' ? [] : [...(injects ? [word] : []), ...daitchMokotoff(word)]));
}

function beiderMorseFilter({ args }: FactoryContext): TokenFilter {
  oneOf(args, 'nameType', ['GENERIC', 'ASHKENAZI', 'SEPHARDIC'], 'GENERIC');
  const isExact = oneOf(args, 'ruleType', ['APPROX', 'EXACT'], 'APPROX') === 'EXACT';
  return variantsFilter((name) => beiderMorse(name, isExact));
}

export const PHONETIC_FACTORIES: readonly Factory<TokenFilter>[] = [
  row('phonetic.PhoneticFilter', phoneticFilter, ['encoder', 'inject', 'maxCodeLength']),
  row('phonetic.DoubleMetaphoneFilter', doubleMetaphoneFilter, ['inject', 'maxCodeLength']),
  row('phonetic.DaitchMokotoffSoundexFilter', daitchMokotoffFilter, ['inject']),
  row('phonetic.BeiderMorseFilter', beiderMorseFilter, ['ruleType'], ['nameType', 'concat', 'languageSet']),
];
