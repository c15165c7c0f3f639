// Matching is apart from gathering: one pass over a query's matches feeds any number of collectors.
import { type Bitset, createBitset, setBit } from '../index/bitset.ts';
import { IntList } from '../index/int-list.ts';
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
  readonly #lists: IntList[];

  constructor(private readonly leaves: readonly Leaf[]) {
    this.#lists = leaves.map(() => new IntList());
  }

  collect(leaf: Leaf, { docs, size }: DocBlock): void {
    const list = this.#lists[leaf.index];
    // Room for the whole segment at this window's density saves growing again and again.
    list.reserve(list.length === 0 ? Math.ceil(size * 1.1 * Math.max(1, leaf.maxDoc / WINDOW)) : size);
    list.values.set(docs.subarray(0, size), list.length);
    list.length += size;
  }

  docSet(): DocSet {
    return new DocSet(this.leaves.map(({ index, maxDoc }) => SegmentDocs.ofList(this.#lists[index].view(), maxDoc)));
  }
}
