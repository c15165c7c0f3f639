// Matching is apart from gathering: one pass over a query's matches feeds any number of collectors.
import { type Bitset, createBitset, scratchBitset, setBit } from '../index/bitset.ts';
import type { Deadline } from './deadline.ts';
import { blocks, type DocBlock, WINDOW } from './doc-block.ts';
import { DocSet, SegmentDocs } from './doc-set.ts';
import { type DocWindow, forEachWindow } from './doc-window.ts';
import type { Leaf } from './leaf.ts';
import { markMatches, type Scorer } from './scorer.ts';

export interface Collector {
  readonly needsScores: boolean;
  /** Gets each non-empty block of live matches, in index order. It must not change or keep the block. */
  collect(leaf: Leaf, block: DocBlock): void;
  /** Offered by a collector that has no use for documents that score this much or less. */
  threshold?(): number;
  /** Offered by a collector without scores that would as soon have a window's live matches as bits. */
  collectBits?(leaf: Leaf, window: DocWindow): void;
}

/** Runs a scorer over a whole segment. `visit` gets each non-empty block, deleted documents included. */
export function forEachBlock(scorer: Scorer, leaf: Leaf, deadline: Deadline, visit: (block: DocBlock) => void): void {
  const block = blocks.borrow();
  for (let from = 0; from < leaf.maxDoc; from += WINDOW) {
    scorer.fill(block, from, Math.min(from + WINDOW, leaf.maxDoc));
    if (block.size > 0) visit(block);
    deadline.check();
  }
  blocks.giveBack(block);
}

/** All that a scorer matches in a segment, deleted documents included. */
export function matchingBits(scorer: Scorer | undefined, leaf: Leaf, deadline: Deadline): Bitset {
  const bits = createBitset(leaf.maxDoc);
  if (!scorer) return bits;
  forEachWindow(leaf.maxDoc, (window) => {
    markMatches(scorer, window);
    window.copyInto(bits);
    deadline.check();
  });
  return bits;
}

export class DocSetCollector implements Collector {
  readonly needsScores = false;
  readonly #bits: (Bitset | undefined)[] = [];

  constructor(private readonly leaves: readonly Leaf[]) {}

  #bitsOf({ index, maxDoc }: Leaf): Bitset {
    return (this.#bits[index] ??= scratchBitset(maxDoc));
  }

  collect(leaf: Leaf, { docs, size }: DocBlock): void {
    const bits = this.#bitsOf(leaf);
    for (let i = 0; i < size; i++) setBit(bits, docs[i]);
  }

  collectBits(leaf: Leaf, window: DocWindow): void {
    window.copyInto(this.#bitsOf(leaf));
  }

  docSet(): DocSet {
    return new DocSet(
      this.leaves.map(({ index, maxDoc }) => {
        const bits = this.#bits[index];
        return bits ? SegmentDocs.ofBits(bits, maxDoc) : SegmentDocs.none(maxDoc);
      }),
    );
  }
}
