// The terms of an article. Nothing here knows a language: there are no word lists and no stemmers.
import anyAscii from 'any-ascii';
import { lazy } from '../base/package.ts';
import type { Article } from './article.ts';

/** The ways of looking at an article. Each has a vector of its own. */
export const VIEWS = ['words', 'lead', 'names', 'grams', 'sounds'] as const;
export type View = (typeof VIEWS)[number];

export function byView<T>(make: (view: View) => T): Record<View, T> {
  return {
    words: make('words'),
    lead: make('lead'),
    names: make('names'),
    grams: make('grams'),
    sounds: make('sounds'),
  };
}

/** How often each hashed term occurs. */
export type TermCounts = Map<number, number>;

const TITLE_CHARACTERS = 1000;
const LEAD_CHARACTERS = 300;
const BODY_CHARACTERS = 8000;
const STEM_LETTERS = 6;
const UNSPACED = '\\p{sc=Han}\\p{sc=Hiragana}\\p{sc=Katakana}\\p{sc=Thai}\\p{sc=Lao}\\p{sc=Khmer}\\p{sc=Myanmar}ー';
const WORD = new RegExp(`([${UNSPACED}]+)|\\p{N}+|(?:(?![${UNSPACED}])[\\p{L}\\p{M}])+`, 'gu');
const ASCII = /^[ -~]*$/;

/** FNV-1a, cut to 30 bits so that the engine keeps it as a small integer. */
export function hashTerm(seed: number, text: string, start = 0, end = text.length): number {
  let hash = Math.imul(0x811c9dc5 ^ seed, 0x01000193);
  for (let i = start; i < Math.min(end, text.length); i++) hash = Math.imul(hash ^ text.charCodeAt(i), 0x01000193);
  return (hash ^ (hash >>> 15)) & 0x3fffffff;
}

const SEEDS = byView((view) => VIEWS.indexOf(view));
const romanize = (word: string): string => (ASCII.test(word) ? word : anyAscii(word)).toLowerCase();

// Letters that spellings of one name swap between languages share a class; vowels have none.
const SOUND_CLASSES = ['pbf', 'vw', 'td', 'kgqc', 'szxj', 'l', 'r', 'm', 'n'];
const SOUNDS = new Map(SOUND_CLASSES.flatMap((letters) => [...letters].map((letter) => [letter, letters[0]])));

/** The consonants of a romanized word, by class: "Bialiatski" and "Бяляцкі" come out alike. */
function skeleton(roman: string): string {
  let sounds = '';
  for (const letter of roman.replace(/t?c(?=[eihz])|t[sz]|dz?[hj]/g, 's')) {
    const sound = SOUNDS.get(letter);
    if (sound && !sounds.endsWith(sound)) sounds += sound;
  }
  return sounds;
}

export interface Word {
  readonly text: string;
  /** Its term in the `words` view. */
  readonly term: number;
}

/** Words, and overlapping pairs of characters in scripts that have no spaces. */
export function wordsOf(text: string): Word[] {
  const words: Word[] = [];
  for (const [word, unspaced] of text.matchAll(WORD)) {
    if (!unspaced) words.push({ text: word, term: hashTerm(SEEDS.words, romanize(word), 0, STEM_LETTERS) });
    for (let i = 0; unspaced && i < Math.max(1, word.length - 1); i++) {
      const pair = word.slice(i, i + 2);
      words.push({ text: pair, term: hashTerm(SEEDS.words, pair) });
    }
  }
  return words;
}

const SCRIPTS = ['Hira', 'Hang', 'Hani', 'Cyrl', 'Arab', 'Hebr', 'Grek', 'Deva', 'Beng', 'Taml', 'Thai'];
const scriptPatterns = lazy(() => SCRIPTS.map((script) => new RegExp(`\\p{sc=${script}}{2}`, 'u')));

/** The article's language. Failing that its script stands in, as a BCP 47 tag such as `und-Cyrl`. */
export function languageOf({ lang, title, body }: Article): string {
  if (lang) return lang;
  const sample = (title.trim() || body).slice(0, LEAD_CHARACTERS);
  const found = scriptPatterns().findIndex((pattern) => pattern.test(sample));
  return found < 0 ? 'und' : `und-${SCRIPTS[found]}`;
}

function count(counts: TermCounts, term: number): void {
  counts.set(term, (counts.get(term) ?? 0) + 1);
}

function countGrams(counts: TermCounts, seed: number, text: string, size: number): void {
  for (let i = 0; i + size <= text.length; i++) count(counts, hashTerm(seed, text, i, i + size));
}

export function termsOf(article: Pick<Article, 'title' | 'body'>): Record<View, TermCounts> {
  const terms = byView((): TermCounts => new Map());
  const title = article.title.slice(0, TITLE_CHARACTERS).normalize('NFKC');
  const body = article.body.slice(0, BODY_CHARACTERS).normalize('NFKC');
  const lead = `${title}\n${body.slice(0, LEAD_CHARACTERS)}`;

  for (const { text, term } of wordsOf(`${title}\n${body}`)) {
    count(terms.words, term);
    if (/^\p{N}/u.test(text)) count(terms.names, hashTerm(SEEDS.names, romanize(text)));
    else if (/^\p{Lu}/u.test(text)) {
      const roman = romanize(text);
      const sounds = skeleton(roman);
      count(terms.names, hashTerm(SEEDS.names, sounds.length < 3 ? roman : sounds, 0, 4));
    }
  }
  let previous = 0;
  for (const { term } of wordsOf(lead)) {
    count(terms.lead, hashTerm(term, 'word'));
    if (previous) count(terms.lead, hashTerm(term ^ Math.imul(previous, 31), 'pair'));
    previous = term;
  }
  for (const [word] of lead.matchAll(WORD)) {
    const roman = romanize(word);
    countGrams(terms.grams, SEEDS.grams, ` ${roman} `, 4);
    if (/^\d/.test(roman)) count(terms.sounds, hashTerm(SEEDS.sounds, roman));
    else countGrams(terms.sounds, SEEDS.sounds, skeleton(roman), 3);
    countGrams(terms.sounds, SEEDS.sounds, ` ${skeleton(roman)}`, 4);
  }
  return terms;
}
