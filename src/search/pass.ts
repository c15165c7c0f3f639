import { type Bitset, countBits, listBits } from '../index/bitset.ts';
import type { Collector } from './collect.ts';
import { blocks, type DocBlock, windowBitsets } from './doc-block.ts';
import type { SegmentDocs } from './doc-set.ts';
import type { Leaf } from './leaf.ts';
import type { Scorer } from './scorer.ts';
import { ConjunctionScorer } from './scorers/conjunction.ts';
import { DocsScorer } from './scorers/constant.ts';

type WindowSearch = (from: number, to: number) => void;

/** A filter that is this many times smaller than the query's matches leads the search. */
const SELECTIVE_FILTER_RATIO = 32;

/** One run over a query's matches: it counts them and hands them to the collectors. */
export class Pass {
  readonly #block: DocBlock = blocks.borrow();
  readonly #window: Bitset = windowBitsets.borrow();
  readonly #rankers: readonly Collector[];
  readonly #gatherers: readonly Collector[];
  #matches = 0;

  constructor(private readonly collectors: readonly Collector[]) {
    this.#rankers = collectors.filter((collector) => collector.needsScores);
    this.#gatherers = collectors.filter((collector) => !collector.needsScores && !collector.threshold);
  }

  /** Returns what searches each window of the segment. `filter` has only live documents. */
  enter(leaf: Leaf, scorer: Scorer, filter: SegmentDocs | undefined): WindowSearch {
    const allowed = filter && filter.size < leaf.maxDoc ? filter : undefined;
    const canSkip = this.#rankers.length <= 1 && this.#rankers.every((collector) => collector.threshold);
    const isSelective = allowed !== undefined && allowed.size * SELECTIVE_FILTER_RATIO < scorer.cost;
    if (canSkip && scorer.fillAbove && (!isSelective || this.#rankers.length === 0)) {
      return this.#skipping(leaf, scorer, allowed?.bits() ?? leaf.deleted, allowed ? 1 : 0);
    }
    if (!allowed) return this.#exhaustive(leaf, scorer, leaf.deleted);
    return this.#exhaustive(leaf, new ConjunctionScorer({ scoring: [scorer], filters: [new DocsScorer(allowed, 0)] }));
  }

  /** Returns the number of matches. */
  finish(): number {
    blocks.giveBack(this.#block);
    windowBitsets.giveBack(this.#window);
    return this.#matches;
  }

  #exhaustive(leaf: Leaf, scorer: Scorer, deleted?: Bitset): WindowSearch {
    const block = this.#block;
    return (from, to) => {
      scorer.fill(block, from, to);
      if (deleted) block.keepWhere(deleted, 0);
      this.#matches += block.size;
      if (block.size > 0) for (const collector of this.collectors) collector.collect(leaf, block);
    };
  }

  /** Only documents that may rank are scored. A bitset has all the matches, for the count and the other collectors. */
  #skipping(leaf: Leaf, scorer: Scorer, mask: Bitset | undefined, wanted: 0 | 1): WindowSearch {
    const block = this.#block;
    const window = this.#window;
    const ranker = this.#rankers.at(0);
    return (from, to) => {
      scorer.fillAbove?.(block, from, to, ranker?.threshold?.() ?? Infinity, window.fill(0));
      if (mask) block.keepWhere(mask, wanted);
      if (block.size > 0) ranker?.collect(leaf, block);
      const words = (to - from + 31) >>> 5;
      if (mask) for (let i = 0, first = from >>> 5; i < words; i++) window[i] &= mask[first + i] ^ (wanted - 1);
      const count = countBits(window);
      this.#matches += count;
      block.size = 0;
      for (const collector of count > 0 ? this.#gatherers : []) {
        if (collector.collectBits) collector.collectBits(leaf, from, window);
        else {
          block.size ||= listBits(window, 0, words, from, block.docs);
          collector.collect(leaf, block);
        }
      }
    };
  }
}
