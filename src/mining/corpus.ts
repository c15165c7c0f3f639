// Documents as one run of stems, in which phrases can be found and traced back to the text.
import { lowerCase } from '../analysis/letter-case.ts';
import { standardTokenizer } from '../analysis/tokenizers/standard.ts';
import { lazy } from '../base/package.ts';
import type { TextMatcher } from './dictionaries.ts';
import type { Language } from './languages.ts';

/** A document's texts, each with the name of its field. A name may repeat. */
export type TextDocument = readonly (readonly [field: string, text: string])[];

/** What all inflections of a word share. */
export interface Term {
  readonly kind: 'content' | 'common' | 'number' | 'stop';
  inQuery: boolean;
  /** The documents that have the term, ascending. */
  readonly documents: number[];
  /** Its positions in the corpus, ascending. */
  readonly positions: number[];
}

/** Stands in `termAt` for punctuation and the end of a text, which no phrase crosses. */
export const BREAK = -1;

export interface Corpus {
  readonly language: Language;
  readonly documentCount: number;
  readonly terms: readonly Term[];
  readonly texts: readonly { readonly document: number; readonly field: string; readonly text: string }[];
  // By position:
  readonly termAt: readonly number[];
  readonly textAt: readonly number[];
  readonly startAt: readonly number[];
  readonly endAt: readonly number[];
}

export interface CorpusOptions {
  /** The query that found the documents. */
  readonly query?: string;
  /** Further stop words, asked in lower case. */
  readonly isIgnored?: TextMatcher;
  /** Gives one stem for all the stems that mean the same. */
  readonly synonyms?: ReadonlyMap<string, string>;
}

const LONGEST_WORD = 255;
const UNSPACED_LANGUAGES: readonly string[] = ['ja', 'th', 'zh'];
const LETTER = /\p{L}/u;
const SINGLE_LETTER = /^[\p{Ll}\p{sc=Hiragana}]$/u;
const ACRONYM = /^\p{Lu}{2,3}$/u;
const JOINING_GAP = /^(?:\s*|-| ?& ?)$/;
const tokenizer = lazy(() => standardTokenizer(LONGEST_WORD));
const segmenter = lazy(() => new Intl.Segmenter('und', { granularity: 'word' }));

type WordVisitor = (start: number, end: number) => void;

export function visitWords(text: string, language: Language, visit: WordVisitor): void {
  if (!UNSPACED_LANGUAGES.includes(language.code)) {
    for (const { start, end } of tokenizer().tokenize(text).tokens) visit(start, end);
    return;
  }
  // The segmenter has dictionaries for these scripts, but is quadratic: it gets short runs.
  for (const run of text.matchAll(/[\p{L}\p{M}\p{N}]{1,255}/gu)) {
    for (const { index, segment } of segmenter().segment(run[0])) {
      visit(run.index + index, run.index + index + segment.length);
    }
  }
}

/** Whether a phrase may run across the text between two words. */
export function joinsWords(text: string, from: number, to: number): boolean {
  return (to === from + 1 && text[from] === ' ') || JOINING_GAP.test(text.slice(from, to));
}

export function kindOf(written: string, word: string, language: Language): Term['kind'] {
  if (!LETTER.test(word)) return 'number';
  if (word.startsWith('www.')) return 'stop';
  if (SINGLE_LETTER.test(word) || language.isStopWord(word)) return 'stop';
  return language.isCommonWord(word) && !ACRONYM.test(written) ? 'common' : 'content';
}

export function buildCorpus(
  documents: readonly TextDocument[],
  language: Language,
  options: CorpusOptions = {},
): Corpus {
  const terms: Term[] = [];
  const byWriting = new Map<string, number>();
  const byStem = new Map<string, number>();
  const termOf = (written: string): number => {
    let id = byWriting.get(written);
    if (id !== undefined) return id;
    const word = lowerCase(written).replaceAll('’', "'");
    const kind = options.isIgnored?.(word) ? 'stop' : kindOf(written, word, language);
    // Stop words stay apart from the words that happen to share their stems.
    const stem = kind === 'stop' ? ` ${word}` : language.stem(word);
    const key = options.synonyms?.get(stem) ?? stem;
    id = byStem.get(key);
    if (id === undefined)
      byStem.set(key, (id = terms.push({ kind, inQuery: false, documents: [], positions: [] }) - 1));
    byWriting.set(written, id);
    return id;
  };

  const texts = documents.flatMap((fields, document) => fields.map(([field, text]) => ({ document, field, text })));
  const [termAt, textAt, startAt, endAt]: number[][] = [[], [], [], []];
  const append = (term: number, text: number, start: number, end: number): void => {
    termAt.push(term);
    textAt.push(text);
    startAt.push(start);
    endAt.push(end);
  };
  append(BREAK, 0, 0, 0);
  texts.forEach(({ document, text }, index) => {
    let previousEnd = 0;
    visitWords(text, language, (start, end) => {
      if (!joinsWords(text, previousEnd, start)) append(BREAK, index, 0, 0);
      const id = termOf(text.slice(start, end));
      const term = terms[id];
      if (term.documents.at(-1) !== document) term.documents.push(document);
      term.positions.push(termAt.length);
      append(id, index, start, end);
      previousEnd = end;
    });
    append(BREAK, index, 0, 0);
  });

  const { query = '' } = options;
  visitWords(query, language, (start, end) => {
    const id = termOf(query.slice(start, end));
    terms[id].inQuery = true;
  });
  return { language, documentCount: documents.length, terms, texts, termAt, textAt, startAt, endAt };
}

export function documentAt(corpus: Corpus, position: number): number {
  return corpus.texts[corpus.textAt[position]].document;
}

/** Whether a term can tell one topic from another. */
export function isTopical(term: Term): boolean {
  return !term.inQuery && (term.kind === 'content' || term.kind === 'common');
}
