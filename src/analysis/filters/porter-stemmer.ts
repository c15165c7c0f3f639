// Martin Porter's 1980 algorithm, with the two changes of his own later releases ("bli" and "logi").

type Rule = readonly [suffix: string, replacement: string];

const DERIVATIONS: readonly Rule[] = [
  ['ational', 'ate'],
  ['tional', 'tion'],
  ['enci', 'ence'],
  ['anci', 'ance'],
  ['izer', 'ize'],
  ['bli', 'ble'],
  ['alli', 'al'],
  ['entli', 'ent'],
  ['eli', 'e'],
  ['ousli', 'ous'],
  ['ization', 'ize'],
  ['ation', 'ate'],
  ['ator', 'ate'],
  ['alism', 'al'],
  ['iveness', 'ive'],
  ['fulness', 'ful'],
  ['ousness', 'ous'],
  ['aliti', 'al'],
  ['iviti', 'ive'],
  ['biliti', 'ble'],
  ['logi', 'log'],
];
const ADJECTIVES: readonly Rule[] = [
  ['icate', 'ic'],
  ['ative', ''],
  ['alize', 'al'],
  ['iciti', 'ic'],
  ['ical', 'ic'],
  ['ful', ''],
  ['ness', ''],
];
const RESIDUE = /(?:al|[ae]nce|er|ic|[ai]ble|ant|ement|ment|ent|(?<=[st])ion|ou|ism|ate|iti|ous|ive|ize)$/;

/** Whether the letter at `at` is a consonant, given whether the one before it is. */
function isConsonantAfter(word: string, at: number, afterConsonant: boolean): boolean {
  const letter = word[at];
  if (letter === 'y') return !afterConsonant;
  return letter !== 'a' && letter !== 'e' && letter !== 'i' && letter !== 'o' && letter !== 'u';
}

function isConsonant(word: string, at: number): boolean {
  let from = at;
  while (from > 0 && word[from] === 'y') from--;
  let consonant = false;
  for (; from <= at; from++) consonant = isConsonantAfter(word, from, consonant);
  return consonant;
}

/** How often a consonant follows a vowel in the first `length` letters. */
function measure(word: string, length: number): number {
  let count = 0;
  let previous = false;
  for (let at = 0; at < length; at++) {
    const consonant = isConsonantAfter(word, at, previous);
    if (consonant && !previous && at > 0) count++;
    previous = consonant;
  }
  return count;
}

function hasVowel(word: string, length: number): boolean {
  for (let at = 0; at < length; at++) if (!isConsonantAfter(word, at, at > 0)) return true;
  return false;
}

function endsShortSyllable(word: string, length: number): boolean {
  if (length < 3 || 'wxy'.includes(word[length - 1])) return false;
  return isConsonant(word, length - 1) && !isConsonant(word, length - 2) && isConsonant(word, length - 3);
}

function withoutPlural(word: string): string {
  if (!word.endsWith('s') || word.endsWith('ss')) return word;
  return word.slice(0, word.endsWith('sses') || word.endsWith('ies') ? -2 : -1);
}

function withoutParticiple(word: string): string {
  if (word.endsWith('eed')) return measure(word, word.length - 3) > 0 ? word.slice(0, -1) : word;
  const length = word.length - (word.endsWith('ed') ? 2 : word.endsWith('ing') ? 3 : 0);
  if (length === word.length || !hasVowel(word, length)) return word;
  const stem = word.slice(0, length);
  if (stem.endsWith('at') || stem.endsWith('bl') || stem.endsWith('iz')) return `${stem}e`;
  if (stem[length - 1] === stem[length - 2] && isConsonant(stem, length - 1)) {
    return 'lsz'.includes(stem[length - 1]) ? stem : stem.slice(0, -1);
  }
  return measure(stem, length) === 1 && endsShortSyllable(stem, length) ? `${stem}e` : stem;
}

function replaceSuffix(word: string, rules: readonly Rule[]): string {
  const last = word.charCodeAt(word.length - 1);
  for (const rule of rules) {
    const suffix = rule[0];
    if (suffix.charCodeAt(suffix.length - 1) !== last || !word.endsWith(suffix)) continue;
    const length = word.length - suffix.length;
    return measure(word, length) > 0 ? word.slice(0, length) + rule[1] : word;
  }
  return word;
}

export function porterStem(text: string): string {
  if (text.length < 3) return text;
  let word = withoutParticiple(withoutPlural(text));
  if (word.endsWith('y') && hasVowel(word, word.length - 1)) word = `${word.slice(0, -1)}i`;
  word = replaceSuffix(replaceSuffix(word, DERIVATIONS), ADJECTIVES);
  const residue = word.search(RESIDUE);
  if (residue > 0 && measure(word, residue) > 1) word = word.slice(0, residue);
  if (word.endsWith('e')) {
    const size = measure(word, word.length);
    if (size > 1 || (size === 1 && !endsShortSyllable(word, word.length - 1))) word = word.slice(0, -1);
  }
  return word.endsWith('ll') && measure(word, word.length) > 1 ? word.slice(0, -1) : word;
}
