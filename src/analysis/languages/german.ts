import { endings, ifLongerThan, inSequence, letters, replacing, type Rewrite } from './rules.ts';

const plainVowels = letters('äàáâ>a öòóô>o ïìíî>i üùúû>u');
const beforeSt = (ending: string): string => [...'bdfghklmnt'].map((letter) => `${letter}-${ending}`).join(' ');

export const germanLightStem: Rewrite = inSequence(
  plainVowels,
  endings(`5 ern 4 em en er es 3 e ${beforeSt('s')}`),
  endings(`5 est 4 er en ${beforeSt('st')}`),
);

export const germanMinimalStem: Rewrite = ifLongerThan(
  4,
  letters('ä>a ö>o ü>u'),
  endings('6 nen 5 en se es er 4 n e s r'),
);

/** Folds umlauts and their two-letter spellings, but not the `ue` of `quelle` or `dauer`. */
export function normalizeGerman(word: string): string {
  let result = '';
  let after: 'consonant' | 'vowel' | 'umlautable' = 'consonant';
  for (const letter of word) {
    if (letter !== 'e' || after !== 'umlautable') result += letter;
    if (letter === 'a' || letter === 'o' || (letter === 'u' && after === 'consonant')) after = 'umlautable';
    else after = 'ueiqyäöü'.includes(letter) ? 'vowel' : 'consonant';
  }
  return foldUmlauts(result);
}

const foldUmlauts = letters('ä>a ö>o ü>u ß>ss');
const LETTER_GROUPS: Readonly<Record<string, string>> = { sch: '$', ch: '§', ei: '%', ie: '&', ig: '#', st: '!' };
const expandGroups = inSequence(letters('$>sch §>ch %>ei &>ie #>ig !>st'), (word) =>
  word.replace(/(.)(\*+)/g, (_, letter: string, marks: string) => letter.repeat(marks.length + 1)),
);

/** Jörg Caumanns' stemmer, which masks doubled letters and letter groups while it strips endings. */
export function germanStem(text: string): string {
  const word = text.toLowerCase();
  if (!/^\p{L}+$/u.test(word)) return word;
  let masked = '';
  let saved = 0;
  for (let at = 0; at < word.length; at++) {
    const letter = word.charAt(at);
    const group = /^(sch|ch|ei|ie|ig|st)/.exec(word.slice(at, at + 3))?.[0];
    if (masked.endsWith(letter)) masked += '*';
    else if (group) {
      masked += LETTER_GROUPS[group] ?? '';
      at += group.length - 1;
      saved += group.length - 1;
    } else {
      masked += letter === 'ß' ? 's*' : foldUmlauts(letter);
      if (letter === 'ß') saved++;
    }
  }
  const strip = (stem: string): string => {
    while (stem.length > 3) {
      const length = stem.length + saved;
      if ((length > 5 && stem.endsWith('nd')) || (length > 4 && /e[mr]$/.test(stem))) stem = stem.slice(0, -2);
      else if (/[esnt]$/.test(stem)) stem = stem.slice(0, -1);
      else break;
    }
    return stem;
  };
  masked = strip(masked);
  if (masked.length > 5 && masked.endsWith('erin*')) masked = strip(masked.slice(0, -1));
  const stem = expandGroups(masked.replace(/z$/, 'x'));
  return stem.length > 4 ? stem.replace('gege', 'ge') : stem;
}

const markConsonants: Rewrite = (word) =>
  word.replace(/([aeiouyäöü])([uy])(?=[aeiouyäöü])/g, (_, vowel: string, glide: string) => vowel + glide.toUpperCase());
const unmark = letters('Uü>u Y>y ä>a ö>o');

function regionAfter(word: string, start: number): number {
  const found = word.slice(start).search(/[aeiouyäöü][^aeiouyäöü]/);
  return found < 0 ? Infinity : start + found + 2;
}

function stripSnowballEndings(text: string): string {
  let word = text;
  const firstRegion = Math.max(3, regionAfter(word, 0));
  const secondRegion = regionAfter(word, regionAfter(word, 0));
  const cut = (pattern: RegExp, region: number): string => {
    const found = pattern.exec(word);
    if (!found || found.index < region) return '';
    word = word.slice(0, found.index);
    return found[0];
  };
  if (/^e[ns]?$/.test(cut(/(e[mrns]|ern|e|(?<=[bdfghklmnrt])s)$/, firstRegion))) word = word.replace(/niss$/, 'nis');
  cut(/(e[nr]|est|(?<=...[bdfghklmnt])st)$/, firstRegion);
  const ending = cut(/(end|ung|(?<!e)(ig|ik|isch)|lich|[hk]eit)$/, secondRegion);
  if (ending === 'end' || ending === 'ung') cut(/(?<!e)ig$/, secondRegion);
  else if (ending === 'lich' || ending === 'heit') cut(/e[rn]$/, firstRegion);
  else if (ending === 'keit') cut(/(lich|ig)$/, secondRegion);
  return unmark(word);
}

const expandSharpS = replacing(/ß/g, 'ss');
const UMLAUTS: Readonly<Record<string, string>> = { ae: 'ä', oe: 'ö', ue: 'ü' };

export const germanSnowballStem: Rewrite = inSequence(expandSharpS, markConsonants, stripSnowballEndings);

export const german2SnowballStem: Rewrite = inSequence(
  markConsonants,
  expandSharpS,
  (word) => word.replace(/qu|[aou]e/g, (pair) => UMLAUTS[pair] ?? pair),
  stripSnowballEndings,
);
