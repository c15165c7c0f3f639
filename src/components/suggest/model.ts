// A dictionary says what can be suggested, one part for each segment. A lookup derives its own structure from each
// part when it first meets it, and merges the parts' answers.
import type { Analyzer } from '../../analysis/analyzer.ts';
import { badRequest } from '../../base/errors.ts';
import type { Params } from '../../base/params.ts';
import { type Cache, cacheUsage } from '../../index/cache.ts';
import type { CoreDefinition } from '../../schema/core-definition.ts';
import type { FieldType } from '../../schema/model.ts';
import type { Searcher } from '../../search/searcher.ts';
import { textBytes } from './key-lists.ts';

/** The entries of one part, by number. A list that the dictionary has no use for stays empty. */
export class Entries {
  readonly texts: string[] = [];
  readonly weights: number[] = [];
  readonly payloads: string[] = [];
  readonly contexts: (readonly string[])[] = [];
  /** The segment's number for each entry's document. */
  readonly docs: number[] = [];

  get byteLength(): number {
    const numbers = this.weights.length + this.docs.length;
    return textBytes(this.texts) + textBytes(this.payloads) + textBytes(this.contexts.flat()) + 8 * numbers;
  }
}

export interface Part {
  readonly cache: Cache;
  /** About how many entries it has. */
  readonly size: number;
  /** Reads all entries, those of deleted documents too. */
  read(): Entries;
  /** Absent when none is deleted. */
  readonly isDeleted?: (entries: Entries, entry: number) => boolean;
}

export interface Dictionary {
  parts(searcher: Searcher): Part[];
  /** Set when a text's weight is the sum of its weights in all parts. Undefined rules the text out. */
  readonly totalWeight?: (searcher: Searcher, text: string) => number | undefined;
}

export interface Suggestion {
  readonly text: string;
  readonly weight: number;
  readonly payload?: string;
}

export interface LookupRequest {
  readonly searcher: Searcher;
  readonly text: string;
  readonly count: number;
  /** Asks for the heaviest from the lookups that otherwise go by the alphabet. */
  readonly prefersPopular?: boolean;
  readonly context?: { accepts(contexts: readonly string[]): boolean; readonly requiresAllTerms: boolean };
}

export type Lookup = (request: LookupRequest) => Suggestion[];
export type LookupFactory = (dictionary: Dictionary, args: Params, definition: CoreDefinition) => Lookup;

export function namedType(args: Params, name: string, { schema }: CoreDefinition): FieldType {
  const type = schema.types.get(args.required(name));
  if (!type) throw badRequest(`${name} names the unknown field type "${args.get(name)}".`);
  return type;
}

export function termsOf(analyzer: Analyzer, text: string): string[] {
  return analyzer.analyze(text).tokens.map((token) => token.text);
}

/** A part with what a lookup has derived from it. */
export interface Derived<T> {
  readonly entries: Entries;
  readonly structure: T;
  readonly part: Part;
}

/** Larger parts are left to the workers, so that the quick threads neither stall nor hold a copy. */
const QUICK_PART_SIZE = 3000;
/** No structure is charged more of the cache: were it evicted at once, every lookup would derive it again. */
const LARGEST_CACHE_SHARE = 1 / 8;
let structureCount = 0;

/** Returns what gives a snapshot's parts, each with a structure that is derived once and cached with its segment. */
export function derivedParts<T extends { readonly byteLength: number }>(
  dictionary: Dictionary,
  derive: (entries: Entries, searcher: Searcher) => T,
): (searcher: Searcher) => Derived<T>[] {
  const key = `dictionary ${structureCount++}`;
  return (searcher) =>
    dictionary.parts(searcher).map((part) => {
      const cached = part.cache.get(key, () => {
        if (part.size > QUICK_PART_SIZE) {
          searcher.deadline.requireWorker();
          searcher.deadline.leavesCostlyState = true;
        }
        const entries = part.read();
        const structure = derive(entries, searcher);
        const largest = cacheUsage().budgetBytes * LARGEST_CACHE_SHARE;
        return { entries, structure, byteLength: Math.min(entries.byteLength + structure.byteLength, largest) };
      });
      return { entries: cached.entries, structure: cached.structure, part };
    });
}

export const isLive = ({ part, entries }: Derived<unknown>, entry: number): boolean =>
  !part.isDeleted?.(entries, entry);

/** Returns what gives the weights of all entries of a snapshot, in order, however they are spread over its parts. */
export function sortedWeightsOf(dictionary: Dictionary): (searcher: Searcher) => Float64Array {
  const key = `weights ${structureCount++}`;
  const partsOf = derivedParts(dictionary, () => ({ byteLength: 0 }));
  const { totalWeight } = dictionary;
  const gather = (searcher: Searcher): number[] => {
    const parts = partsOf(searcher);
    if (!totalWeight) return parts.flatMap((part) => part.entries.weights.filter((_, entry) => isLive(part, entry)));
    if (parts.reduce((sum, { part }) => sum + part.size, 0) > QUICK_PART_SIZE) searcher.deadline.requireWorker();
    return [...new Set(parts.flatMap(({ entries }) => entries.texts))].flatMap((text) => {
      searcher.deadline.check();
      return totalWeight(searcher, text) ?? [];
    });
  };
  return (searcher) => searcher.snapshot.cache.get(key, () => Float64Array.from(gather(searcher)).sort());
}
