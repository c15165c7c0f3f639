// A term's postings are blocks of 128 documents: packed gaps, then packed frequencies. With more than one block, a
// table comes first that has each block's last document, offsets and score bound. Positions are a record apart.
import { ByteWriter } from './bytes.ts';
import type { PostingsOptions } from './directory.ts';
import { LENGTH_OF_NORM } from './norms.ts';
import type { Address, PageStream } from './pages.ts';

export const BLOCK_SHIFT = 7;
export const BLOCK_DOCS: number = 1 << BLOCK_SHIFT;

/** Byte offsets within a row of the block table. */
export const SKIP = { lastDoc: 0, docs: 4, positions: 8, maxFrequency: 12, minSpacing: 14, size: 16 } as const;

/** Spacing, a document's length over a term's frequency, is stored in these parts of a word. */
export const SPACING_SCALE = 16;
export const SATURATED = 0xffff;

/** One term in `count` documents, with its positions from `positionsStart` on. Writing spoils the arrays. */
export interface TermPostings {
  docs: Int32Array;
  frequencies: Int32Array;
  positions: Int32Array;
  count: number;
  positionsStart: number;
}

/** What the dictionary keeps for a term. */
export interface TermState {
  docFreq: number;
  totalTermFreq: number;
  /** The document itself when there is only one. */
  postings: Address;
  positions: Address;
}

export class PostingsWriter {
  readonly #docBytes = new ByteWriter();
  readonly #positionBytes = new ByteWriter();

  constructor(
    private readonly docStream: PageStream,
    private readonly positionStream: PageStream,
  ) {}

  write(term: TermPostings, options: PostingsOptions, norms: Uint8Array | undefined): TermState {
    const { docs, frequencies, count } = term;
    const docBytes = this.#docBytes;
    const positionBytes = this.#positionBytes;
    const firstDoc = docs[0];
    const tableBytes = count > BLOCK_DOCS ? Math.ceil(count / BLOCK_DOCS) * SKIP.size : 0;
    docBytes.length = positionBytes.length = 0;
    docBytes.reserve(tableBytes);
    docBytes.length = tableBytes;
    let previousDoc = -1;
    let totalTermFreq = 0;
    for (let start = 0; start < count; start += BLOCK_DOCS) {
      const end = Math.min(start + BLOCK_DOCS, count);
      if (tableBytes > 0) this.#writeSkip(term, start, end, options.hasFrequencies, norms);
      if (options.hasPositions) this.#writePositions(term, start, end, term.positionsStart + totalTermFreq);
      for (let i = start; i < end; i++) {
        const doc = docs[i];
        docs[i] = doc - previousDoc - 1;
        previousDoc = doc;
        totalTermFreq += frequencies[i]--;
      }
      docBytes.packed(docs, start, end);
      if (options.hasFrequencies) docBytes.packed(frequencies, start, end);
    }
    return {
      docFreq: count,
      totalTermFreq: options.hasFrequencies ? totalTermFreq : count,
      postings: count === 1 ? firstDoc : this.docStream.append(docBytes.written()),
      positions: options.hasPositions ? this.positionStream.append(positionBytes.written()) : 0,
    };
  }

  #writeSkip(term: TermPostings, start: number, end: number, counts: boolean, norms: Uint8Array | undefined): void {
    let maxFrequency = 1;
    let minSpacing = Infinity;
    for (let i = start; i < end; i++) {
      const frequency = counts ? term.frequencies[i] : 1;
      maxFrequency = Math.max(maxFrequency, frequency);
      minSpacing = Math.min(minSpacing, (norms ? LENGTH_OF_NORM[norms[term.docs[i]]] : 1) / frequency);
    }
    const { bytes, length } = this.#docBytes;
    const row = (start / BLOCK_DOCS) * SKIP.size;
    bytes.writeInt32LE(term.docs[end - 1], row + SKIP.lastDoc);
    bytes.writeInt32LE(length, row + SKIP.docs);
    bytes.writeInt32LE(this.#positionBytes.length, row + SKIP.positions);
    bytes.writeUInt16LE(Math.min(maxFrequency, SATURATED), row + SKIP.maxFrequency);
    bytes.writeUInt16LE(Math.min(Math.floor(minSpacing * SPACING_SCALE), SATURATED), row + SKIP.minSpacing);
  }

  /** A block's positions share one width, so any document's can be read without the others'. */
  #writePositions({ frequencies, positions }: TermPostings, start: number, end: number, first: number): void {
    let at = first;
    for (let i = start; i < end; i++) {
      for (let j = at + frequencies[i] - 1; j > at; j--) positions[j] -= positions[j - 1];
      at += frequencies[i];
    }
    this.#positionBytes.packed(positions, first, at);
  }
}
