import { bulgarianStem, czechStem, latvianStem, polishLightStem } from './slavic-baltic.ts';
import { snowballStemmers } from './snowball.ts';

const WITHOUT_SNOWBALL: ReadonlyMap<string, (word: string) => string> = new Map([
  ['bulgarian', bulgarianStem],
  ['czech', czechStem],
  ['latvian', latvianStem],
  ['polish', polishLightStem],
]);

/** A good general stemmer of lower-case words, by the language's English name in any case. */
export function stemmerFor(language: string): ((word: string) => string) | undefined {
  const name = language.toLowerCase();
  return snowballStemmers().get(name) ?? WITHOUT_SNOWBALL.get(name);
}
