import { lazyRequire } from '../../base/package.ts';
import { normalizeArabic, normalizePersian, persianStem } from './arabic-script.ts';
import { galicianStem } from './galician.ts';
import { bengaliStem, normalizeBengali, normalizeIndic } from './indic.ts';
import { koreanStem } from './korean.ts';
import { inSequence, type Rewrite } from './rules.ts';
import { bulgarianStem, czechStem, latvianStem, polishLightStem } from './slavic-baltic.ts';
import { snowballStemmers } from './snowball.ts';

const ukrainian = lazyRequire<{ stemmer: Rewrite }>('@orama/stemmers/ukrainian');

const WITHOUT_SNOWBALL: ReadonlyMap<string, (word: string) => string> = new Map([
  ['bengali', inSequence(normalizeIndic, normalizeBengali, bengaliStem)],
  ['bulgarian', bulgarianStem],
  ['czech', czechStem],
  ['galician', galicianStem],
  ['korean', koreanStem],
  ['latvian', latvianStem],
  ['persian', inSequence(normalizeArabic, normalizePersian, persianStem)],
  ['polish', polishLightStem],
  ['ukrainian', (word) => ukrainian().stemmer(word)],
]);

/** A good general stemmer of lower-case words, by the language's English name in any case. */
export function stemmerFor(language: string): ((word: string) => string) | undefined {
  const name = language.toLowerCase();
  return snowballStemmers().get(name) ?? WITHOUT_SNOWBALL.get(name);
}
