// Scorers that work on what another has found.
import type { DocBlock } from '../doc-block.ts';
import type { DocWindow } from '../doc-window.ts';
import { markMatches, partsOf, type ScorePart, type Scorer, wholePart } from '../scorer.ts';

/** Covers what rounding a product to a float can add. */
const ROUNDING_MARGIN = 1.000_001;

/** Lets `verify` drop some of another scorer's matches, and score the rest. */
export class VerifyingScorer implements Scorer {
  readonly cost: number;

  constructor(
    private readonly candidates: Scorer,
    private readonly verify: (block: DocBlock) => void,
  ) {
    this.cost = candidates.cost;
  }

  fill(block: DocBlock, from: number, to: number): void {
    this.candidates.fill(block, from, to, true);
    if (block.size > 0) this.verify(block);
  }

  keep(block: DocBlock): void {
    this.candidates.keep(block, true);
    if (block.size > 0) this.verify(block);
  }
}

/** No new score is above `most`, or above `factor` times the old one. */
export type ScoreLimit = { readonly most: number } | { readonly factor: number };

/** Matches what another scorer matches, and then lets `rescore` change the block's scores. */
export class RescoringScorer implements Scorer {
  readonly cost: number;
  readonly isRepeatable: boolean;

  constructor(
    private readonly inner: Scorer,
    private readonly rescore: (block: DocBlock) => void,
    private readonly limit: ScoreLimit,
  ) {
    this.cost = inner.cost;
    this.isRepeatable = inner.isRepeatable === true;
  }

  fill(block: DocBlock, from: number, to: number, matchOnly?: boolean): void {
    this.inner.fill(block, from, to, matchOnly);
    if (block.size > 0 && !matchOnly) this.rescore(block);
  }

  keep(block: DocBlock, matchOnly?: boolean): void {
    this.inner.keep(block, matchOnly);
    if (block.size > 0 && !matchOnly) this.rescore(block);
  }

  mark(window: DocWindow): void {
    markMatches(this.inner, window);
  }

  parts(): readonly ScorePart[] {
    const { inner, limit } = this;
    if ('most' in limit) return [wholePart(inner, limit.most)];
    const factor = limit.factor * ROUNDING_MARGIN;
    return partsOf([inner]).map((part) => ({
      cost: part.cost,
      most: part.most * factor,
      markAbove: (window, needed) => part.markAbove(window, needed / factor),
    }));
  }
}
