// One term's documents in one segment, in a form that can be asked about any of them in any order.
import { type Bitset, countWordBits } from '../../index/bitset.ts';
import { END_OF_DOCS, type PackedPostings } from '../../index/packed-postings.ts';
import { BLOCK_DOCS } from '../../index/postings-writer.ts';
import { scratchInts } from '../../index/scratch.ts';
import type { DocBlock } from '../doc-block.ts';
import { type DocWindow, fillFromBits } from '../doc-window.ts';

export interface TermDocs {
  /** How many of them come before a document: its rank, if it is one of them. */
  rankFrom(doc: number): number;
  has(doc: number): boolean;
  /** Sets the block to those in a range. Its ends are multiples of 32, or the segment's end. */
  fill(block: DocBlock, from: number, to: number): void;
  /** Drops the block's other documents, and leaves its scores in disorder. */
  keep(block: DocBlock): void;
  mark(window: DocWindow): void;
}

const STRIDE = 16;
const NOT_DECODED: Int32Array = new Int32Array(0);

/** For a rare term: decoding all its documents costs less than the windows of one pass over the segment. */
export class ListedDocs implements TermDocs {
  #docs: Int32Array = NOT_DECODED;
  /** The last answer. The next is usually a little later. */
  #rank = 0;

  constructor(private readonly postings: PackedPostings) {}

  #decoded(): Int32Array {
    if (this.#docs !== NOT_DECODED) return this.#docs;
    const { postings } = this;
    const docs = scratchInts(postings.docFreq + STRIDE + 1);
    for (let block = 0; block < postings.blockCount; block++) postings.readDocs(block, docs, block * BLOCK_DOCS);
    for (let i = postings.docFreq; i < docs.length; i++) docs[i] = END_OF_DOCS;
    return (this.#docs = docs);
  }

  rankFrom(doc: number): number {
    const docs = this.#decoded();
    let rank = this.#rank;
    while (rank > 0 && docs[rank - 1] >= doc) rank = Math.max(0, rank - STRIDE);
    while (docs[rank + STRIDE] < doc) rank += STRIDE;
    while (docs[rank] < doc) rank++;
    return (this.#rank = rank);
  }

  has(doc: number): boolean {
    const rank = this.rankFrom(doc);
    return this.#docs[rank] === doc;
  }

  fill(block: DocBlock, from: number, to: number): void {
    const first = this.rankFrom(from);
    const source = this.#docs;
    const { docs } = block;
    let size = 0;
    for (let doc = source[first]; doc < to; doc = source[first + size]) docs[size++] = doc;
    block.size = size;
  }

  keep(block: DocBlock): void {
    const { docs, size } = block;
    let rank = this.rankFrom(docs[0]);
    const source = this.#docs;
    let kept = 0;
    for (let i = 0; i < size; i++) {
      const doc = docs[i];
      if (source[rank] > doc) continue;
      while (source[rank + STRIDE] < doc) rank += STRIDE;
      while (source[rank] < doc) rank++;
      if (source[rank] === doc) docs[kept++] = doc;
    }
    block.size = kept;
  }

  mark(window: DocWindow): void {
    const first = this.rankFrom(window.from);
    window.addListed(this.#docs, first, this.rankFrom(window.to));
  }
}

/** A run of words within which a count of bits fits 16 bits. */
const STRETCH_SHIFT = 11;

/** For a common term, kept in the cache: a bitset, and the number of bits before each of its words. */
export class DenseDocs implements TermDocs {
  readonly #beforeStretch: Int32Array;
  readonly #withinStretch: Uint16Array;

  constructor(readonly bits: Bitset) {
    this.#beforeStretch = new Int32Array((bits.length >>> STRETCH_SHIFT) + 1);
    this.#withinStretch = new Uint16Array(bits.length);
    for (let word = 0, total = 0; word < bits.length; total += countWordBits(bits[word++])) {
      if (word % 2 ** STRETCH_SHIFT === 0) this.#beforeStretch[word >>> STRETCH_SHIFT] = total;
      this.#withinStretch[word] = total - this.#beforeStretch[word >>> STRETCH_SHIFT];
    }
  }

  get byteLength(): number {
    return this.bits.byteLength + this.#withinStretch.byteLength;
  }

  rankFrom(doc: number): number {
    const word = doc >>> 5;
    const below = countWordBits(this.bits[word] & ~(-1 << doc));
    return this.#beforeStretch[word >>> STRETCH_SHIFT] + this.#withinStretch[word] + below;
  }

  has(doc: number): boolean {
    return (this.bits[doc >>> 5] & (1 << doc)) !== 0;
  }

  fill(block: DocBlock, from: number, to: number): void {
    fillFromBits(block, this.bits, from, to);
  }

  keep(block: DocBlock): void {
    const { bits } = this;
    const { docs, size } = block;
    let kept = 0;
    for (let i = 0; i < size; i++) {
      const doc = (docs[kept] = docs[i]);
      kept += (bits[doc >>> 5] >>> doc) & 1;
    }
    block.size = kept;
  }

  mark(window: DocWindow): void {
    window.addBits(this.bits);
  }
}
