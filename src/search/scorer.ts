import { blocks, type DocBlock } from './doc-block.ts';
import type { DocWindow } from './doc-window.ts';

/**
 * Finds and scores a query's matches in one segment, a window at a time. Deleted documents are matched like any other.
 * Scores mean nothing unless the weight was asked for them, and with `matchOnly` a scorer need not compute them.
 */
export interface Scorer {
  /** About how many documents match. The cheapest clause of a conjunction leads it. */
  readonly cost: number;
  /** Set when calls may come in any order. Otherwise each is for a later window than the call before. */
  readonly isRepeatable?: boolean;
  /** Sets the block to the matches in the window from `from` up to, but not including, `to`. */
  fill(block: DocBlock, from: number, to: number, matchOnly?: boolean): void;
  /** Drops the documents of a non-empty block that do not match, and overwrites the scores of the rest. */
  keep(block: DocBlock, matchOnly?: boolean): void;
  /** Adds its matches to the window. Offered where that is quicker than `fill` when they are dense. */
  mark?(window: DocWindow): void;
  /** No match scores more than the sum of the parts that it has. */
  parts?(): readonly ScorePart[];
}

/** Something that adds to the scores of some documents, such as a word. */
export interface ScorePart {
  /** About how many documents have it. */
  readonly cost: number;
  /** It adds no more to any. */
  readonly most: number;
  /** Adds to the window at least the documents to which it adds more than `needed`. */
  markAbove(window: DocWindow, needed: number): void;
}

export function markMatches(scorer: Scorer, window: DocWindow): void {
  if (scorer.mark) scorer.mark(window);
  else markFilled(scorer, window);
}

export function markFilled(scorer: Scorer, window: DocWindow): void {
  const block = blocks.borrow();
  scorer.fill(block, window.from, window.to, true);
  window.addListed(block.docs, 0, block.size);
  blocks.giveBack(block);
}

/** The part that all of a scorer's matches have. */
export function wholePart(scorer: Scorer, most: number): ScorePart {
  return { cost: scorer.cost, most, markAbove: (window) => markMatches(scorer, window) };
}

export function partsOf(scorers: readonly Scorer[]): ScorePart[] {
  const parts: ScorePart[] = [];
  for (const scorer of scorers) {
    for (const part of scorer.parts?.() ?? [wholePart(scorer, Infinity)]) parts.push(part);
  }
  return parts;
}

export const isRepeatable = (scorer: Scorer): boolean => scorer.isRepeatable === true;

/** Cheapest first. There are few, so this is far quicker than the library's sort. */
export function byCost<T extends { readonly cost: number }>(items: readonly T[]): T[] {
  if (items.length > 16) return items.toSorted((a, b) => a.cost - b.cost);
  const sorted: T[] = [];
  for (const item of items) {
    let at = sorted.length;
    for (; at > 0 && sorted[at - 1].cost > item.cost; at--) sorted[at] = sorted[at - 1];
    sorted[at] = item;
  }
  return sorted;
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
    block.setScores(this.score);
  }
}
