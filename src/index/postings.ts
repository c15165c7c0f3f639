import { type Bitset, setBit } from './bitset.ts';
import { packedSize, widthMask } from './bytes.ts';
import type { PostingsOptions } from './directory.ts';
import { type IntList, smallInts } from './int-list.ts';
import { offsetOf, type PageReader } from './pages.ts';
import { BLOCK_DOCS, SATURATED, SKIP, SPACING_SCALE, type TermState } from './postings-writer.ts';

/** Stands for "no more documents", so that loops compare integers. */
export const END_OF_DOCS = 0x3fffffff;

const NO_BYTES: DataView = new DataView(new ArrayBuffer(0));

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
  block = -1;
  blockCount = 0;
  docFreq = 0;

  readonly #frequencies: Int32Array = smallInts(BLOCK_DOCS);
  #frequenciesAt = 0;
  #frequenciesBlock = -1;
  #totalTermFreq = 0;
  #view: DataView = NO_BYTES;
  #start = 0;
  #positionsAddress = 0;
  #positionsView: DataView = NO_BYTES;
  #positionsBlock = -1;
  #positionsAt = 0;
  /** The frequencies of the block's first `#summedDocs` documents add up to `#summedPositions`. */
  #summedDocs = 0;
  #summedPositions = 0;

  constructor(
    private readonly pages: PageReader,
    private readonly options: PostingsOptions,
  ) {}

  reset(term: TermState): this {
    this.docFreq = term.docFreq;
    this.blockCount = Math.ceil(term.docFreq / BLOCK_DOCS);
    this.block = this.#frequenciesBlock = this.#positionsBlock = -1;
    this.count = this.index = 0;
    this.docs[0] = END_OF_DOCS;
    this.#totalTermFreq = term.totalTermFreq;
    this.#positionsAddress = term.positions;
    this.#positionsView = NO_BYTES;
    this.#start = term.docFreq === 1 ? term.postings : offsetOf(term.postings);
    if (term.docFreq > 1) this.#view = this.pages.page(term.postings).view;
    return this;
  }

  #skip(block: number, field: number): number {
    return this.#view.getInt32(this.#start + block * SKIP.size + field, true);
  }

  /** No document of the block is later than this. */
  lastDoc(block: number): number {
    return this.blockCount > 1 ? this.#skip(block, SKIP.lastDoc) : END_OF_DOCS;
  }

  /** No document of the block has the term more often. */
  maxFrequency(block: number): number {
    const frequency = this.blockCount > 1 ? this.#skip(block, SKIP.maxFrequency) & SATURATED : SATURATED;
    return frequency === SATURATED ? this.#totalTermFreq : frequency;
  }

  /** No document of the block has fewer words for each occurrence of the term. */
  minSpacing(block: number): number {
    return this.blockCount > 1 ? (this.#skip(block, SKIP.maxFrequency) >>> 16) / SPACING_SCALE : 0;
  }

  /** Decodes a block and stands on its first document. Past the last block it returns false. */
  load(block: number): boolean {
    const { docs } = this;
    this.block = block;
    this.index = 0;
    const count = (this.count = Math.max(0, Math.min(BLOCK_DOCS, this.docFreq - block * BLOCK_DOCS)));
    docs[count] = END_OF_DOCS;
    if (count === 0) return false;
    if (this.docFreq === 1) {
      docs[0] = this.#start;
      return true;
    }
    const view = this.#view;
    const at = this.#start + (this.blockCount > 1 ? this.#skip(block, SKIP.docs) : 0) + 1;
    const width = view.getUint8(at - 1);
    const mask = widthMask(width);
    let doc = block > 0 ? this.#skip(block - 1, SKIP.lastDoc) : -1;
    for (let i = 0, bit = 0; i < count; i++, bit += width) {
      doc = (doc + ((view.getInt32(at + (bit >>> 3), true) >> (bit & 7)) & mask) + 1) | 0;
      docs[i] = doc;
    }
    this.#frequenciesAt = at + packedSize(count, width);
    return true;
  }

  nextBlock(): boolean {
    return this.load(this.block + 1);
  }

  /** Sets the bit of every document in the blocks that are left. */
  markAll(bits: Bitset): void {
    const { docs } = this;
    while (this.nextBlock()) for (let i = 0, { count } = this; i < count; i++) setBit(bits, docs[i]);
  }

  /** Moves to the first document from `target` on and returns it. It never moves back. */
  advance(target: number): number {
    const { docs } = this;
    if (this.count === 0 || docs[this.count - 1] < target) {
      let block = this.block + 1;
      while (block < this.blockCount && this.lastDoc(block) < target) block++;
      if (!this.load(block)) return END_OF_DOCS;
    }
    let { index } = this;
    while (docs[index] < target) index++;
    this.index = index;
    return docs[index];
  }

  /** The frequencies of the current block's documents. */
  frequencies(): Int32Array {
    const frequencies = this.#frequencies;
    if (this.#frequenciesBlock === this.block) return frequencies;
    this.#frequenciesBlock = this.block;
    if (!this.options.hasFrequencies) return frequencies.fill(1);
    if (this.docFreq === 1) return frequencies.fill(this.#totalTermFreq, 0, 1);
    const view = this.#view;
    const at = this.#frequenciesAt + 1;
    const width = view.getUint8(at - 1);
    const mask = widthMask(width);
    for (let i = 0, bit = 0, { count } = this; i < count; i++, bit += width) {
      frequencies[i] = ((view.getInt32(at + (bit >>> 3), true) >> (bit & 7)) & mask) + 1;
    }
    return frequencies;
  }

  /** The current document's frequency, without decoding the rest of the block's. */
  frequency(): number {
    if (!this.options.hasFrequencies) return 1;
    if (this.docFreq === 1) return this.#totalTermFreq;
    const width = this.#view.getUint8(this.#frequenciesAt);
    const bit = this.index * width;
    return ((this.#view.getInt32(this.#frequenciesAt + 1 + (bit >>> 3), true) >> (bit & 7)) & widthMask(width)) + 1;
  }

  #openPositions(): void {
    if (this.#positionsView === NO_BYTES) this.#positionsView = this.pages.page(this.#positionsAddress).view;
    const skipped = this.blockCount > 1 ? this.#skip(this.block, SKIP.positions) : 0;
    this.#positionsAt = offsetOf(this.#positionsAddress) + skipped + 1;
    this.#positionsBlock = this.block;
    this.#summedDocs = this.#summedPositions = 0;
  }

  /** Appends the current document's positions, each less `shift`. The field must have positions. */
  appendPositions(out: IntList, shift: number = 0): void {
    if (this.#positionsBlock !== this.block) this.#openPositions();
    const frequencies = this.frequencies();
    const { index } = this;
    let skipped = this.#summedPositions;
    for (let i = this.#summedDocs; i < index; i++) skipped += frequencies[i];
    this.#summedDocs = index;
    this.#summedPositions = skipped;
    out.reserve(frequencies[index]);
    const view = this.#positionsView;
    const at = this.#positionsAt;
    const width = view.getUint8(at - 1);
    const mask = widthMask(width);
    const { values } = out;
    const end = out.length + frequencies[index];
    for (let i = out.length, bit = skipped * width, position = 0 - shift; i < end; i++, bit += width) {
      position += (view.getInt32(at + (bit >>> 3), true) >> (bit & 7)) & mask;
      values[i] = position;
    }
    out.length = end;
  }
}
