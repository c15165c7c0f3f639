import { blocks, type DocBlock, Pool, WINDOW, WINDOW_MASK } from '../doc-block.ts';
import { type DocWindow, windows } from '../doc-window.ts';
import {
  byCost,
  isRepeatable,
  markFilled,
  markMatches,
  partsOf,
  type ScorePart,
  type Scorer,
  wholePart,
} from '../scorer.ts';

/** What the clauses have said of each document of a window. It is all zero between uses. */
class Tally {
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

/** Counting matches in bits costs a window for each match that is required. */
const MOST_LEVELS = 8;

/** What all the ways of scoring "enough of these" share. */
export abstract class Disjunction implements Scorer {
  cost = 0;
  readonly isRepeatable: boolean;

  constructor(
    protected readonly clauses: readonly Scorer[],
    protected readonly options: DisjunctionOptions,
  ) {
    this.isRepeatable = clauses.every(isRepeatable);
    for (const { cost } of clauses) this.cost += cost;
  }

  abstract fill(block: DocBlock, from: number, to: number, matchOnly?: boolean): void;
  abstract keep(block: DocBlock, matchOnly?: boolean): void;

  mark(window: DocWindow): void {
    const { minMatches } = this.options;
    if (minMatches === 1) for (const clause of this.clauses) markMatches(clause, window);
    else if (minMatches <= MOST_LEVELS) markSeveral(this.clauses, minMatches, window);
    else markFilled(this, window);
  }

  parts(): readonly ScorePart[] {
    const { tie = 1 } = this.options;
    return tie <= 1 ? partsOf(this.clauses) : [wholePart(this, Infinity)];
  }
}

/** Counts in unary: level `n` has the documents that more than `n` of the clauses so far match. */
function markSeveral(clauses: readonly Scorer[], minMatches: number, window: DocWindow): void {
  const { from, to } = window;
  const levels: DocWindow[] = [];
  while (levels.length < minMatches - 1) levels.push(windows.borrow().open(from, to));
  const own = windows.borrow();
  for (const [i, clause] of clauses.entries()) {
    markMatches(clause, own.open(from, to));
    // A level from which the clauses that are left cannot lead to the top is of no use.
    const lowest = Math.max(0, minMatches - (clauses.length - i));
    for (let level = Math.min(i, minMatches - 1); level >= lowest; level--) {
      (levels.at(level) ?? window).addShared(level > 0 ? levels[level - 1] : own, own);
    }
  }
  windows.giveBack(levels[0]);
}

/** Runs one clause after another over a window, adding into arrays indexed by document. */
export class DisjunctionScorer extends Disjunction {
  /** Every match is in one of these, so the costlier clauses need only test what these find. */
  readonly #leaders: readonly Scorer[];
  readonly #followers: readonly Scorer[];

  constructor(clauses: readonly Scorer[], options: DisjunctionOptions) {
    super(clauses, options);
    const ordered = options.minMatches > 1 ? byCost(clauses) : clauses;
    this.#leaders = ordered.slice(0, clauses.length - options.minMatches + 1);
    this.#followers = ordered.slice(this.#leaders.length);
    for (const { cost } of this.#followers) this.cost -= cost;
  }

  fill(block: DocBlock, from: number, to: number, matchOnly?: boolean): void {
    // Few of the leaders' documents have enough clauses, so only those are scored, in a second round.
    const scoresLast = this.#followers.length > 0 && this.isRepeatable && !matchOnly;
    const tally = tallies.borrow();
    const seen = windows.borrow().open(from, to);
    for (const leader of this.#leaders) {
      leader.fill(block, from, to, matchOnly || scoresLast);
      seen.addListed(block.docs, 0, block.size);
      this.#add(block, tally);
    }
    seen.listInto(block);
    windows.giveBack(seen);
    if (block.size > 0) this.#finish(block, this.#followers, tally, matchOnly || scoresLast);
    if (block.size > 0 && scoresLast) this.#finish(block, this.clauses, tally, false);
    tallies.giveBack(tally);
  }

  keep(block: DocBlock, matchOnly?: boolean): void {
    const tally = tallies.borrow();
    this.#finish(block, this.clauses, tally, matchOnly);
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
  #finish(block: DocBlock, testers: readonly Scorer[], tally: Tally, matchOnly: boolean | undefined): void {
    const tested = blocks.borrow();
    for (const tester of testers) {
      tested.copyDocs(block);
      tester.keep(tested, matchOnly);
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
