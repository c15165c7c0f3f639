// Lucene's Brazilian stemmer, a relative of Snowball's Portuguese that works without accents.
import { lazy } from '../../base/package.ts';
import { letters } from './rules.ts';

const unaccent = letters('áâã>a éê>e í>i óôõ>o úü>u ç>c ñ>n');
const PUNCTUATION = /^["'\-,;.?!]|["'\-,;.?!]$/g;

/** Endings in the second region, longest first, with their replacements. */
const NOUN_ENDINGS = lazy(() =>
  'imentos amentos adores adoras encias>ente imento amento acoes adora ismos istas encia>ente idades idade mente acao ezas icos icas ismo avel ivel ista osos osas ador ivas ivos eza ico ica oso osa iva ivo'
    .split(' ')
    .map((rule) => rule.split('>')),
);
const VERB_ENDINGS = lazy(() =>
  `issemos essemos assemos ariamos eriamos iriamos iremos eremos aremos avamos iramos eramos aramos asseis esseis isseis
  arieis erieis irieis irmos iamos armos ermos areis ereis ireis asses esses isses astes assem essem issem ardes erdes
  irdes ariam eriam iriam arias erias irias estes istes aveis aria eria iria asse esse isse aste este iste arei erei irei
  aram eram iram avam arem erem irem ando endo indo arao erao irao adas idas aras eras iras avas ares eres ires ados idos
  amos emos imos ieis ada ida ara era iam ado ido ias ais eis ear ia ei am em ar er ir as es is eu iu ou`.split(/\s+/),
);

/** What follows the first consonant after a vowel. The last letter is never looked at. */
function region(text: string): string {
  const found = text.slice(0, -1).search(/[aeiou][^aeiou]/);
  return found < 0 ? '' : text.slice(found + 2);
}

function verbRegion(word: string): string {
  const start = /^.[^aeiou]+[aeiou](?=.)|^[aeiou]{2,}[^aeiou](?=.)/.exec(word)?.[0].length ?? 3;
  return word.slice(start);
}

function dropNounEnding(word: string, first: string, verbal: string): string {
  const second = region(first);
  if (second.endsWith('uciones')) return word.slice(0, -6);
  if (/logias?$/.test(second)) return word.replace(/ias?$/, '');
  if (first.endsWith('amente')) return word.slice(0, -6);
  if (/iras?$/.test(verbal) && /eiras?$/.test(word)) return word.replace(/as?$/, '');
  const [ending, replacement = ''] = NOUN_ENDINGS().find(([end = '']) => second.endsWith(end)) ?? [];
  return ending ? word.slice(0, -ending.length) + replacement : word;
}

export function brazilianStem(text: string): string {
  const word = unaccent(text.toLowerCase()).replace(text.length > 1 ? PUNCTUATION : /$^/, '');
  if (word.length <= 2 || word.length >= 30) return text;
  if (!/^\p{L}+$/u.test(word)) return word;
  const verbal = verbRegion(word);
  let stem = dropNounEnding(word, region(word), verbal);
  // Lucene recognizes -ira as a verb ending but leaves it on.
  if (stem === word && !verbal.endsWith('ira')) {
    stem = word.slice(0, word.length - (VERB_ENDINGS().find((ending) => verbal.endsWith(ending))?.length ?? 0));
    if (stem === word) stem = word.slice(0, word.length - (/(os|[aio])$/.exec(verbal)?.[0].length ?? 0));
    else if (verbal.endsWith('i')) stem = stem.replace(/ci$/, 'c');
  }
  return verbal.endsWith('e') ? stem.replace(/(?<=g)ue$|(?<=c)ie$|e$/, '') : stem;
}
