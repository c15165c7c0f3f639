// Finds the documents of many keys in a segment. Keys that grow leap over a dictionary at almost no cost. Random ones,
// such as UUIDs, would read all of the index's keys at every flush, so a segment that they keep hitting gets a filter.
import { limitGarbage } from '../base/garbage.ts';
import { type Bitset, hasBit } from './bitset.ts';
import { KeyFilter, keyHashes } from './key-filter.ts';
import type { Segment } from './segment.ts';
import type { TermCursor } from './term-cursor.ts';
import type { Terms } from './terms.ts';

/** Fewer keys are no bulk load, and must not wait for a filter to be made. */
const MANY_KEYS = 1000;
/** Making a filter costs about as much as a seek in vain for each of this many terms. */
const TERMS_PER_SEEK = 16;
/** So many read through a whole dictionary. */
const MANY_SEEKS = 10_000;

interface History {
  vainSeeks: number;
  filter?: KeyFilter;
}

/** It lasts as long as the writer keeps the segment open. */
const histories = new WeakMap<Terms, History>();

/** A key that comes before the cursor's term, as that at `from` does, and at least half way to the last such. */
function leapBelow(sortedKeys: readonly string[], from: number, cursor: TermCursor): number {
  let stride = 1;
  while (from + stride < sortedKeys.length && cursor.compareTo(sortedKeys[from + stride]) > 0) stride *= 2;
  return from + (stride >>> 1);
}

/** The keys and the dictionary leap over each other, so a run of keys that the segment lacks costs one seek. */
function seekAll(terms: Terms, sortedKeys: readonly string[], take: (found: TermCursor) => void): number {
  const cursor = terms.lookup;
  let seeks = 0;
  for (let i = 0; i < sortedKeys.length && cursor.seekCeiling(sortedKeys[i]); seeks++) {
    while (i < sortedKeys.length && cursor.compareTo(sortedKeys[i]) > 0) i = leapBelow(sortedKeys, i, cursor) + 1;
    if (i === sortedKeys.length || cursor.compareTo(sortedKeys[i]) !== 0) continue;
    i++;
    take(cursor);
  }
  return seeks;
}

export class KeyLookup {
  #hashes?: Int32Array;

  constructor(
    private readonly field: string,
    private readonly sortedKeys: readonly string[],
  ) {}

  /** In the order of the keys. */
  liveDocs(segment: Segment, deleted: Bitset | undefined): number[] {
    const docs: number[] = [];
    const terms = segment.terms(this.field);
    if (!terms) return docs;
    const history = this.#history(terms);
    let found = 0;
    const seeks = seekAll(terms, this.#candidates(history?.filter), (cursor) => {
      found++;
      for (const postings = terms.postings().reset(cursor); postings.nextBlock();) {
        for (const doc of postings.docs.subarray(0, postings.count))
          if (!deleted || !hasBit(deleted, doc)) docs.push(doc);
      }
    });
    if (history && (history.vainSeeks += seeks - found) * TERMS_PER_SEEK > terms.entry.termCount) {
      history.filter ??= new KeyFilter(terms);
    }
    if (history?.filter || seeks >= MANY_SEEKS) {
      // The pages would fill the cache, and be gone before the next flush.
      segment.cache.clear();
      limitGarbage();
    }
    return docs;
  }

  #history(terms: Terms): History | undefined {
    if (this.sortedKeys.length < MANY_KEYS) return undefined;
    if (!histories.has(terms)) histories.set(terms, { vainSeeks: 0 });
    return histories.get(terms);
  }

  #candidates(filter: KeyFilter | undefined): readonly string[] {
    if (!filter) return this.sortedKeys;
    const hashes = (this.#hashes ??= keyHashes(this.sortedKeys));
    return this.sortedKeys.filter((_, i) => filter.mayHave(hashes[i]));
  }
}
