// The address of each block of a dictionary, and a beginning of its first term that sorts after all earlier terms. It is
// three typed arrays, so that loading it parses nothing and the collector has nothing to walk.
import { type ByteReader, bytesOf, ByteWriter } from './bytes.ts';
import { IntList } from './int-list.ts';
import type { Address } from './pages.ts';
import type { TermKey } from './term-key.ts';

export class BlockIndexBuilder {
  readonly #ranks = new IntList();
  readonly #ends = new IntList();
  readonly #addresses: Address[] = [];

  /** Starts a block, whose boundary is the first `length` units of a term. */
  start({ ranks }: TermKey, length: number): void {
    for (let i = 0; i < length; i++) this.#ranks.push(ranks[i]);
    this.#ends.push(this.#ranks.length);
  }

  /** Ends the block. */
  place(address: Address): void {
    this.#addresses.push(address);
  }

  encode(): ByteWriter {
    const out = new ByteWriter();
    out.varint(this.#addresses.length);
    out.raw(bytesOf(new Float64Array(this.#addresses)));
    out.raw(bytesOf(new Int32Array(1)));
    out.raw(bytesOf(this.#ends.view()));
    out.raw(bytesOf(new Uint16Array(this.#ranks.view())));
    return out;
  }
}

export class BlockIndex {
  readonly addresses: Float64Array;
  readonly #starts: Int32Array;
  readonly #ranks: Uint16Array;

  constructor(reader: ByteReader) {
    const count = reader.varint();
    this.addresses = new Float64Array(reader.copy(8 * count));
    this.#starts = new Int32Array(reader.copy(4 * (count + 1)));
    this.#ranks = new Uint16Array(reader.copy(2 * this.#starts[count]));
  }

  #startsAfter(block: number, { ranks: wanted, length }: TermKey): boolean {
    const ranks = this.#ranks;
    const start = this.#starts[block];
    const ownLength = this.#starts[block + 1] - start;
    for (let i = 0; i < length && i < ownLength; i++) {
      if (ranks[start + i] !== wanted[i]) return ranks[start + i] > wanted[i];
    }
    return ownLength > length;
  }

  /** The block in which a term would lie. With `earliest` it is that one or a later one, and probably near. */
  blockOf(key: TermKey, earliest: number = -1): number {
    let low = earliest + 1;
    let high = this.addresses.length;
    for (let stride = 1; earliest >= 0 && low + stride <= high; stride *= 2) {
      if (this.#startsAfter(low + stride - 1, key)) high = low + stride - 1;
      else low += stride;
    }
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (this.#startsAfter(middle, key)) high = middle;
      else low = middle + 1;
    }
    return Math.max(low - 1, 0);
  }
}
