import { rankedUnit } from '../base/term-order.ts';
import type { BlockIndex } from './block-index.ts';
import { ByteReader } from './bytes.ts';
import type { TermsEntry } from './directory.ts';
import { type Address, offsetOf, type PageReader } from './pages.ts';
import type { TermState } from './postings-writer.ts';
import { TermKey } from './term-key.ts';
import { BLOCK_TERMS } from './terms-writer.ts';

const NO_BYTES: Buffer = Buffer.alloc(0);
const SHORT_TERM_UNITS = 32;

/** For the methods that take a string. */
const given = new TermKey();

/** Walks terms in code point order. A term's figures are decoded only when one is asked for. */
export class TermCursor implements TermState {
  /** The term's number in the segment; -1 before the first term and the count of terms after the last. */
  ordinal = -1;
  readonly key = new TermKey();

  readonly #keys = new ByteReader(NO_BYTES);
  readonly #figures = new ByteReader(NO_BYTES);
  /** The term whose figures were read last. */
  #figuresOrdinal = -1;
  #docFreq = 0;
  #totalTermFreq = 0;
  #postings: Address = 0;
  #positions: Address = 0;
  #lastPostings: Address = 0;

  constructor(
    private readonly pages: PageReader,
    private readonly index: BlockIndex,
    private readonly entry: TermsEntry,
  ) {}

  get docFreq(): number {
    this.#readFigures();
    return this.#docFreq;
  }

  get totalTermFreq(): number {
    this.#readFigures();
    return this.#totalTermFreq;
  }

  get postings(): Address {
    this.#readFigures();
    return this.#postings;
  }

  get positions(): Address {
    this.#readFigures();
    return this.#positions;
  }

  state(): TermState {
    const { docFreq, totalTermFreq, postings, positions } = this;
    return { docFreq, totalTermFreq, postings, positions };
  }

  #readFigures(): void {
    const reader = this.#figures;
    for (; this.#figuresOrdinal < this.ordinal; this.#figuresOrdinal++) {
      const docFreq = (this.#docFreq = reader.varint());
      this.#totalTermFreq = this.entry.hasFrequencies ? docFreq + reader.varint() : docFreq;
      this.#postings = docFreq === 1 ? reader.varint() : (this.#lastPostings += reader.varint());
      if (this.entry.hasPositions) this.#positions += reader.varint();
    }
  }

  term(): string {
    const { ranks, length } = this.key;
    if (length > SHORT_TERM_UNITS)
      return Buffer.from(ranks.slice(0, length).map(rankedUnit).buffer).toString('utf16le');
    let term = '';
    for (let i = 0; i < length; i++) term += String.fromCharCode(rankedUnit(ranks[i]));
    return term;
  }

  /** Stands before a block's first term. */
  #open(block: number): void {
    const address = this.index.addresses[block];
    const keys = this.#keys;
    keys.bytes = this.#figures.bytes = this.pages.page(address).bytes;
    keys.offset = offsetOf(address);
    const keysBytes = keys.varint();
    this.#figures.offset = keys.offset + keysBytes;
    this.ordinal = this.#figuresOrdinal = block * BLOCK_TERMS - 1;
    this.#lastPostings = this.#positions = 0;
  }

  /** Reads the end of the next term, which starts with `shared` units of the key. */
  #readSuffix(shared: number, suffixBytes: number): void {
    const keys = this.#keys;
    const ranks = this.key.reserve(shared + suffixBytes);
    let length = shared;
    for (const end = keys.offset + suffixBytes; keys.offset < end;) ranks[length++] = keys.varint();
    this.key.length = length;
  }

  next(): boolean {
    if (this.ordinal + 1 >= this.entry.termCount) {
      this.ordinal = this.#figuresOrdinal = this.entry.termCount;
      return false;
    }
    if ((this.ordinal + 1) % BLOCK_TERMS === 0) this.#open((this.ordinal + 1) / BLOCK_TERMS);
    this.ordinal++;
    this.#readSuffix(this.#keys.varint(), this.#keys.varint());
    return true;
  }

  /** Below 0 when the current term comes before `target`. */
  compareTo(target: string): number {
    return this.key.compareTo(given.set(target));
  }

  startsWith(prefix: string): boolean {
    return this.key.sharedWith(given.set(prefix)) === prefix.length;
  }

  /** Moves to the first term that is not before `target`; false when there is none. Short hops forward are cheap. */
  seekCeiling(target: string): boolean {
    return this.seekKey(given.set(target));
  }

  /** As `seekCeiling`. */
  seekKey(target: TermKey): boolean {
    return this.#seek(target, true);
  }

  /** As `seekCeiling`, but it always moves forward by at least one term. */
  skipTo(target: TermKey): boolean {
    return this.#seek(target, false);
  }

  #seek(target: TermKey, mayGoBack: boolean): boolean {
    const { termCount } = this.entry;
    let matched = this.key.sharedWith(target);
    const isAhead = this.ordinal >= 0 && this.ordinal < termCount && this.key.compareTo(target, matched) < 0;
    if (!isAhead && (!mayGoBack || termCount === 0)) return this.next();
    const current = isAhead ? Math.floor(this.ordinal / BLOCK_TERMS) : -1;
    const block = this.index.blockOf(target, current);
    if (block !== current) {
      this.#open(block);
      matched = 0;
    }
    const keys = this.#keys;
    for (const last = Math.min((block + 1) * BLOCK_TERMS, termCount) - 1; this.ordinal < last;) {
      this.ordinal++;
      const shared = keys.varint();
      const suffixBytes = keys.varint();
      // A term that shares more with the one before than that shared with the target is still too early.
      if (shared > matched) keys.offset += suffixBytes;
      else {
        this.#readSuffix(shared, suffixBytes);
        matched = this.key.sharedWith(target, shared);
        if (this.key.compareTo(target, matched) >= 0) return true;
      }
    }
    return this.next();
  }

  seekExact(target: string): boolean {
    return this.seekCeiling(target) && this.key.compareTo(given) === 0;
  }

  seekOrdinal(ordinal: number): void {
    const blockStart = ordinal - (ordinal % BLOCK_TERMS);
    if (this.ordinal > ordinal || this.ordinal < blockStart) this.ordinal = blockStart - 1;
    while (this.ordinal < ordinal) this.next();
  }
}
