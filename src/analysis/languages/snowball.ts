// Martin Porter's Snowball stemmers, in the versions that Lucene 9 has.
import { lazy, lazyRequire } from '../../base/package.ts';
import { estonianStem } from './estonian.ts';
import { germanSnowballStem, german2SnowballStem } from './german.ts';
import { kraaijPohlmannStem } from './kraaij-pohlmann.ts';
import { cached, inSequence, letters, type Rewrite } from './rules.ts';

const snowball = lazyRequire<{ newStemmer(language: string): { stem: Rewrite } }>('snowball-stemmers');

/** The library's older Danish and Finnish take digits and punctuation for consonants, as in 500 and u.s.a. */
const KEPT_ENDINGS: Readonly<Record<string, RegExp | undefined>> = {
  danish: /([\d\p{P}])\1$/u,
  finnish: /([\d\p{P}])(\1|[aeiä])$/u,
};

function classic(language: string): Rewrite {
  const stemmer = lazy(() => snowball().newStemmer(language));
  return cached((word) => (KEPT_ENDINGS[language]?.test(word) ? word : stemmer().stem(word)));
}

/** The algorithms that joined Snowball after `snowball-stemmers` was generated. */
function recent(language: string): Rewrite {
  const library = lazyRequire<{ stemmer: Rewrite }>(`@orama/stemmers/${language}`);
  return cached((word) => library().stemmer(word));
}

const CLASSIC =
  'armenian basque catalan danish dutch english finnish french hungarian irish italian norwegian porter portuguese romanian spanish swedish tamil turkish';
const RECENT = 'arabic greek indonesian lithuanian nepali serbian';

/** By language in lower case. */
export const snowballStemmers: () => ReadonlyMap<string, Rewrite> = lazy(
  () =>
    new Map([
      ...CLASSIC.split(' ').map((language) => [language, classic(language)] as const),
      ...RECENT.split(' ').map((language) => [language, recent(language)] as const),
      ['estonian', estonianStem],
      ['german', germanSnowballStem],
      ['german2', german2SnowballStem],
      ['hindi', recent('indian')],
      ['russian', inSequence(letters('ё>е'), classic('russian'))],
      ['kp', cached(kraaijPohlmannStem)],
    ]),
);
