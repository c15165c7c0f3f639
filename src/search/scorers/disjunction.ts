import { addWindow, type Bitset, listBits } from '../../index/bitset.ts';
import { blocks, type DocBlock, Pool, WINDOW, WINDOW_MASK } from '../doc-block.ts';
import type { CommonMatches, Scorer } from '../scorer.ts';

/** What the clauses have said of each document of a window. It is all zero between uses. */
class Tally {
  readonly seen: Int32Array = new Int32Array(WINDOW / 32);
  readonly sums: Float64Array = new Float64Array(WINDOW);
  readonly maxima: Float32Array = new Float32Array(WINDOW);
  readonly counts: Int32Array = new Int32Array(WINDOW);
}

const tallies: Pool<Tally> = new Pool(() => new Tally());

type CommonScorer = Scorer & { readonly common: CommonMatches };

export const isCommon = (scorer: Scorer): scorer is CommonScorer => scorer.common !== undefined;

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
    protected readonly clauses: readonly Scorer[],
    private readonly options: DisjunctionOptions,
  ) {
    const byCost = options.minMatches > 1 ? clauses.toSorted((a, b) => a.cost - b.cost) : clauses;
    this.#leaders = byCost.slice(0, clauses.length - options.minMatches + 1);
    this.#followers = byCost.slice(this.#leaders.length);
    for (const leader of this.#leaders) this.cost += leader.cost;
  }

  fill(block: DocBlock, from: number, to: number): void {
    const tally = tallies.borrow();
    if (this.lead(block, from, to, this.#leaders, tally, tally.seen)) {
      tally.seen.fill(0);
      this.finish(block, this.#followers, tally);
    }
    tallies.giveBack(tally);
  }

  /** Tallies the leaders' matches, marks them in `seen` and lists them in the block. False when there are none. */
  protected lead(
    block: DocBlock,
    from: number,
    to: number,
    leaders: readonly Scorer[],
    tally: Tally,
    seen: Bitset,
  ): boolean {
    let found = 0;
    for (const leader of leaders) {
      leader.fill(block, from, to);
      block.markIn(seen);
      this.#add(block, tally);
      found += block.size;
    }
    block.size = found > 0 ? listBits(seen, 0, (to - from + 31) >>> 5, from, block.docs) : 0;
    return found > 0;
  }

  keep(block: DocBlock): void {
    const tally = tallies.borrow();
    this.finish(block, this.clauses, tally);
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
  protected finish(block: DocBlock, testers: readonly Scorer[], tally: Tally): void {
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

/** A plain sum of clauses, some of which are common words. */
export class PruningScorer extends DisjunctionScorer {
  /** Weakest first. */
  readonly #common: readonly CommonScorer[];

  constructor(clauses: readonly Scorer[]) {
    super(clauses, { minMatches: 1 });
    this.#common = clauses.filter(isCommon).sort((a, b) => a.common.maxScore - b.common.maxScore);
  }

  /**
   * Common words that cannot lift a document over the threshold even together are not run: their bitsets give their
   * matches, and they are asked only about the documents that the other clauses bring near enough.
   */
  fillAbove(block: DocBlock, from: number, to: number, threshold: number, matches: Bitset): void {
    const idle: CommonScorer[] = [];
    let slack = 0;
    for (const clause of this.#common) {
      if (slack + clause.common.maxScore > threshold) break;
      slack += clause.common.maxScore;
      idle.push(clause);
    }
    const tally = tallies.borrow();
    const { sums, counts } = tally;
    const active = this.clauses.filter((clause) => !idle.some((one) => one === clause));
    this.lead(block, from, to, active, tally, matches);
    for (const clause of idle) addWindow(matches, clause.common.bits(), from, to);
    const { docs, size } = block;
    block.size = 0;
    for (let i = 0; i < size; i++) {
      const slot = docs[i] & WINDOW_MASK;
      // The margin covers what rounding the sum to a float can add.
      if ((sums[slot] + slack) * 1.000_001 > threshold) docs[block.size++] = docs[i];
      else sums[slot] = counts[slot] = 0;
    }
    if (block.size > 0) this.finish(block, idle, tally);
    tallies.giveBack(tally);
  }
}
