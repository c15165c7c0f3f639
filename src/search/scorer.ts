import type { Bitset } from '../index/bitset.ts';
import type { DocBlock } from './doc-block.ts';

/**
 * Finds and scores a query's matches in one segment, a window at a time. Each call is for a later window than the call
 * before. Deleted documents are matched like any other. Scores mean nothing unless the weight was asked for them.
 */
export interface Scorer {
  /** About how many documents match. The cheapest clause of a conjunction leads it. */
  readonly cost: number;
  /** Sets the block to the matches in the window from `from` up to, but not including, `to`. */
  fill(block: DocBlock, from: number, to: number): void;
  /** Drops the documents of a non-empty block that do not match, and overwrites the scores of the rest. */
  keep(block: DocBlock): void;
  /**
   * A shortcut for ranking, in place of `fill`. It sets the bit of every match in `matches`, a zeroed bitset of the
   * window, but may leave out of the block those that score no more than `threshold`.
   */
  fillAbove?(block: DocBlock, from: number, to: number, threshold: number, matches: Bitset): void;
  /** Offered by a scorer that matches much and can be counted without being run. */
  readonly common?: CommonMatches;
}

export interface CommonMatches {
  /** No match scores more. */
  readonly maxScore: number;
  bits(): Bitset;
}

/** A scorer that can only test documents, and so fills a window by testing them all. */
export abstract class TestingScorer implements Scorer {
  constructor(readonly cost: number) {}

  abstract keep(block: DocBlock): void;

  fill(block: DocBlock, from: number, to: number): void {
    block.setRange(from, to);
    this.keep(block);
  }
}

/** Gives one score to the documents that pass a test. */
export class PredicateScorer extends TestingScorer {
  constructor(
    cost: number,
    private readonly score: number,
    private readonly matches: (doc: number) => boolean,
  ) {
    super(cost);
  }

  keep(block: DocBlock): void {
    const { docs, size } = block;
    let kept = 0;
    for (let i = 0; i < size; i++) if (this.matches(docs[i])) docs[kept++] = docs[i];
    block.size = kept;
    block.scores.fill(this.score, 0, kept);
  }
}
