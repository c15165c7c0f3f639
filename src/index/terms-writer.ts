// A field's dictionary is blocks of terms, and an index of where each begins. A block has its front-coded terms
// and then their figures, which a seek need not read. Terms are UTF-16 units, so that a string needs no encoding.
import { BlockIndexBuilder } from './block-index.ts';
import { ByteWriter, varintSize } from './bytes.ts';
import type { PostingsOptions, TermsEntry } from './directory.ts';
import type { Address, PageStream } from './pages.ts';
import type { PostingsWriter, TermPostings, TermState } from './postings-writer.ts';
import { TermKey } from './term-key.ts';

export const BLOCK_TERMS = 16;

export interface TermStreams {
  readonly postings: PostingsWriter;
  readonly dictionary: PageStream;
  readonly wholeRecords: PageStream;
}

export class TermsWriter {
  readonly #keys = new ByteWriter();
  readonly #figures = new ByteWriter();
  readonly #block = new ByteWriter();
  readonly #index = new BlockIndexBuilder();
  readonly #previous = new TermKey();
  #previousPostings: Address = 0;
  #previousPositions: Address = 0;
  #termCount = 0;
  #sumDocFreq = 0;
  #sumTotalTermFreq = 0;

  constructor(
    private readonly streams: TermStreams,
    private readonly options: PostingsOptions,
    private readonly norms: Uint8Array | undefined,
  ) {}

  /** Terms must come in order. */
  add(term: TermKey, postings: TermPostings): void {
    if (this.#termCount++ % BLOCK_TERMS === 0) {
      // The least that sorts after the term before is enough to find the block by.
      this.#index.start(term, Math.min(this.#previous.sharedWith(term) + 1, term.length));
      this.#closeBlock();
    }
    this.#addKey(term);
    this.#addFigures(this.streams.postings.write(postings, this.options, this.norms));
  }

  #addKey(term: TermKey): void {
    const keys = this.#keys;
    const { ranks, length } = term;
    const shared = this.#previous.sharedWith(term);
    let suffixBytes = 0;
    for (let i = shared; i < length; i++) suffixBytes += varintSize(ranks[i]);
    keys.varint(shared);
    keys.varint(suffixBytes);
    for (let i = shared; i < length; i++) keys.varint(ranks[i]);
    this.#previous.copy(term, shared);
  }

  #addFigures(state: TermState): void {
    const figures = this.#figures;
    figures.varint(state.docFreq);
    if (this.options.hasFrequencies) figures.varint(state.totalTermFreq - state.docFreq);
    if (state.docFreq === 1) figures.varint(state.postings);
    else {
      figures.varint(state.postings - this.#previousPostings);
      this.#previousPostings = state.postings;
    }
    if (this.options.hasPositions) figures.varint(state.positions - this.#previousPositions);
    this.#previousPositions = state.positions;
    this.#sumDocFreq += state.docFreq;
    this.#sumTotalTermFreq += state.totalTermFreq;
  }

  #closeBlock(): void {
    if (this.#keys.length === 0) return;
    const block = this.#block;
    block.varint(this.#keys.length);
    block.raw(this.#keys.written());
    block.raw(this.#figures.written());
    this.#index.place(this.streams.dictionary.append(block.written()));
    block.length = this.#keys.length = this.#figures.length = this.#previousPostings = this.#previousPositions = 0;
    this.#previous.length = 0;
  }

  #appendNorms(norms: Uint8Array): Address {
    const record = new ByteWriter();
    record.varint(norms.length);
    record.raw(norms);
    return this.streams.wholeRecords.appendWhole(record);
  }

  /** Undefined when the field got no term and no norm. */
  finish(docCount: number): TermsEntry | undefined {
    if (this.#termCount === 0 && !this.norms?.some(Boolean)) return undefined;
    this.#closeBlock();
    const { hasFrequencies, hasPositions } = this.options;
    return {
      hasFrequencies,
      hasPositions,
      hasNorms: this.norms !== undefined,
      termCount: this.#termCount,
      docCount,
      sumDocFreq: this.#sumDocFreq,
      sumTotalTermFreq: this.#sumTotalTermFreq,
      blockIndex: this.streams.wholeRecords.appendWhole(this.#index.encode()),
      norms: this.norms && this.#appendNorms(this.norms),
    };
  }
}
