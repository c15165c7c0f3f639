// A field's dictionary is front-coded blocks of terms, and an index of each block's first term. Terms are stored as
// UTF-16 units, so that a lookup compares them with a string without encoding it.
import { ByteWriter } from './bytes.ts';
import type { PostingsOptions, TermsEntry } from './directory.ts';
import type { Address, PageStream } from './pages.ts';
import type { PostingsWriter, TermPostings } from './postings-writer.ts';

export const BLOCK_TERMS = 16;

export interface TermStreams {
  readonly postings: PostingsWriter;
  readonly dictionary: PageStream;
  readonly wholeRecords: PageStream;
}

export class TermsWriter {
  readonly #block = new ByteWriter();
  readonly #firstTerms: string[] = [];
  readonly #blockAddresses: Address[] = [];
  #previous = '';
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

  /** Terms must come in the order of `compareTerms`. */
  add(term: string, postings: TermPostings): void {
    if (this.#termCount++ % BLOCK_TERMS === 0) {
      this.#closeBlock();
      this.#firstTerms.push(term);
    }
    const state = this.streams.postings.write(postings, this.options, this.norms);
    const block = this.#block;
    const previous = this.#previous;
    const limit = Math.min(previous.length, term.length);
    let shared = 0;
    while (shared < limit && previous.charCodeAt(shared) === term.charCodeAt(shared)) shared++;
    block.varint(shared);
    block.varint(term.length - shared);
    for (let i = shared; i < term.length; i++) block.varint(term.charCodeAt(i));
    block.varint(state.docFreq);
    if (this.options.hasFrequencies) block.varint(state.totalTermFreq - state.docFreq);
    if (state.docFreq === 1) block.varint(state.postings);
    else {
      block.varint(state.postings - this.#previousPostings);
      this.#previousPostings = state.postings;
    }
    if (this.options.hasPositions) block.varint(state.positions - this.#previousPositions);
    this.#previousPositions = state.positions;
    this.#previous = term;
    this.#sumDocFreq += state.docFreq;
    this.#sumTotalTermFreq += state.totalTermFreq;
  }

  #closeBlock(): void {
    if (this.#block.length > 0) this.#blockAddresses.push(this.streams.dictionary.append(this.#block.written()));
    this.#block.length = this.#previousPostings = this.#previousPositions = 0;
    this.#previous = '';
  }

  #appendWhole(bytes: Uint8Array): Address {
    const record = new ByteWriter();
    record.varint(bytes.length);
    record.raw(bytes);
    return this.streams.wholeRecords.appendWhole(record);
  }

  /** Undefined when the field got no term. */
  finish(docCount: number): TermsEntry | undefined {
    if (this.#termCount === 0) return undefined;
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
      blockIndex: this.#appendWhole(Buffer.from(JSON.stringify([this.#firstTerms, this.#blockAddresses]))),
      norms: this.norms && this.#appendWhole(this.norms),
    };
  }
}
