// Finds the words of a text in any script, and says what each is good for.
import { lowerCase } from '../analysis/letter-case.ts';
import { standardTokenizer } from '../analysis/tokenizers/standard.ts';
import { lazy } from '../base/package.ts';
import type { Language } from './languages.ts';

/** A `common` word is weak alone but welcome in a phrase; a `stop` word may only stand inside one. */
export type WordKind = 'content' | 'common' | 'number' | 'stop';

export interface Reading {
  readonly kind: WordKind;
  /** What all its inflections share. */
  readonly stem: string;
}

type WordVisitor = (start: number, end: number) => void;

const LONGEST_WORD = 255;
/** A character of a script that is written without spaces. */
export const UNSPACED: RegExp =
  /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}ーｰﾞﾟ\u0e01-\u0e3a\u0e40-\u0e4e\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}]/u;
/** Snippets often come with highlighting and HTML entities. */
const MARKUP = /<\/?[a-zA-Z][a-zA-Z\d]*(?:\s[^<>=]{0,50}=[^<>]{0,500}|\s?\/)?>|&#?[a-zA-Z\d]{2,8};/;
/** The segmenter has dictionaries for unspaced scripts, but is quadratic: it gets short runs. */
const SPECIAL_RUNS = new RegExp(`(${UNSPACED.source}{1,${LONGEST_WORD}})|${MARKUP.source}`, 'gu');
/** Cheaper than looking for those. */
const MAYBE_SPECIAL = /[<&\u0e00-\u17ff\u2e80-\uffff]/;
const ASCII = /^[ -~]*$/;
const LETTER = /\p{L}/u;
/** Korean joins a number to its unit. */
const COUNTED = /^[\d.,]+\p{sc=Hangul}/u;
/** Hiragana spell the particles and endings of Japanese. */
const PARTICLE = /^(?:\p{Ll}|\p{sc=Hiragana}{1,2})$/u;
const WEAK_WORD = /^(?:\p{sc=Hiragana}+|\p{sc=Hangul}|\p{sc=Hangul}*니다)$/u;
const ACRONYM = /^\p{Lu}{2,3}$/u;
const JOINING_GAP = /^(?:\s*|-| ?& ?)$/;
const tokenizer = lazy(() => standardTokenizer(LONGEST_WORD));
const segmenter = lazy(() => new Intl.Segmenter('und', { granularity: 'word' }));

export function visitWords(text: string, visit: WordVisitor): void {
  let from = 0;
  const visitSpaced = (to: number): void => {
    if (to === from) return;
    for (const { start, end } of tokenizer().tokenize(text.slice(from, to)).tokens) visit(from + start, from + end);
  };
  for (const { 0: run, 1: unspaced, index: at } of MAYBE_SPECIAL.test(text) ? text.matchAll(SPECIAL_RUNS) : []) {
    visitSpaced(at);
    for (const { index, segment, isWordLike } of unspaced ? segmenter().segment(unspaced) : []) {
      if (isWordLike) visit(at + index, at + index + segment.length);
    }
    from = at + run.length;
  }
  visitSpaced(text.length);
}

/** Whether a phrase may run across the text between two words. */
export function joinsWords(text: string, from: number, to: number): boolean {
  return (to === from + 1 && text[from] === ' ') || JOINING_GAP.test(text.slice(from, to));
}

/** A word as stemmers and word lists have it. */
export function plainWord(written: string): string {
  return ASCII.test(written) ? written.toLowerCase() : lowerCase(written.normalize('NFKC')).replaceAll('’', "'");
}

function kindOf(written: string, word: string, language: Language): WordKind {
  if (!LETTER.test(word) || COUNTED.test(word)) return 'number';
  if (word.startsWith('www.') || PARTICLE.test(word) || language.isStopWord(word)) return 'stop';
  return WEAK_WORD.test(word) || (language.isCommonWord(word) && !ACRONYM.test(written)) ? 'common' : 'content';
}

/** A stop word stays apart from the words that happen to share its stem. */
export const asStopWord = (word: string): Reading => ({ kind: 'stop', stem: ` ${word}` });

export function readWord(written: string, language: Language): Reading {
  const word = plainWord(written);
  const kind = kindOf(written, word, language);
  return kind === 'stop' ? asStopWord(word) : { kind, stem: language.stem(word) };
}
