// Corrects a word to those that share most of its letter n-grams, however many edits away they are.
import { badRequest } from '../../base/errors.ts';
import { Heap } from '../../base/heap.ts';
import type { Params } from '../../base/params.ts';
import { compareTerms } from '../../base/term-order.ts';
import type { Searcher } from '../../search/searcher.ts';
import { fixedDictionary, termDictionary } from '../suggest/dictionaries.ts';
import { KeyLists } from '../suggest/key-lists.ts';
import { type Derived, derivedParts, type Dictionary, Entries, namedType, termsOf } from '../suggest/model.ts';
import type { Checker, CheckerFactory, CheckRequest, Correction } from './model.ts';
import { readSimilarity } from './similarity.ts';

const SHORTEST_WORD = 3;
const LEAST_SOUGHT = 5;
const CANDIDATES_PER_CORRECTION = 10;
const [START, END, INSIDE] = ['s', 'e', 'g'];

interface GramIndex {
  readonly lists: KeyLists;
  /** By n-gram size: the words that have such n-grams, and how many they have in all. */
  readonly wordCounts: number[];
  readonly gramCounts: number[];
  readonly byteLength: number;
}

const gramSizes = (length: number): number[] => (length > 5 ? [3, 4] : length === 5 ? [2, 3] : [1, 2]);

/** Each n-gram after a letter for its place. */
function gramsOf(word: string): string[] {
  const grams: string[] = [];
  for (const size of gramSizes(word.length)) {
    if (size <= word.length) grams.push(START + word.slice(0, size), END + word.slice(-size));
    for (let at = 0; at + size <= word.length; at++) grams.push(INSIDE + word.slice(at, at + size));
  }
  return grams;
}

function indexGrams({ texts }: Entries, { deadline }: Searcher): GramIndex {
  const [wordCounts, gramCounts] = [Array<number>(5).fill(0), Array<number>(5).fill(0)];
  for (const { length } of texts) {
    for (const size of length < SHORTEST_WORD ? [] : gramSizes(length)) {
      wordCounts[size]++;
      gramCounts[size] += length - size + 1;
    }
  }
  const lists = new KeyLists(texts.length, (i) => (texts[i].length < SHORTEST_WORD ? [] : gramsOf(texts[i])), deadline);
  return { lists, wordCounts, gramCounts, byteLength: lists.byteLength };
}

/** The words that BM25 ranks best for the n-grams of `word`, as in Lucene's spelling index. */
function candidatesFor(word: string, parts: readonly Derived<GramIndex>[], limit: number): string[] {
  const total = (read: (index: GramIndex) => number): number =>
    parts.reduce((sum, part) => sum + read(part.structure), 0);
  const clauses = gramsOf(word).map((gram) => {
    const words = total(({ wordCounts }) => wordCounts[gram.length - 1]);
    const having = total(({ lists }) => {
      return lists
        .itemsOf(lists.exactly(gram))
        .reduce((count, item, i, items) => count + Number(item !== items[i - 1]), 0);
    });
    const meanLength = gram[0] === INSIDE ? total(({ gramCounts }) => gramCounts[gram.length - 1]) / words : 1;
    const weight = (gram[0] === START ? 2 : 1) * Math.log(1 + (words - having + 0.5) / (having + 0.5));
    return { gram, weight, saturation: 1.2 * (0.25 + 0.75 / meanLength) };
  });
  const found = new Map<string, number>();
  for (const { entries, structure } of parts) {
    const scores = new Map<number, number>();
    for (const { gram, weight, saturation } of clauses) {
      const items = structure.lists.itemsOf(structure.lists.exactly(gram));
      for (let from = 0, to = 0; from < items.length; from = to) {
        while (items[to] === items[from]) to++;
        scores.set(items[from], (scores.get(items[from]) ?? 0) + (weight * (to - from)) / (to - from + saturation));
      }
    }
    const best = new Heap<[item: number, score: number]>((a, b) => a[1] - b[1] || b[0] - a[0]);
    for (const scored of scores)
      if (best.size < limit || scored[1] >= (best.top?.[1] ?? 0)) best.pushWithin(scored, limit);
    for (const [item, score] of best.drain()) found.set(entries.texts[item], score);
  }
  return [...found]
    .sort((a, b) => b[1] - a[1] || compareTerms(a[0], b[0]))
    .slice(0, limit)
    .map(([text]) => text);
}

/** Without a `field`, nothing is known of how common a word is. */
function gramChecker(dictionary: Dictionary, args: Params, field?: string): Checker {
  const { measure, order, accuracy } = readSimilarity(args, 'LevenshteinDistance');
  const parts = derivedParts(dictionary, indexGrams);

  function correct(word: string, least: number, count: number, request: CheckRequest): Correction[] {
    const { searcher, mode } = request;
    const scored = candidatesFor(word, parts(searcher), count * CANDIDATES_PER_CORRECTION).flatMap((text) => {
      const score = measure(word, text);
      if (text === word || score < (request.accuracy ?? accuracy)) return [];
      const frequency = dictionary.totalWeight ? dictionary.totalWeight(searcher, text) : 0;
      return frequency === undefined || frequency < least ? [] : [{ text, score, frequency }];
    });
    // Lucene does not look at frequencies when it corrects every word.
    const sorted = scored.sort(
      mode === 'always' ? (a, b) => order({ ...a, frequency: 0 }, { ...b, frequency: 0 }) : order,
    );
    return sorted.slice(0, count);
  }

  return {
    check: (request) =>
      request.words.flatMap((word) => {
        const { searcher, mode, count, alternativeCount } = request;
        const { text } = word;
        searcher.deadline.check();
        const frequency = field === undefined ? undefined : searcher.termStatistics(field, text).docFreq;
        if (frequency && mode === 'missing') return [];
        const mayStay = frequency && alternativeCount > 0;
        const sought = mayStay ? alternativeCount : Math.max(count, LEAST_SOUGHT);
        const corrections = correct(text, mode === 'popular' ? (frequency ?? 0) : 0, sought, request);
        if (mayStay) corrections.unshift({ text, frequency });
        return [{ word, frequency, corrections: corrections.slice(0, count) }];
      }),
  };
}

export const indexChecker: CheckerFactory = (args) => {
  if (args.has('sourceLocation'))
    throw badRequest('sourceLocation cannot name a Lucene index here. Use a field of this core.');
  const field = args.required('field');
  return gramChecker(termDictionary(field, args.float('thresholdTokenFrequency', 0)), args, field);
};

export const fileChecker: CheckerFactory = (args, definition) => {
  const bytes = definition.files.bytes(args.required('sourceLocation'));
  const lines = new TextDecoder(args.get('characterEncoding', 'utf-8')).decode(bytes).split(/\r?\n/);
  const analyzer = args.has('fieldType') ? namedType(args, 'fieldType', definition).indexAnalyzer : undefined;
  const words = analyzer ? lines.flatMap((line) => (line.startsWith('#') ? [] : termsOf(analyzer, line))) : lines;
  const entries = new Entries();
  for (const word of new Set(words)) entries.texts.push(word);
  return gramChecker(fixedDictionary(entries), args);
};
