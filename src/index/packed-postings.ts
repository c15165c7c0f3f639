import { packedSize, widthMask } from './bytes.ts';
import type { PostingsOptions } from './directory.ts';
import type { IntList } from './int-list.ts';
import { type Address, offsetOf, type PageReader } from './pages.ts';
import { BLOCK_DOCS, BLOCK_SHIFT, SATURATED, SKIP, SPACING_SCALE, type TermState } from './postings-writer.ts';

/** Stands for "no more documents", so that loops compare integers. */
export const END_OF_DOCS = 0x3fffffff;

const ZEROS: DataView = new DataView(new ArrayBuffer(4));

/**
 * Reads one term's postings where they lie, in any order. A posting's rank is its place among them, so its frequency and
 * positions can be read without decoding any document. `reset` points it at another term of the same field.
 */
export class PackedPostings {
  docFreq = 0;
  blockCount = 0;
  totalTermFreq = 0;

  #view: DataView = ZEROS;
  #start = 0;
  /** The block to which the fields below belong. */
  #block = -1;
  #frequenciesAt = 0;
  #frequencyWidth = 0;
  #leastFrequency = 1;
  #positionsAddress = 0;
  #positionsView: DataView = ZEROS;
  #positionsStart = 0;
  /** The frequencies of the block's first `#summedDocs` documents add up to `#summedPositions`. */
  #summedDocs = 0;
  #summedPositions = 0;

  constructor(
    private readonly pages: PageReader,
    private readonly options: PostingsOptions,
    /** For a term that is searched for, and so may be again. */
    private readonly keepsRecords: boolean = false,
  ) {}

  reset({ docFreq, totalTermFreq, postings, positions }: TermState): this {
    this.docFreq = docFreq;
    this.blockCount = (docFreq + BLOCK_DOCS - 1) >>> BLOCK_SHIFT;
    this.totalTermFreq = totalTermFreq;
    this.#block = -1;
    this.#frequenciesAt = this.#frequencyWidth = 0;
    this.#leastFrequency = docFreq === 1 ? totalTermFreq : 1;
    this.#positionsAddress = positions;
    this.#view = this.#positionsView = ZEROS;
    this.#start = postings;
    if (docFreq > 1) this.#openRecord(postings);
    return this;
  }

  #openRecord(address: Address): void {
    const { pages } = this;
    const kept = this.keepsRecords ? pages.kept(address) : undefined;
    this.#view = kept ?? pages.page(address).view;
    this.#start = kept ? 0 : offsetOf(address);
    if (!kept && this.keepsRecords) pages.keep(address, this.#recordLength());
  }

  #recordLength(): number {
    const last = this.blockCount - 1;
    let at = this.#start + this.#skip(last, SKIP.docs);
    for (let lists = this.options.hasFrequencies ? 2 : 1; lists > 0; lists--) {
      at += 1 + packedSize(this.sizeOf(last), this.#view.getUint8(at));
    }
    return at - this.#start;
  }

  #openPositions(): void {
    const { pages } = this;
    const address = this.#positionsAddress;
    const kept = this.keepsRecords ? pages.kept(address) : undefined;
    this.#positionsView = kept ?? pages.page(address).view;
    this.#positionsStart = kept ? 0 : offsetOf(address);
    if (kept || !this.keepsRecords) return;
    const last = this.blockCount - 1;
    const count = this.frequencyAt(this.docFreq - 1) + this.#positionsBefore(this.sizeOf(last) - 1);
    const lastAt = this.#skip(last, SKIP.positions);
    pages.keep(address, lastAt + 1 + packedSize(count, this.#positionsView.getUint8(this.#positionsStart + lastAt)));
  }

  #skip(block: number, field: number): number {
    return this.blockCount > 1 ? this.#view.getInt32(this.#start + block * SKIP.size + field, true) : 0;
  }

  /** No document of the block is later than this. */
  lastDoc(block: number): number {
    return this.blockCount > 1 ? this.#skip(block, SKIP.lastDoc) : END_OF_DOCS;
  }

  /** No document of the block has the term more often. */
  maxFrequency(block: number): number {
    const frequency = this.blockCount > 1 ? this.#skip(block, SKIP.maxFrequency) & SATURATED : SATURATED;
    return frequency === SATURATED ? this.totalTermFreq : frequency;
  }

