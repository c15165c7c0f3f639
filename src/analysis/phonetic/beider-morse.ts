// An approximation of Beider-Morse matching: one set of spelling rules for European names, where the original guesses
// the language and has thousands. It writes the same phonetic alphabet, in which S is "sh" and Z is "zh".
import { foldForSearch } from '../languages/icu/normalization.ts';
import { transducer } from './encoders.ts';

const MAX_READINGS = 20;

/** `|` separates the readings of a spelling that languages disagree on. */
const readSpelling =
  transducer(String.raw`(.)(?=\1) t?sch>S sz|sh>S tch|cz>tS zh>Z ch>x|tS ck>k c(?=[eiy])>ts|s qu>kv [cq]>k ph>f
  th|dt>t gh>g kh>x tz>ts x>ks w>v (?<=[aeiou])h(?![aeiouy]) [ae][iyj]e?>aj ue>u|i ^s(?=[pt])>s|S ie>i ou>u
  (?<=n)s(?=[aeiou])>z j>j|dZ y(?=[aeiou])>j y>i z>ts|z [a-z]>$`);

const DEVOICED: Readonly<Record<string, string>> = { b: 'p', d: 't', g: 'k', v: 'f', z: 's', Z: 'S' };
const NEAR_SOUNDS: Readonly<Record<string, string>> = {
  a: 'a|o',
  e: 'i',
  o: 'o|u',
  aj: 'D',
  S: 's',
  Z: 'z',
  tS: 'ts',
  dZ: 'z',
  j: 'i',
  h: '',
};

export function beiderMorse(name: string, isExact: boolean): string[] {
  const sounds = readSpelling(foldForSearch(name).replace(/[^a-z]/g, ''));
  // Near matching voices an initial s or sh before a voiced consonant.
  if (!isExact && /^s$/i.test(sounds[0] ?? '') && /^[lmnrv]/.test(sounds[1] ?? '')) sounds[0] = 'z';
  let readings = [''];
  for (const sound of sounds) {
    const choices = sound
      .split('|')
      .flatMap((choice) => (isExact ? choice : (NEAR_SOUNDS[choice] ?? choice)).split('|'));
    readings = readings.flatMap((start) => choices.map((choice) => start + choice)).slice(0, MAX_READINGS);
  }
  const assimilate = (reading: string): string =>
    reading.replace(/[bdgvzZ](?=$|[ptkfsS])/g, (sound) => DEVOICED[sound] ?? sound);
  return [...new Set(readings.map(assimilate))].filter(Boolean).sort();
}
