// The lookups that complete an entry from its beginning.
import type { Analyzer } from '../../analysis/analyzer.ts';
import { tokensByPosition } from '../../analysis/filters/graph.ts';
import type { TokenStream } from '../../analysis/token.ts';
import type { Params } from '../../base/params.ts';
import { floorIndex } from '../../index/int-list.ts';
import type { Searcher } from '../../search/searcher.ts';
import { fuzzyPrefixes } from './fuzzy-prefixes.ts';
import { KeyLists, type Span } from './key-lists.ts';
import { byKey, type Candidate, firstOf, heaviestFirst, mergeSorted, onlyOnce } from './merge.ts';
import {
  type Derived,
  derivedParts,
  type Dictionary,
  isLive,
  type Lookup,
  type LookupFactory,
  namedType,
  sortedWeightsOf,
  type Suggestion,
} from './model.ts';
import { Tournament } from './tournament.ts';

const SEPARATOR = '\x1f';
const MOST_PATHS = 256;

interface Table {
  readonly lists: KeyLists;
  readonly tournament: Tournament;
  readonly byteLength: number;
}

/** A text's UTF-8 bytes as characters. They sort as Lucene's keys do, and are what its fuzzy lookup edits. */
const utf8 = (text: string): string => (/[\u0080-\uffff]/.test(text) ? Buffer.from(text).toString('latin1') : text);

function* candidates(derived: Derived<Table>, rows: Iterable<number>): Generator<Candidate> {
  const { texts, weights, payloads } = derived.entries;
  const { lists } = derived.structure;
  for (const row of rows) {
    const entry = lists.items[row];
    if (!isLive(derived, entry)) continue;
    yield {
      text: texts[entry],
      weight: weights[entry],
      payload: payloads[entry],
      key: `${lists.keyOfRow(row)}\0${texts[entry]}`,
    };
  }
}

function* places([from, to]: Span): Generator<number> {
  for (let place = from; place < to; place++) yield place;
}

/** A dictionary's entries under their keys. */
class Completions {
  readonly #parts: (searcher: Searcher) => Derived<Table>[];

  constructor(
    private readonly dictionary: Dictionary,
    keysOf: (text: string) => string[],
  ) {
    this.#parts = derivedParts(dictionary, ({ texts, weights }, { deadline }) => {
      const lists = new KeyLists(texts.length, (entry) => keysOf(texts[entry]), deadline);
      const { items, starts } = lists;
      for (let key = 0; key < lists.keys.length; key++) {
        if (starts[key + 1] - starts[key] === 1) continue;
        lists.itemsOf([key, key + 1]).sort((a, b) => (texts[a] < texts[b] ? -1 : Number(texts[a] > texts[b]) || a - b));
      }
      const tournament = new Tournament(items.length, (a, b) => weights[items[b]] - weights[items[a]] || a - b);
      return { lists, tournament, byteLength: lists.byteLength + tournament.byteLength };
    });
  }

  heaviest(searcher: Searcher, select: (lists: KeyLists) => Span[]): Iterable<Candidate> {
    const found = this.#parts(searcher).map((derived) => {
      const { lists, tournament } = derived.structure;
      return candidates(derived, tournament.bestFirst(select(lists).map((keys) => lists.rows(keys))));
    });
    return heaviestFirst(found, this.dictionary, searcher);
  }

  *alphabetical(searcher: Searcher, prefix: string): Generator<Candidate> {
    const { totalWeight } = this.dictionary;
    const found = this.#parts(searcher).map((derived) => {
      const { lists } = derived.structure;
      return candidates(derived, places(lists.rows(lists.startingWith(prefix))));
    });
    for (const candidate of mergeSorted(found, byKey)) {
      const weight = totalWeight ? totalWeight(searcher, candidate.text) : candidate.weight;
      if (weight !== undefined) yield { ...candidate, weight };
    }
  }

  /** The entry that is just `text`, if one of these keys leads to it. */
  exact(searcher: Searcher, keys: readonly string[], text: string): Candidate[] {
    const found = this.heaviest(searcher, (lists) => keys.map((key) => lists.exactly(key)));
    return firstOf(found, 1, (candidate) => candidate.text === text);
  }
}

function withExactFirst(exact: readonly Suggestion[], others: Iterable<Suggestion>, count: number): Suggestion[] {
  const rest = firstOf(others, count - exact.length, onlyOnce(new Set(exact.map(({ text }) => text))));
  return [...exact, ...rest].slice(0, count);
}

const withoutPayload = ({ text, weight }: Suggestion): Suggestion => ({ text, weight });

export const weightedLookup: LookupFactory = (dictionary, args) => {
  const completions = new Completions(dictionary, (text) => [utf8(text)]);
  return ({ searcher, text, count }) => {
    const exact = args.bool('exactMatchFirst', true) ? completions.exact(searcher, [utf8(text)], text) : [];
    const others = completions.heaviest(searcher, (lists) => [lists.startingWith(utf8(text))]);
    return withExactFirst(exact, others, count).map(withoutPayload);
  };
};

