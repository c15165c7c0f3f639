import { type Bitset, countBits, listBits } from '../index/bitset.ts';
import { type DocBlock, Pool, WINDOW } from './doc-block.ts';

/** Some documents of one window of one segment, as bits. Where matches are dense, it is far quicker than a block. */
export class DocWindow {
  /** The first bit is that of `from`. */
  readonly bits: Bitset = new Int32Array(WINDOW / 32);
  from = 0;
  to = 0;
  /** Nothing has been added since it was opened. */
  isUntouched = true;

  get words(): number {
    return (this.to - this.from + 31) >>> 5;
  }

  /** Makes it the empty set of a window. */
  open(from: number, to: number): this {
    if (!this.isUntouched) this.bits.fill(0);
    this.from = from;
    this.to = to;
    this.isUntouched = true;
    return this;
  }

  add(doc: number): void {
    this.bits[(doc - this.from) >>> 5] |= 1 << doc;
    this.isUntouched = false;
  }

  /** Adds `docs[start]` up to `docs[end]`. */
  addListed(docs: Int32Array, start: number, end: number): void {
    const { bits, from } = this;
    for (let i = start; i < end; i++) bits[(docs[i] - from) >>> 5] |= 1 << docs[i];
    this.isUntouched &&= start === end;
  }

  addAll(): void {
    const { bits, words } = this;
    bits.fill(-1, 0, words);
    bits[words - 1] = -1 >>> -this.to;
    this.isUntouched = false;
  }

  /** Adds this window's part of a whole segment's bitset. */
  addBits(segment: Bitset): void {
    const { bits, words } = this;
    const first = this.from >>> 5;
    if (this.isUntouched) bits.set(segment.subarray(first, first + words));
    else for (let i = 0; i < words; i++) bits[i] |= segment[(first + i) | 0];
    this.isUntouched = false;
  }

  /** Keeps the documents whose bit in a whole segment's bitset is `wanted`. */
  keepBits(segment: Bitset, wanted: 0 | 1): void {
    this.#keep(segment, this.from >>> 5, wanted - 1);
  }

  /** Keeps the documents that the other has, or with `wanted` 0 those that it lacks. */
  keepWhere(other: DocWindow, wanted: 0 | 1): void {
    if (!other.isUntouched) this.#keep(other.bits, 0, wanted - 1);
    else if (wanted === 1) this.open(this.from, this.to);
  }

  #keep(mask: Bitset, first: number, flip: number): void {
    const { bits, words } = this;
    if (!this.isUntouched) for (let i = 0; i < words; i++) bits[i] &= mask[(first + i) | 0] ^ flip;
  }

  /** Adds the documents that both others have. */
  addShared(a: DocWindow, b: DocWindow): void {
    if (a.isUntouched || b.isUntouched) return;
    for (let i = 0, { bits, words } = this, x = a.bits, y = b.bits; i < words; i++) bits[i] |= x[i] & y[i];
    this.isUntouched = false;
  }

  /** Overwrites this window's part of a whole segment's bitset. */
  copyInto(segment: Bitset): void {
    segment.set(this.bits.subarray(0, this.words), this.from >>> 5);
  }

  count(): number {
    return this.isUntouched ? 0 : countBits(this.bits);
  }

  /** Sets the block to the documents in some of the words. */
  listInto(block: DocBlock, fromWord: number = 0, toWord: number = this.words): void {
    block.size = this.isUntouched ? 0 : listBits(this.bits, fromWord, toWord, this.from, block.docs);
  }
}

export const windows: Pool<DocWindow> = new Pool(() => new DocWindow());
