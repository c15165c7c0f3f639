// Finds the documents of many keys in a segment. Keys that grow leap over a dictionary at almost no cost. Random ones,
// such as UUIDs, would read all of the index's keys at every flush, so a segment that they keep hitting gets a filter.
import { limitGarbage } from '../base/garbage.ts';
import { type Bitset, hasBit } from './bitset.ts';
import { KeyFilter, keyHash } from './key-filter.ts';
import type { Segment } from './segment.ts';
import type { TermCursor } from './term-cursor.ts';
import { TermKey } from './term-key.ts';
import type { TermList } from './term-list.ts';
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

const key = new TermKey();

export class KeyLookup {
  /** The keys' numbers in the list, in the order of a dictionary. */
  readonly #sorted: Int32Array;
  /** By number. */
  #hashes?: Int32Array;

  constructor(
    private readonly field: string,
    private readonly list: TermList,
    numbers: Int32Array,
  ) {
    this.#sorted = list.sort(numbers);
  }

  /** In the order of the keys. */
  liveDocs(segment: Segment, deleted: Bitset | undefined): number[] {
    const docs: number[] = [];
    const terms = segment.terms(this.field);
    if (!terms) return docs;
    const history = this.#history(terms);
    let found = 0;
    const seeks = this.#seekAll(terms, this.#candidates(history?.filter), (cursor) => {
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
    if (this.#sorted.length < MANY_KEYS) return undefined;
    if (!histories.has(terms)) histories.set(terms, { vainSeeks: 0 });
    return histories.get(terms);
  }

  #candidates(filter: KeyFilter | undefined): Int32Array {
    if (!filter) return this.#sorted;
    const { list } = this;
    const hashes = (this.#hashes ??= new Int32Array(list.size).map((_, number) => keyHash(list.read(number, key))));
    return this.#sorted.filter((number) => filter.mayHave(hashes[number]));
  }

  /** The keys and the dictionary leap over each other, so a run of keys that the segment lacks costs one seek. */
  #seekAll(terms: Terms, sorted: Int32Array, take: (found: TermCursor) => void): number {
    const cursor = terms.lookup;
    /** Above 0 when the cursor has passed the key. */
    const compare = (i: number): number =>
      i < sorted.length ? cursor.key.compareTo(this.list.read(sorted[i], key)) : -1;
    let seeks = 0;
    for (let i = 0; i < sorted.length && cursor.seekKey(this.list.read(sorted[i], key)); seeks++) {
      let order = compare(i);
      for (; order > 0; order = compare(i)) {
        let stride = 1;
        while (compare(i + stride) > 0) stride *= 2;
        i += (stride >>> 1) + 1;
      }
      if (order < 0) continue;
      i++;
      take(cursor);
    }
    return seeks;
  }
}