/** Stands for Lucene's ternary trees, which go by the alphabet unless asked for the popular. */
function alphabetical(dictionary: Dictionary, keyOf: (text: string) => string): Lookup {
  const completions = new Completions(dictionary, (text) => [keyOf(text)]);
  return ({ searcher, text, count, prefersPopular }) => {
    if (text === '') return [];
    const found = prefersPopular
      ? completions.heaviest(searcher, (lists) => [lists.startingWith(keyOf(text))])
      : completions.alphabetical(searcher, keyOf(text));
    return firstOf(found, count, onlyOnce()).map(withoutPayload);
  };
}

export const alphabeticalLookup: LookupFactory = (dictionary) => alphabetical(dictionary, utf8);

/** Jaspell ignores case, and seeks the popular only among twice as many entries as were asked for. */
export const jaspellLookup: LookupFactory = (dictionary) => {
  const lookup = alphabetical(dictionary, (text) => utf8(text.toLowerCase()));
  return (request) => {
    if (!request.prefersPopular) return lookup(request);
    const first = lookup({ ...request, count: 2 * request.count, prefersPopular: false });
    return first.sort((a, b) => b.weight - a.weight).slice(0, request.count);
  };
};

/** Reports each weight as the number of its bucket, all buckets holding equally many entries. */
export const bucketedLookup: LookupFactory = (dictionary, args) => {
  const lookup = alphabetical(dictionary, utf8);
  const sortedWeights = sortedWeightsOf(dictionary);
  return (request) => {
    const weights = sortedWeights(request.searcher);
    const buckets = args.int('weightBuckets', 10);
    const found = lookup(request);
    const [first] =
      request.prefersPopular && args.bool('exactMatchFirst', true)
        ? lookup({ ...request, count: 1, prefersPopular: false })
        : [];
    return withExactFirst(first?.text === request.text ? [first] : [], found, request.count).map(({ text, weight }) => {
      const lighter = floorIndex(weights, weight - 1) + 1;
      return { text, weight: Math.min(buckets - 1, Math.floor((lighter * buckets) / weights.length)) };
    });
  };
};

/** Each way through the tokens as one key. Text after the last token ends the key with a separator. */
function analyzedKeys({ tokens, trailingPositions, endOffset }: TokenStream, args: Params): string[] {
  if (tokens.length === 0 || endOffset === 0) return [];
  const separator = args.bool('preserveSep', true) ? SEPARATOR : '';
  const hole = args.bool('preservePositionIncrements', false) ? separator : '';
  const expansions = args.int('maxGraphExpansions', -1);
  const leaving = tokensByPosition(tokens);
  const lastStart = [...leaving.keys()].at(-1) ?? 0;
  const hasGap = tokens.every(({ end }) => end < endOffset);
  const ending = trailingPositions > 0 ? hole.repeat(trailingPositions) : hasGap ? separator : '';
  const pathsTo = new Map([[0, ['']]]);
  const keys = new Set<string>();
  for (let node = 0; node <= lastStart; node++) {
    const paths = pathsTo.get(node)?.slice(0, expansions > 0 ? expansions : MOST_PATHS) ?? [];
    for (const token of leaving.get(node) ?? [undefined]) {
      const to = node + (token?.positionLength ?? 1);
      const step = token ? token.text + (to > lastStart ? ending : separator) : hole;
      if (to > lastStart) for (const path of paths) keys.add(path + step);
      else pathsTo.set(to, [...(pathsTo.get(to) ?? []), ...paths.map((path) => path + step)]);
    }
  }
  return [...keys];
}

function analyzed(
  [dictionary, args, definition]: Parameters<LookupFactory>,
  select: (lists: KeyLists, key: string) => Span[],
): Lookup {
  const { indexAnalyzer, queryAnalyzer } = namedType(args, 'suggestAnalyzerFieldType', definition);
  const encode = args.bool('unicodeAware', false) ? String : utf8;
  const keysOf = (analyzer: Analyzer, text: string): string[] =>
    analyzedKeys(analyzer.analyze(text), args).map((key) => encode(key));
  const completions = new Completions(dictionary, (text) => keysOf(indexAnalyzer, text));
  return ({ searcher, text, count }) => {
    const keys = keysOf(queryAnalyzer, text);
    const exact = args.bool('exactMatchFirst', true) ? completions.exact(searcher, keys, text) : [];
    const others = completions.heaviest(searcher, (lists) => keys.flatMap((key) => select(lists, key)));
    return withExactFirst(exact, others, count);
  };
}

export const analyzingLookup: LookupFactory = (...given) => analyzed(given, (lists, key) => [lists.startingWith(key)]);

export const fuzzyLookup: LookupFactory = (dictionary, args, definition) => {
  const limits = {
    maxEdits: args.int('maxEdits', 1),
    prefixLength: args.int('nonFuzzyPrefix', 1),
    transpositions: args.bool('transpositions', true),
  };
  const shortest = Math.max(args.int('minFuzzyLength', 3), limits.prefixLength + 1);
  return analyzed([dictionary, args, definition], (lists, key) =>
    key.length < shortest ? [lists.startingWith(key)] : fuzzyPrefixes(lists, key, limits),
  );
};
