import { type Bitset, setBit } from './bitset.ts';
import { type IntList, smallInts } from './int-list.ts';
import { END_OF_DOCS, type PackedPostings } from './packed-postings.ts';
import { BLOCK_DOCS, type TermState } from './postings-writer.ts';

/**
 * Walks one term's documents forward, a decoded block at a time. Deleted documents are included. It starts before the
 * first block, and `reset` points it at another term of the same field.
 */
export class Postings {
  /** The current block's documents: `count` of them, then `END_OF_DOCS`. */
  readonly docs: Int32Array = smallInts(BLOCK_DOCS + 1);
  count = 0;
  /** Where in `docs` the walk stands. */
  index = 0;
  #block = -1;

  constructor(private readonly packed: PackedPostings) {}

  reset(term: TermState): this {
    this.packed.reset(term);
    this.#block = -1;
    this.count = this.index = 0;
    this.docs[0] = END_OF_DOCS;
    return this;
  }

  /** Decodes a block and stands on its first document. Past the last block it returns false. */
  #load(block: number): boolean {
    this.#block = block;
    this.index = 0;
    this.count = this.packed.sizeOf(block);
    if (this.count > 0) this.packed.readDocs(block, this.docs, 0);
    this.docs[this.count] = END_OF_DOCS;
    return this.count > 0;
  }

  nextBlock(): boolean {
    return this.#load(this.#block + 1);
  }

  /** Sets the bit of every document in the blocks that are left. */
  markAll(bits: Bitset): void {
    const { docs } = this;
    while (this.nextBlock()) for (let i = 0, { count } = this; i < count; i++) setBit(bits, docs[i]);
  }

  /** Moves to the first document from `target` on and returns it. It never moves back. */
  advance(target: number): number {
    const { docs, packed } = this;
    if (this.count === 0 || docs[this.count - 1] < target) {
      let block = this.#block + 1;
      while (block < packed.blockCount && packed.lastDoc(block) < target) block++;
      if (!this.#load(block)) return END_OF_DOCS;
    }
    let { index } = this;
    while (docs[index] < target) index++;
    this.index = index;
    return docs[index];
  }

  /** The current document's. */
  frequency(): number {
    return this.packed.frequencyAt(this.#block * BLOCK_DOCS + this.index);
  }

  /** Appends the current document's positions. The field must have positions. */
  appendPositions(out: IntList): void {
    this.packed.appendPositions(this.#block * BLOCK_DOCS + this.index, out, 0);
  }
}
