// Merges the parts' answers lazily, so that only as much of each is read as the final list needs.
import { Heap } from '../../base/heap.ts';
import type { Searcher } from '../../search/searcher.ts';
import type { Dictionary, Suggestion } from './model.ts';

export interface Candidate extends Suggestion {
  /** Orders equal weights. */
  readonly key: string;
}

type Order = (a: Candidate, b: Candidate) => number;

const compareText = (a: string, b: string): number => (a < b ? -1 : Number(a > b));
export const byKey: Order = (a, b) => compareText(a.key, b.key) || b.weight - a.weight;
export const byWeight: Order = (a, b) => b.weight - a.weight || compareText(a.key, b.key);

interface Stream {
  head: Candidate;
  readonly rest: Iterator<Candidate>;
}

function open(lists: readonly Iterable<Candidate>[]): Stream[] {
  return lists.flatMap((list) => {
    const rest = list[Symbol.iterator]();
    const first = rest.next();
    return first.done ? [] : [{ head: first.value, rest }];
  });
}

/** Takes the first head in this order, of equals the earliest stream's. */
function take(streams: Stream[], order: Order): Candidate {
  const stream = streams.reduce((best, other) => (order(other.head, best.head) < 0 ? other : best));
  const { head } = stream;
  const next = stream.rest.next();
  if (next.done) streams.splice(streams.indexOf(stream), 1);
  else stream.head = next.value;
  return head;
}

export function* mergeSorted(lists: readonly Iterable<Candidate>[], order: Order): Generator<Candidate> {
  for (const streams = open(lists); streams.length > 0;) yield take(streams, order);
}

/**
 * Heaviest first, where a text's weight is at most the sum of its weights in the lists. This is Fagin's threshold
 * algorithm: no text that is still unseen can outweigh the sum of the lists' heads.
 */
export function* mergeSums(
  lists: readonly Iterable<Candidate>[],
  totalOf: (text: string) => number | undefined,
  { deadline }: Searcher,
): Generator<Candidate> {
  // Later segments are smaller, and the bound falls when one runs out.
  const streams = open(lists).reverse();
  const seen = new Set<string>();
  const waiting = new Heap(byWeight);
  const isCertain = ({ weight, key }: Candidate): boolean => {
    const bound = streams.reduce((sum, { head }) => sum + head.weight, 0);
    return weight > bound || (weight === bound && streams.some(({ head }) => key <= head.key));
  };
  while (streams.length > 0) {
    deadline.check();
    const candidate = take(streams, (a, b) => b.weight - a.weight);
    const weight = seen.has(candidate.text) ? undefined : totalOf(candidate.text);
    seen.add(candidate.text);
    if (weight !== undefined) waiting.push({ ...candidate, weight });
    for (let best = waiting.top; best && isCertain(best); best = waiting.top) yield waiting.pop() ?? best;
  }
}

export function heaviestFirst(
  lists: readonly Iterable<Candidate>[],
  { totalWeight }: Dictionary,
  searcher: Searcher,
): Iterable<Candidate> {
  return totalWeight ? mergeSums(lists, (text) => totalWeight(searcher, text), searcher) : mergeSorted(lists, byWeight);
}

/** The first `count` that `accepts` lets through, reading no further. */
export function firstOf<T>(items: Iterable<T>, count: number, accepts: (item: T) => boolean = () => true): T[] {
  const first: T[] = [];
  if (count <= 0) return first;
  for (const item of items) if (accepts(item) && first.push(item) === count) break;
  return first;
}

/** A test that passes each text once. */
export function onlyOnce(seen: Set<string> = new Set()): (suggestion: Suggestion) => boolean {
  return ({ text }) => seen.size < seen.add(text).size;
}
