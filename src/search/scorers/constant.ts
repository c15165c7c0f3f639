// Scorers whose matches all score the same, and one whose scores are given.
import { addWindow, type Bitset, listBits } from '../../index/bitset.ts';
import type { DocBlock } from '../doc-block.ts';
import type { SegmentDocs } from '../doc-set.ts';
import type { Scorer } from '../scorer.ts';

export class AllScorer implements Scorer {
  constructor(
    readonly cost: number,
    private readonly score: number,
  ) {}

  fill(block: DocBlock, from: number, to: number): void {
    block.setRange(from, to);
    this.keep(block);
  }

  keep(block: DocBlock): void {
    block.scores.fill(this.score, 0, block.size);
  }

  fillAbove(block: DocBlock, from: number, to: number, threshold: number, matches: Bitset): void {
    const size = to - from;
    matches.fill(-1, 0, size >>> 5);
    if (size % 32 > 0) matches[size >>> 5] = -1 >>> -size;
    this.fill(block, from, this.score > threshold ? to : from);
  }
}

/** Matches a known set of documents. `scores`, if given, has each one's score at its document number. */
export class DocsScorer implements Scorer {
  readonly cost: number;

  constructor(
    readonly docs: SegmentDocs,
    private readonly score: number,
    private readonly scores?: ArrayLike<number>,
  ) {
    this.cost = docs.size;
  }

  fill(block: DocBlock, from: number, to: number): void {
    block.size = listBits(this.docs.bits(), from >>> 5, (to + 31) >>> 5, 0, block.docs);
    this.#score(block);
  }

  keep(block: DocBlock): void {
    block.keepWhere(this.docs.bits(), 1);
    this.#score(block);
  }

  fillAbove(block: DocBlock, from: number, to: number, threshold: number, matches: Bitset): void {
    addWindow(matches, this.docs.bits(), from, to);
    this.fill(block, from, this.scores || this.score > threshold ? to : from);
  }

  #score({ docs, scores, size }: DocBlock): void {
    if (!this.scores) scores.fill(this.score, 0, size);
    else for (let i = 0; i < size; i++) scores[i] = this.scores[docs[i]] * this.score;
  }
}

/** Matches what another scorer matches, and then lets `rescore` change the block's scores. */
export class RescoringScorer implements Scorer {
  readonly cost: number;

  constructor(
    private readonly inner: Scorer,
    private readonly rescore: (block: DocBlock) => void,
  ) {
    this.cost = inner.cost;
  }

  fill(block: DocBlock, from: number, to: number): void {
    this.inner.fill(block, from, to);
    if (block.size > 0) this.rescore(block);
  }

  keep(block: DocBlock): void {
    this.inner.keep(block);
    if (block.size > 0) this.rescore(block);
  }
}
