import type { Collector } from './collect.ts';
import { type DocBlock, numberArrays } from './doc-block.ts';
import type { Leaf } from './leaf.ts';
import type { Searcher } from './searcher.ts';
import { compareKeyLists, isBestFirst, type LeafRanker, type SortClause, type SortKey } from './sort.ts';

export interface Hit {
  /** The snapshot's number for the document. */
  readonly doc: number;
  readonly score: number;
  /** The score before reranking. */
  readonly originalScore?: number;
  /** One for each sort clause; absent when results are simply best first. */
  readonly keys?: readonly SortKey[];
}

export interface TopCollector extends Collector {
  /** The best score of any match; meaningful only when scores were computed. */
  readonly maxScore: number;
  /** In order. Ties go to the document indexed first. */
  hits(): Hit[];
}

export interface TopOptions {
  /** Empty for best first. */
  readonly sort: readonly SortClause[];
  readonly limit: number;
  /** Whether to compute scores even if the sort needs none. */
  readonly wantsScores: boolean;
  /** Only documents that sort after these keys are kept. */
  readonly after?: readonly SortKey[];
}

export function topCollector(searcher: Searcher, options: TopOptions): TopCollector {
  const { sort, limit, after, wantsScores } = options;
  if (!isBestFirst(sort) || after) return new SortingCollector(searcher, options);
  return new BestScoresCollector(limit, wantsScores || limit > 0);
}

/** Keeps the best hits in a heap with the worst on top. Nearly every document is refused by one comparison. */
class BestScoresCollector implements TopCollector {
  readonly #heap: Hit[] = [];
  readonly #capacity: number;
  #threshold: number;

  constructor(
    private readonly limit: number,
    readonly needsScores: boolean,
  ) {
    // One hit is kept even when none is wanted, for the best score.
    this.#capacity = Math.max(limit, 1);
    this.#threshold = needsScores ? -Infinity : Infinity;
  }

  get maxScore(): number {
    return this.#heap.reduce((best, { score }) => Math.max(best, score), this.#heap.at(0)?.score ?? 0);
  }

  threshold(): number {
    return this.#threshold;
  }

  /** Without scores it wants no document at all. */
  collectBits(): void {}

  collect({ base }: Leaf, { docs, scores, size }: DocBlock): void {
    for (let i = 0, threshold = this.#threshold; i < size; i++) {
      if (scores[i] > threshold) threshold = this.#add({ doc: base + docs[i], score: scores[i] });
    }
  }

  #add(hit: Hit): number {
    const heap = this.#heap;
    if (heap.length < this.#capacity) {
      if (heap.push(hit) < this.#capacity) return this.#threshold;
      // A list in order from worst to best is a heap.
      heap.sort((a, b) => byScore(b, a));
    } else {
      let at = 0;
      for (let child = 1; child < heap.length; at = child, child = 2 * at + 1) {
        if (child + 1 < heap.length && byScore(heap[child + 1], heap[child]) > 0) child++;
        if (byScore(heap[child], hit) < 0) break;
        heap[at] = heap[child];
      }
      heap[at] = hit;
    }
    return (this.#threshold = heap[0].score);
  }

  hits(): Hit[] {
    return this.limit === 0 ? [] : this.#heap.toSorted(byScore);
  }
}

export const byScore = (a: Hit, b: Hit): number => b.score - a.score || a.doc - b.doc;

const JUST_BELOW = 0.999_999;

export interface Candidate extends Hit {
  /** Negated where the clause descends, so that lower is always better. */
  readonly ranks: number[];
}

export function compareRanks(a: Candidate, b: Candidate): number {
  for (let i = 0; i < a.ranks.length; i++) if (a.ranks[i] !== b.ranks[i]) return a.ranks[i] < b.ranks[i] ? -1 : 1;
  return a.doc - b.doc;
}

/** Gathers a segment's candidates that beat the worst hit so far, and now and then cuts them back to the limit. */
class SortingCollector implements TopCollector {
  readonly needsScores: boolean;
  readonly threshold?: () => number;
  maxScore = 0;
  readonly #makeRankers: ((leaf: Leaf) => LeafRanker)[];
  readonly #signs: number[];
  #best: Required<Omit<Hit, 'originalScore'>>[] = [];
  #leaf?: Leaf;
  #rankers: LeafRanker[] = [];
  #candidates: Candidate[] = [];
  #worst?: number[];
  #after?: number[];

