// Scorers whose matches all score the same, and one whose scores are given.
import type { DocBlock } from '../doc-block.ts';
import type { SegmentDocs } from '../doc-set.ts';
import { type DocWindow, fillFromBits } from '../doc-window.ts';
import { type ScorePart, type Scorer, wholePart } from '../scorer.ts';

export class AllScorer implements Scorer {
  readonly isRepeatable = true;

  constructor(
    readonly cost: number,
    private readonly score: number,
  ) {}

  fill(block: DocBlock, from: number, to: number): void {
    block.setRange(from, to);
    this.keep(block);
  }

  keep(block: DocBlock): void {
    block.setScores(this.score);
  }

  mark(window: DocWindow): void {
    window.addAll();
  }

  parts(): readonly ScorePart[] {
    return [wholePart(this, Math.fround(this.score))];
  }
}

/** Matches a known set of documents. `scores`, if given, has each one's score at its document number. */
export class DocsScorer implements Scorer {
  readonly cost: number;
  readonly isRepeatable = true;

  constructor(
    private readonly docs: SegmentDocs,
    private readonly score: number,
    private readonly scores?: ArrayLike<number>,
  ) {
    this.cost = docs.size;
  }

  fill(block: DocBlock, from: number, to: number): void {
    fillFromBits(block, this.docs.bits(), from, to);
    this.#score(block);
  }

  keep(block: DocBlock): void {
    block.keepWhere(this.docs.bits(), 1);
    this.#score(block);
  }

  mark(window: DocWindow): void {
    window.addBits(this.docs.bits());
  }

  parts(): readonly ScorePart[] {
    return [wholePart(this, this.scores ? Infinity : Math.fround(this.score))];
  }

  #score(block: DocBlock): void {
    const { docs, scores, size } = block;
    if (!this.scores) block.setScores(this.score);
    else for (let i = 0; i < size; i++) scores[i] = this.scores[docs[i]] * this.score;
  }
}
