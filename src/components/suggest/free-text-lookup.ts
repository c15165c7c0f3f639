// Predicts the last word from those before it, by counts of n-grams with "stupid backoff" (Brants and others, 2007).
import type { TokenStream } from '../../analysis/token.ts';
import { KeyLists } from './key-lists.ts';
import { byWeight, type Candidate, firstOf, mergeSums } from './merge.ts';
import { type Derived, derivedParts, isLive, type LookupFactory, namedType } from './model.ts';
import { Tournament } from './tournament.ts';

const BACKOFF = 0.4;
const CERTAIN = 2 ** 63;
/** Stands for a removed word. */
const HOLE = '_';

type Model = Derived<{ lists: KeyLists; tournament: Tournament }>;

function wordsOf({ tokens }: TokenStream): string[] {
  const words: string[] = [];
  for (const { text, positionIncrement } of tokens) {
    for (let step = 1; step <= positionIncrement; step++) words.push(step < positionIncrement ? HOLE : text);
  }
  return words;
}

/** A key starts with the n-gram's length, so that those of one length lie together. */
const lengthMark = (length: number): string => String.fromCharCode(length);

function gramsOf(words: readonly string[], longest: number, separator: string): string[] {
  const grams: string[] = [];
  for (let first = 0; first < words.length; first++) {
    let gram = '';
    let hasWord = false;
    for (let length = 1; length <= longest && first + length <= words.length; length++) {
      const word = words[first + length - 1];
      gram += length > 1 ? separator + word : word;
      hasWord ||= word !== HOLE;
      if (hasWord) grams.push(lengthMark(length) + gram);
    }
  }
  return grams;
}

function liveCount(models: readonly Model[], select: (lists: KeyLists) => Int32Array): number {
  return models.reduce((sum, model) => {
    const entries = select(model.structure.lists);
    return sum + (model.part.isDeleted ? entries.filter((entry) => isLive(model, entry)) : entries).length;
  }, 0);
}

function* commonest({ structure: { lists, tournament } }: Model, prefix: string): Generator<Candidate> {
  for (const ordinal of tournament.bestFirst([lists.startingWith(prefix)])) {
    const key = lists.keys[ordinal];
    yield { key, text: key, weight: lists.starts[ordinal + 1] - lists.starts[ordinal] };
  }
}

export const freeTextLookup: LookupFactory = (dictionary, args, definition) => {
  const { indexAnalyzer, queryAnalyzer } = namedType(args, 'suggestFreeTextAnalyzerFieldType', definition);
  const longest = args.int('ngrams', 2);
  const separator = args.get('separator', '\x1e').charAt(0) || ' ';
  const keyOf = (words: readonly string[]): string => lengthMark(words.length) + words.join(separator);
  const parts = derivedParts(dictionary, ({ texts }, { deadline }) => {
    const lists = new KeyLists(
      texts.length,
      (entry) => gramsOf(wordsOf(indexAnalyzer.analyze(texts[entry])), longest, separator),
      deadline,
    );
    const countOf = (key: number): number => lists.starts[key + 1] - lists.starts[key];
    const tournament = new Tournament(lists.keys.length, (a, b) => countOf(b) - countOf(a) || a - b);
    return { lists, tournament, byteLength: lists.byteLength + tournament.byteLength };
  });

  return ({ searcher, text, count }) => {
    const stream = queryAnalyzer.analyze(text);
    const words = wordsOf(stream);
    if (words.length === 0) return [];
    const isFinished = stream.tokens.every(({ end }) => end < stream.endOffset);
    if (isFinished) words.push(...Array<string>(stream.trailingPositions).fill(HOLE), '');
    const shortest = isFinished ? 2 + stream.trailingPositions : 1;
    const models = parts(searcher);
    const countOf = (key: string): number => liveCount(models, (lists) => lists.itemsOf(lists.exactly(key)));
    const predicted = new Set<string>();
    const isNew = ({ key }: Candidate): boolean =>
      predicted.size < predicted.add(key.slice(Math.max(0, key.lastIndexOf(separator)) + 1)).size;
    const found: Candidate[] = [];
    for (let length = Math.min(longest, words.length), backoff = 1; length >= shortest; length--, backoff *= BACKOFF) {
      const gram = words.slice(-length);
      const contextCount =
        length > 1
          ? countOf(keyOf(gram.slice(0, -1)))
          : liveCount(models, (lists) => lists.itemsOf(lists.startingWith(lengthMark(1))));
      if (contextCount === 0) continue;
      const lists = models.map((model) => commonest(model, keyOf(gram)));
      const completions = mergeSums(lists, (key) => countOf(key) || undefined, searcher);
      for (const { key, weight } of firstOf(completions, count, isNew)) {
        found.push({
          key: key.slice(1),
          text: key.slice(1),
          weight: Math.trunc((CERTAIN * backoff * weight) / contextCount),
        });
      }
    }
    return found.sort(byWeight).slice(0, count);
  };
};
