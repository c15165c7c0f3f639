import { FILTER_LOOKUPS, FILTER_MISSES } from '../base/counters.ts';
import { Cache } from '../index/cache.ts';
import { floorIndex } from '../index/int-list.ts';
import { type KeptValue, SOURCE, STORED } from '../index/kept-document.ts';
import type { SegmentPool, Snapshot } from '../index/snapshot.ts';
import { type Collector, DocSetCollector, matchingBits } from './collect.ts';
import type { Deadline } from './deadline.ts';
import { WINDOW } from './doc-block.ts';
import { DocSet, SegmentDocs } from './doc-set.ts';
import type { Explanation } from './explanation.ts';
import type { Leaf } from './leaf.ts';
import { Pass } from './pass.ts';
import type { Query, Weight } from './query.ts';

/** A field's totals over all documents, deleted ones included, as in Lucene. */
export interface FieldStatistics {
  readonly docCount: number;
  readonly sumDocFreq: number;
  readonly sumTotalTermFreq: number;
}

export interface TermStatistics {
  readonly docFreq: number;
  readonly totalTermFreq: number;
}

/** A snapshot opened by one thread. All requests on it share this. */
export class OpenSnapshot {
  readonly leaves: Leaf[] = [];
  readonly bases: number[] = [];
  readonly maxDoc: number = 0;
  readonly numDocs: number = 0;
  readonly version: number;
  /** For anything derived from the whole snapshot. */
  readonly cache = new Cache();

  constructor(
    pool: SegmentPool,
    { version, segments }: Snapshot /** Counts the uses of the filter cache. */,
    readonly filterCounts?: Uint32Array,
  ) {
    this.version = version;
    for (const [index, { info, deleted, deletedCount }] of segments.entries()) {
      const { maxDoc } = info;
      this.leaves.push({ segment: pool.get(info), index, base: this.maxDoc, maxDoc, deleted, deletedCount });
      this.bases.push(this.maxDoc);
      this.maxDoc += maxDoc;
      this.numDocs += maxDoc - deletedCount;
    }
  }
}

export interface SearchOptions {
  /** Only these documents are considered. */
  readonly filter?: DocSet;
  /** The `performance.now()` at which to stop with what has been found. */
  readonly stopAt?: number;
}

export interface SearchOutcome {
  readonly matches: number;
  readonly isPartial: boolean;
}

/** One request's view of one snapshot. Unless a leaf comes with it, a document number is the snapshot's. */
export class Searcher {
  readonly leaves: readonly Leaf[];
  readonly maxDoc: number;
  readonly numDocs: number;

  constructor(
    readonly snapshot: OpenSnapshot,
    readonly deadline: Deadline,
  ) {
    ({ leaves: this.leaves, maxDoc: this.maxDoc, numDocs: this.numDocs } = snapshot);
  }

  leafOf(doc: number): Leaf {
    return this.leaves[floorIndex(this.snapshot.bases, doc)];
  }

  fieldStatistics(name: string): FieldStatistics {
    const totals = { docCount: 0, sumDocFreq: 0, sumTotalTermFreq: 0 };
    for (const { segment } of this.leaves) {
      const entry = segment.terms(name)?.entry;
      if (!entry) continue;
      totals.docCount += entry.docCount;
      totals.sumDocFreq += entry.sumDocFreq;
      totals.sumTotalTermFreq += entry.sumTotalTermFreq;
    }
    return totals;
  }

  termStatistics(name: string, term: string): TermStatistics {
    return sumTermStatistics(this.leaves.map(({ segment }) => segment.terms(name)?.find(term)));
  }

  /** A document's stored values. Naming the wanted fields saves reading long ones. */
  stored(doc: number, wants?: (name: string) => boolean): Map<string, KeptValue[]> {
    const { segment, base } = this.leafOf(doc);
    return segment.document(doc - base, STORED, wants);
  }

  /** The values that a document was given, stored or not, without those that copyField made. */
  source(doc: number, wants?: (name: string) => boolean): Map<string, KeptValue[]> {
    const { segment, base } = this.leafOf(doc);
    return segment.document(doc - base, SOURCE, wants);
  }

  /** Feeds every live match to the collectors. */
  search(query: Query, collectors: readonly Collector[], { filter, stopAt }: SearchOptions = {}): SearchOutcome {
    const needsScores = collectors.some((collector) => collector.needsScores);
    const weight = query.weight(this, 1, needsScores);
    const pass = new Pass(collectors);
    for (const leaf of this.leaves) {
      const allowed = filter?.parts[leaf.index];
      const scorer = allowed?.size === 0 ? undefined : weight.scorer(leaf);
      const searchWindow = scorer && pass.enter(leaf, scorer, allowed);
      for (let from = 0; searchWindow && from < leaf.maxDoc; from += WINDOW) {
        searchWindow(from, Math.min(from + WINDOW, leaf.maxDoc));
        this.deadline.check();
        if (stopAt !== undefined && performance.now() > stopAt) return { matches: pass.finish(), isPartial: true };
      }
    }
    return { matches: pass.finish(), isPartial: false };
  }

  count(query: Query, filter?: DocSet): number {
    return this.search(query, [], { filter }).matches;
  }

  /** A query's live matches, computed anew. */
  docSet(query: Query, filter?: DocSet): DocSet {
    const collector = new DocSetCollector(this.leaves);
    this.search(query, [collector], { filter });
    return collector.docSet();
  }

  /** As `docSet`, through the filter cache. That is kept by segment, so a commit costs only the new segment's part. */
  cachedDocSet(query: Query): DocSet {
    const key = query.cacheKey();
    if (key === undefined) return this.docSet(query);
    const cacheKey = `filter ${key}`;
    let weight: Weight | undefined;
    const docs = new DocSet(
      this.leaves.map((leaf) => {
        const all = leaf.segment.cache.get(cacheKey, () => {
          weight ??= query.weight(this, 1, false);
          return SegmentDocs.ofBits(matchingBits(weight.scorer(leaf), leaf, this.deadline), leaf.maxDoc);
        });
        const { deleted } = leaf;
        return deleted ? this.snapshot.cache.get(`${leaf.index} ${cacheKey}`, () => all.where(deleted, 0)) : all;
      }),
    );
    const { filterCounts } = this.snapshot;
    if (filterCounts) Atomics.add(filterCounts, FILTER_LOOKUPS, 1);
    if (filterCounts && weight) Atomics.add(filterCounts, FILTER_MISSES, 1);
    return docs;
  }

  /** Every live document. */
  allDocs(): DocSet {
    return new DocSet(
      this.leaves.map(({ index, maxDoc, deleted, segment }) => {
        const all = segment.cache.get('all', () => SegmentDocs.none(maxDoc).complement());
        return deleted ? this.snapshot.cache.get(`${index} all`, () => all.where(deleted, 0)) : all;
      }),
    );
  }

  /** Gives how each document's score comes about. */
  explainer(query: Query): (doc: number) => Explanation {
    let weight: Weight | undefined;
    return (doc) => {
      const leaf = this.leafOf(doc);
      this.deadline.check();
      return (weight ??= query.weight(this, 1, true)).explain(leaf, doc - leaf.base);
    };
  }
}

export function sumTermStatistics(parts: readonly (TermStatistics | undefined)[]): TermStatistics {
  const totals = { docFreq: 0, totalTermFreq: 0 };
  for (const part of parts) {
    totals.docFreq += part?.docFreq ?? 0;
    totals.totalTermFreq += part?.totalTermFreq ?? 0;
  }
  return totals;
}
