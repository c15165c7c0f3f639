import { type Bitset, createBitset, hasBit, setBit } from '../index/bitset.ts';
import { smallInts } from '../index/int-list.ts';
import { scratchInts } from '../index/scratch.ts';
import { type DocWindow, forEachWindow } from './doc-window.ts';
import type { Leaf } from './leaf.ts';

/** Some documents of one segment. It has a list or a bitset, and makes the other when asked. Never change either. */
export class SegmentDocs {
  #list?: Int32Array;
  #bits?: Bitset;

  private constructor(
    readonly size: number,
    readonly maxDoc: number,
  ) {}

  /** `list` must ascend. */
  static ofList(list: Int32Array, maxDoc: number): SegmentDocs {
    const docs = new SegmentDocs(list.length, maxDoc);
    docs.#list = list;
    return docs;
  }

  static ofBits(bits: Bitset, maxDoc: number): SegmentDocs {
    let size = 0;
    forEachWindow(maxDoc, (window) => (size += window.addBits(bits).count()));
    return SegmentDocs.#withBits(bits, size, maxDoc);
  }

  static #withBits(bits: Bitset, size: number, maxDoc: number): SegmentDocs {
    const docs = new SegmentDocs(size, maxDoc);
    docs.#bits = bits;
    return docs;
  }

  /** The documents that `mark` puts in each window. */
  static marked(maxDoc: number, mark: (window: DocWindow) => void): SegmentDocs {
    const bits = scratchInts((maxDoc + 31) >>> 5);
    let size = 0;
    forEachWindow(maxDoc, (window) => {
      mark(window);
      size += window.count();
      window.copyInto(bits);
    });
    return SegmentDocs.#withBits(bits, size, maxDoc);
  }

  static none(maxDoc: number): SegmentDocs {
    return SegmentDocs.ofList(smallInts(0), maxDoc);
  }

  get byteLength(): number {
    return (this.#list?.byteLength ?? 0) + this.maxDoc / 8;
  }

  /** It may lie in scratch memory. */
  list(): Int32Array {
    if (this.#list) return this.#list;
    const list = scratchInts(this.size);
    this.listInto(list, 0, 0);
    return list;
  }

  /** Writes the documents from `out[first]` on, each plus `base`. */
  listInto(out: Int32Array, first: number, base: number): void {
    const list = this.#list;
    let end = first;
    if (list) for (let i = 0; i < list.length; i++) out[end++] = base + list[i];
    else forEachWindow(this.maxDoc, (window) => (end += window.addBits(this.bits()).list(out, end, base)));
  }

  bits(): Bitset {
    if (this.#bits) return this.#bits;
    const bits = createBitset(this.maxDoc);
    const list = this.list();
    for (let i = 0; i < list.length; i++) setBit(bits, list[i]);
    return (this.#bits = bits);
  }

  /** The documents whose bit in `bits` is `wanted`. */
  where(bits: Bitset, wanted: 0 | 1): SegmentDocs {
    const list = this.#list;
    if (!list) return SegmentDocs.marked(this.maxDoc, (window) => window.addBits(this.bits()).keepBits(bits, wanted));
    const kept = scratchInts(list.length);
    let size = 0;
    for (let i = 0; i < list.length; i++) {
      kept[size] = list[i];
      size += ((bits[list[i] >>> 5] >>> list[i]) & 1) ^ wanted ^ 1;
    }
    return SegmentDocs.ofList(kept.subarray(0, size), this.maxDoc);
  }

  intersect(other: SegmentDocs): SegmentDocs {
    const [smaller, larger] = this.size <= other.size ? [this, other] : [other, this];
    return smaller.size === 0 || larger.size === larger.maxDoc ? smaller : smaller.where(larger.bits(), 1);
  }

  complement(): SegmentDocs {
    return SegmentDocs.marked(this.maxDoc, (window) => window.addAll().keepBits(this.bits(), 0));
  }

  union(other: SegmentDocs): SegmentDocs {
    return SegmentDocs.marked(this.maxDoc, (window) => window.addBits(this.bits()).addBits(other.bits()));
  }
}

/** A set of live documents of one snapshot. */
export class DocSet {
  readonly size: number = 0;

  /** `parts` has one entry for each leaf, in order. */
  constructor(readonly parts: readonly SegmentDocs[]) {
    for (const part of parts) this.size += part.size;
  }

  /** From the snapshot's document numbers, in any order, without repeats. */
  static of(leaves: readonly Leaf[], docs: ArrayLike<number>): DocSet {
    const sorted = Int32Array.from(docs).sort();
    let end = 0;
    return new DocSet(
      leaves.map(({ base, maxDoc }) => {
        const start = end;
        while (end < sorted.length && sorted[end] < base + maxDoc) sorted[end++] -= base;
        return SegmentDocs.ofList(sorted.subarray(start, end), maxDoc);
      }),
    );
  }

  get byteLength(): number {
    return this.parts.reduce((sum, part) => sum + part.byteLength, 0);
  }

  /** `doc` is the segment's number for the document. */
  has(leaf: Leaf, doc: number): boolean {
    return hasBit(this.parts[leaf.index].bits(), doc);
  }

  /** The snapshot's numbers of all the documents, ascending, in scratch memory. */
  toArray(): Int32Array {
    const all = scratchInts(this.size);
    let size = 0;
    let base = 0;
    for (const part of this.parts) {
      part.listInto(all, size, base);
      size += part.size;
      base += part.maxDoc;
    }
    return all;
  }

  intersect(other: DocSet): DocSet {
    return new DocSet(this.parts.map((part, i) => part.intersect(other.parts[i])));
  }

  union(other: DocSet): DocSet {
    return new DocSet(this.parts.map((part, i) => part.union(other.parts[i])));
  }

  /** All other documents, deleted ones included. */
  complement(): DocSet {
    return new DocSet(this.parts.map((part) => part.complement()));
  }

  without(other: DocSet): DocSet {
    return new DocSet(this.parts.map((part, i) => part.where(other.parts[i].bits(), 0)));
  }
}
