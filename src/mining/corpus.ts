// Documents as one run of stems, in which phrases can be found and traced back to the text.
import { cached } from '../analysis/languages/rules.ts';
import type { TextMatcher } from './dictionaries.ts';
import type { Language } from './languages.ts';
import { asStopWord, joinsWords, plainWord, type Reading, readWord, visitWords, type WordKind } from './words.ts';

/** A document's texts, each with the name of its field. A name may repeat. */
export type TextDocument = readonly (readonly [field: string, text: string])[];

/** What all inflections of a word share. */
export interface Term {
  readonly stem: string;
  readonly kind: WordKind;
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

const MOST_CACHED_WORDS = 100_000;
const readers = new WeakMap<Language, (written: string) => Reading>();

/** Most words of a list of results were in earlier lists too. */
function readerOf(language: Language): (written: string) => Reading {
  const reader = readers.get(language) ?? cached((written) => readWord(written, language), MOST_CACHED_WORDS);
  readers.set(language, reader);
  return reader;
}

export function buildCorpus(
  documents: readonly TextDocument[],
  language: Language,
  options: CorpusOptions = {},
): Corpus {
  const read = readerOf(language);
  const terms: Term[] = [];
  const byWriting = new Map<string, number>();
  const byStem = new Map<string, number>();
  const termOf = (written: string): number => {
    let id = byWriting.get(written);
    if (id !== undefined) return id;
    const { kind, stem } = options.isIgnored?.(plainWord(written)) ? asStopWord(plainWord(written)) : read(written);
    const key = options.synonyms?.get(stem) ?? stem;
    id = byStem.get(key);
    if (id === undefined)
      byStem.set(key, (id = terms.push({ stem: key, kind, inQuery: false, documents: [], positions: [] }) - 1));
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
    visitWords(text, (start, end) => {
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
  visitWords(query, (start, end) => {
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
