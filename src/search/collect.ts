// Matching is apart from gathering: one pass over a query's matches feeds any number of collectors.
import { type Bitset, createBitset, setBit } from '../index/bitset.ts';
import type { Deadline } from './deadline.ts';
import { blocks, type DocBlock, WINDOW } from './doc-block.ts';
import { DocSet, SegmentDocs } from './doc-set.ts';
import type { Leaf } from './leaf.ts';
import type { Scorer } from './scorer.ts';

export interface Collector {
  readonly needsScores: boolean;
  /** Gets each non-empty block of live matches, in index order. It must not change or keep the block. */
  collect(leaf: Leaf, block: DocBlock): void;
  /** Offered by a collector that has no use for documents that score this much or less. */
  threshold?(): number;
  /** Offered by a collector that would as soon have the live matches of the window at `from` as a bitset. */
  collectBits?(leaf: Leaf, from: number, window: Bitset): void;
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
  forEachBlock(scorer, leaf, deadline, ({ docs, size }) => {
    for (let i = 0; i < size; i++) setBit(bits, docs[i]);
  });
  return bits;
}

export class DocSetCollector implements Collector {
  readonly needsScores = false;
  readonly #bits: (Bitset | undefined)[] = [];

  constructor(private readonly leaves: readonly Leaf[]) {}

  #bitsOf({ index, maxDoc }: Leaf): Bitset {
    return (this.#bits[index] ??= createBitset(maxDoc));
  }

  collect(leaf: Leaf, { docs, size }: DocBlock): void {
    const bits = this.#bitsOf(leaf);
    for (let i = 0; i < size; i++) setBit(bits, docs[i]);
  }

  collectBits(leaf: Leaf, from: number, window: Bitset): void {
    const bits = this.#bitsOf(leaf);
    bits.set(window.subarray(0, bits.length - (from >>> 5)), from >>> 5);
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
