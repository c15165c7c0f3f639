// Tells which language a list of documents is in, from its script or its function words.
import { appendTo } from '../base/lists-by-key.ts';
import { lazy } from '../base/package.ts';
import { functionWords, LANGUAGE_NAMES } from './languages.ts';
import { plainWord, visitWords } from './words.ts';

const USUAL = 'English';
/** Only this many documents are read. */
export const GUESSED_DOCUMENTS = 40;
const SAMPLE_CHARACTERS = 300;
/** Lists of names or headlines have few function words, and a stray match among them must not decide. */
const LEAST_SHARE = 0.04;
const LEAST_DISTINCT_WORDS = 3;

/** Scripts that tell the language, with the share of the words that they need. Japanese is much Han, so it is first. */
const SCRIPTS: readonly (readonly [language: string, script: RegExp, share: number])[] = [
  ['Japanese', /^[\p{sc=Hiragana}\p{sc=Katakana}]/u, 0.15],
  ['Korean', /^\p{sc=Hangul}/u, 0.4],
  ['Chinese-Simplified', /^\p{sc=Han}/u, 0.4],
  ['Thai', /^\p{sc=Thai}/u, 0.4],
  ['Tamil', /^\p{sc=Tamil}/u, 0.4],
];

const languagesByWord = lazy(() => {
  const table = new Map<string, string[]>();
  const usual = new Set(functionWords(USUAL));
  // Of languages that tie, the first wins: Portuguese and Brazilian share most words.
  for (const name of LANGUAGE_NAMES.filter((name) => name !== 'Brazilian')) {
    for (const word of new Set(functionWords(name))) {
      if (name === USUAL || !usual.has(word)) appendTo(table, word, name);
    }
  }
  return table;
});

function sampleWords(documents: readonly (readonly string[])[]): string[] {
  const words: string[] = [];
  for (const texts of documents.slice(0, GUESSED_DOCUMENTS)) {
    // Short fields are mostly names and codes.
    const text = texts
      .toSorted((a, b) => b.length - a.length)
      .join(' ')
      .slice(0, SAMPLE_CHARACTERS);
    visitWords(text, (start, end) => words.push(plainWord(text.slice(start, end))));
  }
  return words.filter((word) => /\p{L}/u.test(word));
}

/** One of `LANGUAGE_NAMES`; English when nothing speaks clearly for another. Each document is a list of texts. */
export function guessLanguage(documents: readonly (readonly string[])[]): string {
  const words = sampleWords(documents);
  const written = SCRIPTS.find(
    ([, script, share]) => words.filter((word) => script.test(word)).length > share * words.length,
  );
  if (written) return written[0];

  const found = new Map<string, string[]>([[USUAL, []]]);
  for (const word of words) {
    for (const name of languagesByWord().get(word) ?? []) appendTo(found, name, word);
  }
  // Neighbouring languages share their commonest words, so the variety of the matches counts as well as their number.
  const evidence = (matches: readonly string[]): number => matches.length * new Set(matches).size;
  const [[name, matches]] = [...found].sort(([, a], [, b]) => evidence(b) - evidence(a));
  return matches.length >= LEAST_SHARE * words.length && new Set(matches).size >= LEAST_DISTINCT_WORDS ? name : USUAL;
}
