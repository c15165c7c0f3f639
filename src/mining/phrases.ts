// Finds the word sequences that recur, by walking the corpus's suffix tree without building it.
import { BREAK, type Corpus, documentAt } from './corpus.ts';

export interface Phrase {
  readonly terms: readonly number[];
  /** Where it starts, ascending. */
  readonly positions: readonly number[];
  /** The documents that have it, ascending. */
  readonly documents: readonly number[];
  /** The largest share of its occurrences that one more word extends: 1 for "York" if it is always "New York". */
  readonly incompleteness: number;
}

export interface PhraseOptions {
  readonly maxWords: number;
  readonly minDocuments: number;
  /** Also lists phrases that start or end with a stop word. */
  readonly keepStopEdges?: boolean;
}

/** Repeated runs of words grow faster than the input, and one that is rarer than this names no cluster. */
const LEAST_PHRASE_SHARE = 1 / 2000;
/** Occurrences that are looked at to choose a phrase's spelling. */
const SPELLING_SAMPLE = 24;
export const GENITIVE: RegExp = /(?:['’]s|s['’])$/i;

function documentsAt(corpus: Corpus, positions: readonly number[]): number[] {
  const documents: number[] = [];
  let last = -1;
  for (const position of positions) {
    const document = documentAt(corpus, position);
    if (document !== last) documents.push((last = document));
  }
  return documents;
}

/** Single words and longer phrases, in any inflection, that enough documents have. */
export function findPhrases(corpus: Corpus, { maxWords, minDocuments, keepStopEdges }: PhraseOptions): Phrase[] {
  const { termAt, terms } = corpus;
  const phrases: Phrase[] = [];
  const counts = new Int32Array(terms.length);
  const minForPhrase = Math.max(minDocuments, corpus.documentCount * LEAST_PHRASE_SHARE);
  const isEdge = (term: number): boolean => keepStopEdges === true || terms[term].kind !== 'stop';

  /** How often the most frequent word at a distance from `positions` is there. */
  const mostRepeated = (positions: readonly number[], distance: number): number => {
    let most = 0;
    for (const position of positions) {
      const term = termAt[position + distance];
      if (term !== BREAK && terms[term].kind !== 'stop') most = Math.max(most, ++counts[term]);
    }
    for (const position of positions) {
      const term = termAt[position + distance];
      if (term !== BREAK) counts[term] = 0;
    }
    return most;
  };

  const visit = (words: readonly number[], positions: readonly number[], documents: readonly number[]): void => {
    const { length } = words;
    if (documents.length < (length === 1 ? minDocuments : minForPhrase)) return;
    const canGrow = length < maxWords;
    if (isEdge(words[length - 1])) {
      const extended = canGrow ? Math.max(mostRepeated(positions, -1), mostRepeated(positions, length)) : 0;
      phrases.push({ terms: words, positions, documents, incompleteness: extended / positions.length });
    }
    if (!canGrow) return;
    const branches = new Map<number, number[]>();
    for (const position of positions) {
      const next = termAt[position + length];
      if (next === BREAK || terms[next].documents.length < minForPhrase) continue;
      const branch = branches.get(next);
      if (branch) branch.push(position);
      else branches.set(next, [position]);
    }
    for (const [next, branch] of branches) {
      if (branch.length >= minForPhrase) visit([...words, next], branch, documentsAt(corpus, branch));
    }
  };

  terms.forEach(({ positions, documents }, term) => {
    if (isEdge(term)) visit([term], positions, documents);
  });
  return phrases;
}

/** The phrase as the documents most often write it. Headlines' capitals and possessives count for little. */
export function phraseText(corpus: Corpus, { terms, positions }: Pick<Phrase, 'terms' | 'positions'>): string {
  const votes = new Map<string, number>();
  let [best, most] = ['', 0];
  for (const position of positions.slice(0, SPELLING_SAMPLE)) {
    const { text } = corpus.texts[corpus.textAt[position]];
    const written = text.slice(corpus.startAt[position], corpus.endAt[position + terms.length - 1]);
    const count = (votes.get(written) ?? 0) + (written === written.toUpperCase() || GENITIVE.test(written) ? 0.3 : 1);
    votes.set(written, count);
    if (count > most) [best, most] = [written, count];
  }
  return best.replace(/\s+/g, ' ');
}

/**
 * The phrase as a heading: in title case in English, and with a first capital in other languages. Inner stop words,
 * and words with capitals of their own such as "iPod", stay as written.
 */
export function phraseLabel(corpus: Corpus, phrase: Pick<Phrase, 'terms' | 'positions'>): string {
  const { language } = corpus;
  const capitalize = (word: string, index: number): string =>
    word !== word.toLowerCase() || (index > 0 && (language.code !== 'en' || language.isStopWord(word)))
      ? word
      : word.replace(/^./u, (letter) => letter.toLocaleUpperCase(language.code));
  return language.withoutElision(phraseText(corpus, phrase)).split(' ').map(capitalize).join(' ');
}
