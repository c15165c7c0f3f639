import { listBits } from '../../index/bitset.ts';
import { blocks, type DocBlock, Pool, WINDOW, WINDOW_MASK } from '../doc-block.ts';
import type { Scorer } from '../scorer.ts';

/** What the clauses have said of each document of a window. It is all zero between uses. */
class Tally {
  readonly seen: Int32Array = new Int32Array(WINDOW / 32);
  readonly sums: Float64Array = new Float64Array(WINDOW);
  readonly maxima: Float32Array = new Float32Array(WINDOW);
  readonly counts: Int32Array = new Int32Array(WINDOW);
}

const tallies: Pool<Tally> = new Pool(() => new Tally());

export interface DisjunctionOptions {
  /** How many clauses must match; at least 1. */
  readonly minMatches: number;
  /** When set, the score is the best clause's plus this share of the others'; otherwise their sum. */
  readonly tie?: number;
}

/** Runs one clause after another over a window, adding into arrays indexed by document. */
export class DisjunctionScorer implements Scorer {
  readonly cost: number = 0;
  /** Every match is in one of these, so the costlier clauses need only test what these find. */
  readonly #leaders: readonly Scorer[];
  readonly #followers: readonly Scorer[];

  constructor(
    private readonly clauses: readonly Scorer[],
    private readonly options: DisjunctionOptions,
  ) {
    const byCost = options.minMatches > 1 ? clauses.toSorted((a, b) => a.cost - b.cost) : clauses;
    this.#leaders = byCost.slice(0, clauses.length - options.minMatches + 1);
    this.#followers = byCost.slice(this.#leaders.length);
    for (const leader of this.#leaders) this.cost += leader.cost;
  }

  fill(block: DocBlock, from: number, to: number): void {
    const tally = tallies.borrow();
    const { seen } = tally;
    const { docs } = block;
    let found = 0;
    for (const leader of this.#leaders) {
      leader.fill(block, from, to);
      for (let i = 0, { size } = block; i < size; i++) seen[(docs[i] & WINDOW_MASK) >>> 5] |= 1 << docs[i];
      this.#add(block, tally);
      found += block.size;
    }
    if (found > 0) {
      const words = (to - from + 31) >>> 5;
      block.size = listBits(seen, 0, words, from, docs);
      seen.fill(0, 0, words);
      this.#finish(block, this.#followers, tally);
    }
    tallies.giveBack(tally);
  }

  keep(block: DocBlock): void {
    const tally = tallies.borrow();
    this.#finish(block, this.clauses, tally);
    tallies.giveBack(tally);
  }

  #add({ docs, scores, size }: DocBlock, { sums, maxima, counts }: Tally): void {
    for (let i = 0; i < size; i++) {
      const slot = docs[i] & WINDOW_MASK;
      sums[slot] += scores[i];
      counts[slot]++;
    }
    if (this.options.tie === undefined) return;
    for (let i = 0; i < size; i++) {
      const slot = docs[i] & WINDOW_MASK;
      if (scores[i] > maxima[slot]) maxima[slot] = scores[i];
    }
  }

  /** Lets `testers` see the block's documents, then keeps and scores those with enough matches. */
  #finish(block: DocBlock, testers: readonly Scorer[], tally: Tally): void {
    const tested = blocks.borrow();
    for (const tester of testers) {
      tested.copyDocs(block);
      tester.keep(tested);
      this.#add(tested, tally);
    }
    blocks.giveBack(tested);
    const { docs, scores, size } = block;
    const { sums, maxima, counts } = tally;
    const { minMatches, tie } = this.options;
    let kept = 0;
    for (let i = 0; i < size; i++) {
      const slot = docs[i] & WINDOW_MASK;
      docs[kept] = docs[i];
      if (tie === undefined) scores[kept] = sums[slot];
      else {
        scores[kept] = maxima[slot] + (sums[slot] - maxima[slot]) * tie;
        maxima[slot] = 0;
      }
      if (counts[slot] >= minMatches) kept++;
      sums[slot] = counts[slot] = 0;
    }
    block.size = kept;
  }
}