  constructor(
    searcher: Searcher,
    private readonly options: TopOptions,
  ) {
    const { sort, wantsScores } = options;
    this.needsScores = wantsScores || sort.some(({ source }) => source.needsScores);
    this.#makeRankers = sort.map(({ source, descending }) => source.rankers(searcher, descending));
    this.#signs = sort.map(({ descending }) => (descending ? -1 : 1));
    // A document that ties with the worst on its score may still beat it on a later clause.
    if (isBestFirst(sort.slice(0, 1)))
      this.threshold = () => -(this.#worst?.[0] ?? Infinity) * JUST_BELOW - Number.MIN_VALUE;
  }

  collect(leaf: Leaf, block: DocBlock): void {
    const { docs, scores, size } = block;
    const { limit } = this.options;
    if (this.needsScores) for (let i = 0; i < size; i++) if (scores[i] > this.maxScore) this.maxScore = scores[i];
    if (limit === 0) return;
    if (leaf !== this.#leaf) this.#enter(leaf);
    const columns = this.#rankers.map((ranker) => {
      const ranks = numberArrays.borrow();
      ranker.ranks(block, ranks);
      return ranks;
    });
    const [first] = columns;
    const [sign] = this.#signs;
    let bar = this.#worst?.[0] ?? Infinity;
    for (let i = 0; i < size; i++) {
      if (first[i] * sign > bar) continue;
      if (this.#worst && this.#compareTo(columns, i, this.#worst) >= 0) continue;
      if (this.#after && this.#compareTo(columns, i, this.#after) <= 0) continue;
      const candidate = { doc: leaf.base + docs[i], score: scores[i], ranks: this.#ranksAt(columns, i) };
      if (this.#candidates.push(candidate) < 2 * limit) continue;
      this.#cut();
      this.#worst = this.#candidates[limit - 1].ranks;
      [bar] = this.#worst;
    }
    for (const ranks of columns) numberArrays.giveBack(ranks);
  }

  #ranksAt(columns: readonly Float64Array[], index: number): number[] {
    return columns.map((ranks, clause) => ranks[index] * this.#signs[clause]);
  }

  #compareTo(columns: readonly Float64Array[], index: number, ranks: readonly number[]): number {
    for (let clause = 0; clause < ranks.length; clause++) {
      const rank = columns[clause][index] * this.#signs[clause];
      if (rank !== ranks[clause]) return rank < ranks[clause] ? -1 : 1;
    }
    return 0;
  }

  #cut(): void {
    this.#candidates.sort(compareRanks).splice(this.options.limit);
  }

  #enter(leaf: Leaf): void {
    this.#leave();
    this.#leaf = leaf;
    this.#rankers = this.#makeRankers.map((make) => make(leaf));
    const ranksOf = (keys: readonly SortKey[] | undefined): number[] | undefined =>
      keys?.map((key, clause) => this.#rankers[clause].rankOf(key) * this.#signs[clause]);
    this.#worst = ranksOf(this.#best.at(this.options.limit - 1)?.keys);
    this.#after = ranksOf(this.options.after);
  }

  #leave(): void {
    const { sort, limit } = this.options;
    this.#cut();
    for (const { doc, score, ranks } of this.#candidates.splice(0)) {
      this.#best.push({ doc, score, keys: ranks.map((rank, i) => this.#rankers[i].key(rank * this.#signs[i])) });
    }
    this.#best.sort((a, b) => compareKeyLists(sort, a.keys, b.keys) || a.doc - b.doc).splice(limit);
  }

  hits(): Hit[] {
    this.#leave();
    return this.#best;
  }
}
