// The lookups that find the typed words anywhere in an entry.
import type { Analyzer } from '../../analysis/analyzer.ts';
import { badRequest } from '../../base/errors.ts';
import { Heap } from '../../base/heap.ts';
import type { Params } from '../../base/params.ts';
import { compareTerms } from '../../base/term-order.ts';
import { KeyLists, type Span } from './key-lists.ts';
import { type Candidate, firstOf, heaviestFirst } from './merge.ts';
import {
  type Derived,
  derivedParts,
  isLive,
  type Lookup,
  type LookupFactory,
  type LookupRequest,
  namedType,
  type Suggestion,
  termsOf,
} from './model.ts';
import { Tournament } from './tournament.ts';

/** The words that are finished, and the one that is still being typed. */
interface Typed {
  readonly words: readonly string[];
  readonly prefix?: string;
}

function readTyped(analyzer: Analyzer, text: string): Typed {
  const { tokens, endOffset } = analyzer.analyze(text);
  const words = tokens.map((token) => token.text);
  const prefix = tokens.some(({ end }) => end === endOffset) ? words.pop() : undefined;
  return { words, prefix };
}

function highlight(analyzer: Analyzer, text: string, { words, prefix }: Typed): string {
  let marked = '';
  let done = 0;
  for (const { text: term, start, end } of analyzer.analyze(text).tokens) {
    const length = words.includes(term) ? end - start : prefix && term.startsWith(prefix) ? prefix.length : 0;
    if (start < done || length === 0) continue;
    const boldEnd = Math.min(start + length, end);
    marked += `${text.slice(done, start)}<b>${text.slice(start, boldEnd)}</b>${text.slice(boldEnd, end)}`;
    done = end;
  }
  return marked + text.slice(done);
}

function* matches(
  derived: Derived<{ lists: KeyLists; tournament: Tournament }>,
  { words, prefix }: Typed,
  requiresAll: boolean,
  { context, searcher }: LookupRequest,
  tiesByText: boolean,
): Generator<Candidate> {
  const { texts, weights, payloads, contexts } = derived.entries;
  const { lists, tournament } = derived.structure;
  const clauses = words.map((word) => lists.exactly(word));
  if (prefix !== undefined) clauses.push(lists.startingWith(prefix));
  const rows = clauses.map((keys) => lists.rows(keys)).sort((a, b) => a[1] - a[0] - (b[1] - b[0]));
  // With nothing typed, a context filter alone chooses.
  const rarest: Span = rows[0] ?? [0, context ? lists.items.length : 0];
  let previous = -1;
  let steps = 0;
  for (const row of tournament.bestFirst(requiresAll ? [rarest] : rows)) {
    if (++steps % 1024 === 0) searcher.deadline.check();
    const entry = lists.items[row];
    if (entry === previous) continue;
    previous = entry;
    if (requiresAll && !clauses.every((keys) => lists.hasKeyIn(entry, keys))) continue;
    if (!isLive(derived, entry) || context?.accepts(contexts[entry] ?? []) === false) continue;
    yield { text: texts[entry], weight: weights[entry], payload: payloads[entry], key: tiesByText ? texts[entry] : '' };
  }
}

/** Reorders the heaviest `factor` times as many matches as were asked for. */
interface Blender {
  readonly factor: number;
  blend(found: Suggestion[], typed: Typed, request: LookupRequest): Suggestion[];
}

function infix([dictionary, args, definition]: Parameters<LookupFactory>, blender?: Blender): Lookup {
  const { indexAnalyzer, queryAnalyzer } = namedType(args, 'suggestAnalyzerFieldType', definition);
  const parts = derivedParts(dictionary, ({ texts, weights }, { deadline }) => {
    const lists = new KeyLists(texts.length, (entry) => termsOf(indexAnalyzer, texts[entry]), deadline);
    const { items } = lists;
    const tournament = new Tournament(
      items.length,
      (a, b) => weights[items[b]] - weights[items[a]] || items[a] - items[b],
    );
    return { lists, tournament, byteLength: lists.byteLength + tournament.byteLength };
  });
  return (request) => {
    const { searcher, count, context } = request;
    const typed = readTyped(queryAnalyzer, request.text);
    const requiresAll = context?.requiresAllTerms ?? args.bool('allTermsRequired', true);
    const lists = parts(searcher).map((part) =>
      matches(part, typed, requiresAll, request, dictionary.totalWeight !== undefined),
    );
    const found = firstOf<Suggestion>(heaviestFirst(lists, dictionary, searcher), count * (blender?.factor ?? 1));
    const best = blender?.blend(found, typed, request) ?? found;
    if (context || !args.bool('highlight', true)) return best;
    return best.map((suggestion) => ({ ...suggestion, text: highlight(queryAnalyzer, suggestion.text, typed) }));
  };
}

export const infixLookup: LookupFactory = (...given) => infix(given);

type Coefficient = (position: number, args: Params) => number;

/** What a match at a position is worth, by `blenderType`. */
const COEFFICIENTS: ReadonlyMap<string, Coefficient> = new Map<string, Coefficient>([
  ['linear', (position) => 1 - 0.1 * position],
  ['reciprocal', (position) => 1 / (position + 1)],
  ['exponential_reciprocal', (position, args) => 1 / (position + 1) ** args.float('exponent', 2)],
]);

/** Weights below this are multiplied by it, so that rounding does not level them. */
const SMALL_WEIGHT = 10;

function firstMatchPosition(analyzer: Analyzer, text: string, { words, prefix }: Typed): number {
  let position = -1;
  for (const token of analyzer.analyze(text).tokens) {
    position += token.positionIncrement;
    if (words.includes(token.text) || (prefix !== undefined && token.text.startsWith(prefix))) return position;
  }
  return 0;
}

export const blendedLookup: LookupFactory = (dictionary, args, definition) => {
  const { indexAnalyzer } = namedType(args, 'suggestAnalyzerFieldType', definition);
  const type = args.get('blenderType', 'position_linear');
  const coefficient = COEFFICIENTS.get(type.toLowerCase().replace(/^position_/, ''));
  if (!coefficient)
    throw badRequest(`blenderType "${type}" is none of position_${[...COEFFICIENTS.keys()].join(', position_')}.`);
  return infix([dictionary, args, definition], {
    factor: args.int('numFactor', 10),
    blend(found, typed, request) {
      const scored = found.map(({ text, weight, payload }) => {
        const position = text.startsWith(request.text) ? 0 : firstMatchPosition(indexAnalyzer, text, typed);
        const scaled = Math.abs(weight) < SMALL_WEIGHT ? (weight || 1) * SMALL_WEIGHT : weight;
        return { text, payload, weight: Math.trunc(scaled * coefficient(position, args)) };
      });
      const distinct = new Map(scored.map((one) => [JSON.stringify(one), one]));
      const best = new Heap<Suggestion>((a, b) => a.weight - b.weight || compareTerms(a.text, b.text));
      for (const one of distinct.values()) {
        if (best.size < request.count || one.weight > (best.top?.weight ?? 0)) best.pushWithin(one, request.count);
      }
      return best.drain();
    },
  });
};
