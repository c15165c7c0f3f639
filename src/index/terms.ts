import { compareTerms, unitRank } from '../base/term-order.ts';
import { ByteReader } from './bytes.ts';
import type { Cache } from './cache.ts';
import type { TermsEntry } from './directory.ts';
import { type Address, offsetOf, type PageReader } from './pages.ts';
import type { TermState } from './postings-writer.ts';
import { Postings } from './postings.ts';
import { BLOCK_TERMS } from './terms-writer.ts';

type BlockIndex = [firstTerms: string[], addresses: Address[]];

const NO_BYTES: Buffer = Buffer.alloc(0);
const SHORT_TERM_UNITS = 32;

/** One field's terms in one segment. */
export class Terms {
  #index?: BlockIndex;
  #lookup?: TermCursor;
  readonly #normsKey: string;

  constructor(
    readonly pages: PageReader,
    private readonly cache: Cache,
    readonly entry: TermsEntry,
  ) {
    this.#normsKey = `norms ${entry.norms}`;
  }

  #readWhole(address: Address): Buffer {
    const reader = this.pages.whole(address);
    const length = reader.varint();
    return reader.bytes.subarray(reader.offset, reader.offset + length);
  }

  get blockIndex(): BlockIndex {
    return (this.#index ??= JSON.parse(this.#readWhole(this.entry.blockIndex).toString()) as BlockIndex);
  }

  /** Each document's encoded length, or undefined when the field omits norms. */
  norms(): Uint8Array | undefined {
    const address = this.entry.norms;
    return address === undefined ? undefined : this.cache.get(this.#normsKey, () => this.#readWhole(address));
  }

  /** A cursor that stands before the first term. */
  cursor(): TermCursor {
    return new TermCursor(this);
  }

  /** A cursor shared by single lookups. It is good until the next one. */
  get lookup(): TermCursor {
    return (this.#lookup ??= this.cursor());
  }

  find(term: string): TermState | undefined {
    return this.lookup.seekExact(term) ? this.lookup.state() : undefined;
  }

  /** A reader for this field's postings, to be `reset` to a term. */
  postings(): Postings {
    return new Postings(this.pages, this.entry);
  }
}

/** Walks terms in code point order. Its fields describe the term on which it stands. */
export class TermCursor implements TermState {
  /** The term's number in the segment; -1 before the first term and the count of terms after the last. */
  ordinal = -1;
  units: Uint16Array = new Uint16Array(SHORT_TERM_UNITS);
  length = 0;
  docFreq = 0;
  totalTermFreq = 0;
  postings: Address = 0;
  positions: Address = 0;

  readonly #reader = new ByteReader(NO_BYTES);
  #lastPostings: Address = 0;
  /** Units in common with the term before it in the block. */
  #shared = 0;

  constructor(private readonly terms: Terms) {}

  term(): string {
    const { units, length } = this;
    if (length > SHORT_TERM_UNITS) return Buffer.from(units.buffer, 0, length * 2).toString('utf16le');
    let term = '';
    for (let i = 0; i < length; i++) term += String.fromCharCode(units[i]);
    return term;
  }

  state(): TermState {
    const { docFreq, totalTermFreq, postings, positions } = this;
    return { docFreq, totalTermFreq, postings, positions };
  }

  next(): boolean {
    const { entry } = this.terms;
    if (++this.ordinal >= entry.termCount) {
      this.ordinal = entry.termCount;
      return false;
    }
    const reader = this.#reader;
    if (this.ordinal % BLOCK_TERMS === 0) {
      const address = this.terms.blockIndex[1][this.ordinal / BLOCK_TERMS];
      reader.bytes = this.terms.pages.page(address).bytes;
      reader.offset = offsetOf(address);
      this.#lastPostings = this.positions = 0;
    }
    const shared = (this.#shared = reader.varint());
    const length = (this.length = shared + reader.varint());
    if (length > this.units.length) {
      const larger = new Uint16Array(length * 2);
      larger.set(this.units);
      this.units = larger;
    }
    for (let i = shared, { units } = this; i < length; i++) units[i] = reader.varint();
    const docFreq = (this.docFreq = reader.varint());
    this.totalTermFreq = entry.hasFrequencies ? docFreq + reader.varint() : docFreq;
    this.postings = docFreq === 1 ? reader.varint() : (this.#lastPostings += reader.varint());
    if (entry.hasPositions) this.positions += reader.varint();
    return true;
  }

  #sharedWith(target: string, known: number): number {
    const { units } = this;
    const limit = Math.min(this.length, target.length);
    let shared = known;
    while (shared < limit && units[shared] === target.charCodeAt(shared)) shared++;
    return shared;
  }

  #compareAt(target: string, shared: number): number {
    if (shared === this.length || shared === target.length) return this.length - target.length;
    return unitRank(this.units[shared]) - unitRank(target.charCodeAt(shared));
  }

  /** Below 0 when the current term comes before `target`. */
  compareTo(target: string): number {
    return this.#compareAt(target, this.#sharedWith(target, 0));
  }

  startsWith(prefix: string): boolean {
    return this.#sharedWith(prefix, 0) === prefix.length;
  }

  /** Moves to the first term that is not before `target`; false when there is none. Short hops forward are cheap. */
  seekCeiling(target: string): boolean {
    const [firstTerms] = this.terms.blockIndex;
    const isAhead = this.ordinal >= 0 && this.ordinal < this.terms.entry.termCount && this.compareTo(target) < 0;
    const current = isAhead ? Math.floor(this.ordinal / BLOCK_TERMS) : -1;
    let low = current + 1;
    let high = firstTerms.length;
    // Strides that double find a near block in a few comparisons.
    for (let stride = 1; isAhead && low + stride <= high; stride *= 2) {
      if (compareTerms(firstTerms[low + stride - 1], target) > 0) high = low + stride - 1;
      else low += stride;
    }
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (compareTerms(firstTerms[middle], target) <= 0) low = middle + 1;
      else high = middle;
    }
    const block = Math.max(low - 1, 0);
    if (block !== current) {
      this.ordinal = block * BLOCK_TERMS - 1;
      this.next();
    }
    let matched = this.#sharedWith(target, 0);
    while (this.#compareAt(target, matched) < 0) {
      // A term that shares more with the one before than that shared with the target is still too early.
      do if (!this.next()) return false;
      while (this.#shared > matched);
      matched = this.#sharedWith(target, this.#shared);
    }
    return true;
  }

  seekExact(target: string): boolean {
    return this.seekCeiling(target) && this.compareTo(target) === 0;
  }

  seekOrdinal(ordinal: number): void {
    const blockStart = ordinal - (ordinal % BLOCK_TERMS);
    if (this.ordinal > ordinal || this.ordinal < blockStart) this.ordinal = blockStart - 1;
    while (this.ordinal < ordinal) this.next();
  }
}