  /** No document of the block has fewer words for each occurrence of the term. */
  minSpacing(block: number): number {
    return (this.#skip(block, SKIP.maxFrequency) >>> 16) / SPACING_SCALE;
  }

  /** The number of documents in a block, and 0 past the last. */
  sizeOf(block: number): number {
    return Math.max(0, Math.min(BLOCK_DOCS, this.docFreq - (block << BLOCK_SHIFT)));
  }

  /** Writes a block's documents from `out[first]` on. */
  readDocs(block: number, out: Int32Array, first: number): void {
    if (this.docFreq === 1) return void (out[first] = this.#start);
    const view = this.#view;
    const at = this.#start + this.#skip(block, SKIP.docs) + 1;
    const width = view.getUint8(at - 1);
    const mask = widthMask(width);
    let doc = block > 0 ? this.#skip(block - 1, SKIP.lastDoc) : -1;
    for (let i = first, end = first + this.sizeOf(block), bit = 0; i < end; i++, bit = (bit + width) | 0) {
      doc = (doc + ((view.getInt32((at + (bit >>> 3)) | 0, true) >> (bit & 7)) & mask) + 1) | 0;
      out[i] = doc;
    }
  }

  #open(block: number): void {
    this.#block = block;
    this.#summedDocs = this.#summedPositions = 0;
    if (this.docFreq === 1 || !this.options.hasFrequencies) return;
    const docsAt = this.#start + this.#skip(block, SKIP.docs);
    this.#frequenciesAt = docsAt + packedSize(this.sizeOf(block), this.#view.getUint8(docsAt)) + 2;
    this.#frequencyWidth = this.#view.getUint8(this.#frequenciesAt - 1);
  }

  frequencyAt(rank: number): number {
    if (rank >>> BLOCK_SHIFT !== this.#block) this.#open(rank >>> BLOCK_SHIFT);
    const width = this.#frequencyWidth;
    const bit = (rank & (BLOCK_DOCS - 1)) * width;
    const packed = this.#view.getInt32(this.#frequenciesAt + (bit >>> 3), true) >> (bit & 7);
    return (packed & widthMask(width)) + this.#leastFrequency;
  }

  /** Writes the frequencies of `count` postings from a rank on. */
  readFrequencies(firstRank: number, count: number, out: Int32Array): void {
    const view = this.#view;
    const least = this.#leastFrequency;
    for (let i = 0; i < count;) {
      const index = (firstRank + i) & (BLOCK_DOCS - 1);
      this.#open((firstRank + i) >>> BLOCK_SHIFT);
      const at = this.#frequenciesAt;
      const width = this.#frequencyWidth;
      const mask = widthMask(width);
      const end = Math.min(count, i + BLOCK_DOCS - index);
      for (let bit = index * width; i < end; i++, bit = (bit + width) | 0) {
        out[i] = ((view.getInt32((at + (bit >>> 3)) | 0, true) >> (bit & 7)) & mask) + least;
      }
    }
  }

  /** How many positions the open block has before those of its `index`th document. */
  #positionsBefore(index: number): number {
    if (index < this.#summedDocs) this.#summedDocs = this.#summedPositions = 0;
    const view = this.#view;
    const at = this.#frequenciesAt;
    const width = this.#frequencyWidth;
    const mask = widthMask(width);
    let sum = this.#summedPositions + index - this.#summedDocs;
    for (let bit = this.#summedDocs * width, end = index * width; bit < end; bit = (bit + width) | 0) {
      sum = (sum + ((view.getInt32((at + (bit >>> 3)) | 0, true) >> (bit & 7)) & mask)) | 0;
    }
    this.#summedDocs = index;
    return (this.#summedPositions = sum);
  }

  /** Appends a posting's positions, each less `shift`. The field must have positions. */
  appendPositions(rank: number, out: IntList, shift: number): void {
    if (this.#positionsView === ZEROS) this.#openPositions();
    const frequency = this.frequencyAt(rank);
    const view = this.#positionsView;
    const at = this.#positionsStart + this.#skip(this.#block, SKIP.positions) + 1;
    const width = view.getUint8(at - 1);
    const mask = widthMask(width);
    out.reserve(frequency);
    const { values } = out;
    const end = out.length + frequency;
    let bit = this.#positionsBefore(rank & (BLOCK_DOCS - 1)) * width;
    for (let i = out.length, position = 0 - shift; i < end; i++, bit += width) {
      position += (view.getInt32(at + (bit >>> 3), true) >> (bit & 7)) & mask;
      values[i] = position;
    }
    out.length = end;
  }
}
