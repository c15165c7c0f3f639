import type { Collector } from './collect.ts';
import { blocks, type DocBlock } from './doc-block.ts';
import type { SegmentDocs } from './doc-set.ts';
import { type DocWindow, windows } from './doc-window.ts';
import type { Leaf } from './leaf.ts';
import { Pruner } from './pruner.ts';
import { markMatches, type Scorer } from './scorer.ts';
import { ConjunctionScorer } from './scorers/conjunction.ts';
import { DocsScorer } from './scorers/constant.ts';

type WindowSearch = (from: number, to: number) => void;

/** A filter that is this many times smaller than the query's matches leads the search. */
const SELECTIVE_FILTER_RATIO = 128;
/** Matches are dense when there is one in this many documents. */
const DENSE_SPACING = 128;
/** Until there is a threshold, so many words of a window are scored in full, to set one for the rest of it. */
const LEAD_IN_WORDS = 16;

/** One run over a query's matches: it counts them and hands them to the collectors. */
export class Pass {
  readonly #block: DocBlock = blocks.borrow();
  readonly #matches: DocWindow = windows.borrow();
  readonly #promising: DocWindow = windows.borrow();
  readonly #rankers: readonly Collector[];
  readonly #gatherers: readonly Collector[];
  #count = 0;

  constructor(private readonly collectors: readonly Collector[]) {
    this.#rankers = collectors.filter((collector) => collector.needsScores);
    this.#gatherers = collectors.filter((collector) => !collector.needsScores);
  }

  /** Returns what searches each window of the segment. `filter` has only live documents. */
  enter(leaf: Leaf, scorer: Scorer, filter: SegmentDocs | undefined): WindowSearch {
    const allowed = filter && filter.size < leaf.maxDoc ? filter : undefined;
    const rankers = this.#rankers;
    const isDense =
      scorer.mark &&
      scorer.cost * DENSE_SPACING >= leaf.maxDoc &&
      (!allowed || allowed.size * SELECTIVE_FILTER_RATIO >= scorer.cost);
    if (isDense && rankers.length === 0) return this.#byBits(leaf, scorer, allowed);
    const pruner = isDense && rankers.every((one) => one.threshold) && Pruner.of(scorer, leaf.maxDoc);
    if (pruner) return this.#byBits(leaf, scorer, allowed, pruner);
    if (!allowed) return this.#byBlocks(leaf, scorer, true);
    const filtered = new ConjunctionScorer({ scoring: [scorer], filters: [new DocsScorer(allowed, 0)] });
    return this.#byBlocks(leaf, filtered, false);
  }

  /** Returns the number of matches. */
  finish(): number {
    blocks.giveBack(this.#block);
    windows.giveBack(this.#matches);
    return this.#count;
  }

  /** Every match is scored, and every collector sees it. */
  #byBlocks(leaf: Leaf, scorer: Scorer, dropsDeleted: boolean): WindowSearch {
    const block = this.#block;
    const matchOnly = this.#rankers.length === 0;
    return (from, to) => {
      scorer.fill(block, from, to, matchOnly);
      if (dropsDeleted && leaf.deleted) block.keepWhere(leaf.deleted, 0);
      this.#count += block.size;
      if (block.size > 0) for (const collector of this.collectors) collector.collect(leaf, block);
    };
  }

  /** Matches are counted and gathered as bits, and only those that may rank are scored. */
  #byBits(leaf: Leaf, scorer: Scorer, allowed: SegmentDocs | undefined, pruner?: Pruner): WindowSearch {
    const matches = this.#matches;
    return (from, to) => {
      markMatches(scorer, matches.open(from, to));
      if (allowed) matches.keepBits(allowed.bits(), 1);
      else if (leaf.deleted) matches.keepBits(leaf.deleted, 0);
      const count = matches.count();
      if (count === 0) return;
      this.#count += count;
      if (pruner) this.#rank(leaf, scorer, pruner, count);
      this.#gather(leaf);
    };
  }

  #threshold(): number {
    let lowest = Infinity;
    for (const ranker of this.#rankers) lowest = Math.min(lowest, ranker.threshold?.() ?? -Infinity);
    return lowest;
  }

  #rank(leaf: Leaf, scorer: Scorer, pruner: Pruner, count: number): void {
    const matches = this.#matches;
    const leadIn = this.#threshold() === -Infinity ? Math.min(LEAD_IN_WORDS, matches.words) : 0;
    if (leadIn > 0) this.#score(leaf, scorer, matches, 0, leadIn);
    const promising = this.#promising.open(matches.from, matches.to);
    const isPruned = pruner.markAbove(promising, this.#threshold(), count);
    promising.keepWhere(matches, 1);
    this.#score(leaf, scorer, isPruned ? promising : matches, leadIn, matches.words);
  }

  #score(leaf: Leaf, scorer: Scorer, window: DocWindow, fromWord: number, toWord: number): void {
    const block = this.#block;
    window.listInto(block, fromWord, toWord);
    if (block.size === 0) return;
    scorer.keep(block);
    for (const ranker of this.#rankers) ranker.collect(leaf, block);
  }

  #gather(leaf: Leaf): void {
    const block = this.#block;
    block.size = 0;
    for (const collector of this.#gatherers) {
      if (collector.collectBits) collector.collectBits(leaf, this.#matches);
      else {
        if (block.size === 0) this.#matches.listInto(block);
        collector.collect(leaf, block);
      }
    }
  }
}
