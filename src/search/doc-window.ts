// Windows lie in WebAssembly memory, where bits are combined, counted and listed several times faster.
import { createMemory, loadKernels } from '../base/simd/wasm.ts';
import type { Bitset } from '../index/bitset.ts';
import { type DocBlock, WINDOW } from './doc-block.ts';

/** They take the addresses of windows. bits.wat says what each does. */
interface Kernels {
  addShared(to: number, a: number, b: number): void;
  keep(to: number, mask: number, wanted: 0 | 1): void;
  count(at: number): number;
  list(at: number, end: number, base: number): number;
}

const WORDS = WINDOW / 32;
const BYTES = WINDOW / 8;
/** Far more than the deepest query holds at once. */
const SLOTS = 4096;
// The memory has the list that was made last, a window's worth of some bitset, and the windows.
const STAGE = 4 * WINDOW + BYTES;
const FIRST_SLOT = STAGE + BYTES;

const memory = createMemory(FIRST_SLOT + SLOTS * BYTES);
const { buffer } = memory;
const kernels = loadKernels('bits', { memory, size: BYTES }) as Kernels;
const listed: Int32Array = new Int32Array(buffer, 0, WINDOW);
const stage: Bitset = new Int32Array(buffer, STAGE, WORDS);

/** Some documents of one window of one segment, as bits. Where matches are dense, it is far quicker than a block. */
export class DocWindow {
  from = 0;
  to = 0;
  /** Nothing has been added since it was opened. */
  isUntouched = true;
  readonly #address: number;
  /** The first bit is that of `from`. */
  readonly #bits: Bitset;

  constructor(readonly slot: number) {
    this.#address = FIRST_SLOT + slot * BYTES;
    this.#bits = new Int32Array(buffer, this.#address, WORDS);
  }

  get words(): number {
    return (this.to - this.from + 31) >>> 5;
  }

  /** Makes it the empty set of a window, or of a part of one that starts at a multiple of 32. */
  open(from: number, to: number): this {
    if (!this.isUntouched) this.#bits.fill(0);
    this.from = from;
    this.to = to;
    this.isUntouched = true;
    return this;
  }

  add(doc: number): void {
    this.#bits[(doc - this.from) >>> 5] |= 1 << doc;
    this.isUntouched = false;
  }

  /** Adds `docs[start]` up to `docs[end]`. */
  addListed(docs: Int32Array, start: number, end: number): void {
    const bits = this.#bits;
    for (let i = start, { from } = this; i < end; i++) bits[(docs[i] - from) >>> 5] |= 1 << docs[i];
    this.isUntouched &&= start === end;
  }

  addAll(): this {
    this.#bits.fill(-1, 0, this.words)[this.words - 1] = -1 >>> -this.to;
    this.isUntouched = false;
    return this;
  }

  #partOf(segment: Bitset): Bitset {
    return new Int32Array(segment.buffer, segment.byteOffset + (this.from >>> 3), this.words);
  }

  #staged(segment: Bitset): number {
    stage.set(this.#partOf(segment));
    if (this.words < WORDS) stage.fill(0, this.words);
    return STAGE;
  }

  /** Adds this window's part of a whole segment's bitset. */
  addBits(segment: Bitset): this {
    if (this.isUntouched) this.#bits.set(this.#partOf(segment));
    else kernels.addShared(this.#address, this.#staged(segment), STAGE);
    this.isUntouched = false;
    return this;
  }

  /** Adds the documents that both others have. */
  addShared(a: DocWindow, b: DocWindow): void {
    if (a.isUntouched || b.isUntouched) return;
    kernels.addShared(this.#address, a.#address, b.#address);
    this.isUntouched = false;
  }

  /** Keeps the documents whose bit in a whole segment's bitset is `wanted`. */
  keepBits(segment: Bitset, wanted: 0 | 1): void {
    if (!this.isUntouched) kernels.keep(this.#address, this.#staged(segment), wanted);
  }

  /** Keeps the documents that the other has, or with `wanted` 0 those that it lacks. */
  keepWhere(other: DocWindow, wanted: 0 | 1): void {
    if (other.isUntouched && wanted === 1) this.open(this.from, this.to);
    else if (!this.isUntouched) kernels.keep(this.#address, other.#address, wanted);
  }

  /** Overwrites this window's part of a whole segment's bitset. */
  copyInto(segment: Bitset): void {
    segment.set(this.words < WORDS ? this.#bits.subarray(0, this.words) : this.#bits, this.from >>> 5);
  }

  count(): number {
    return this.isUntouched ? 0 : kernels.count(this.#address);
  }

  /** Writes the documents in some of the words, each plus `base`, and returns how many. `fromWord` is even. */
  list(out: Int32Array, first: number, base: number, fromWord: number = 0, toWord: number = this.words): number {
    if (this.isUntouched || fromWord >= toWord) return 0;
    const at = this.#address;
    const count = kernels.list(at + 4 * fromWord, at + 4 * toWord, base + this.from + 32 * fromWord);
    if (count > 64) out.set(new Int32Array(buffer, 0, count), first);
    else for (let i = 0; i < count; i++) out[first + i] = listed[i];
    return count;
  }

  listInto(block: DocBlock, fromWord?: number, toWord?: number): void {
    block.size = this.list(block.docs, 0, 0, fromWord, toWord);
  }
}

const made: DocWindow[] = [];
let nextSlot = 0;

/** Lends windows as a stack. It is a ring, so the slots that an error keeps from coming back are used again in time. */
export const windows = {
  borrow(): DocWindow {
    const window = (made[nextSlot] ??= new DocWindow(nextSlot));
    nextSlot = (nextSlot + 1) % SLOTS;
    return window;
  },

  /** Also takes back those that were borrowed after it. */
  giveBack({ slot }: DocWindow): void {
    nextSlot = slot;
  },
};

/** Sets the block to the documents of a range that a segment's bitset has. */
export function fillFromBits(block: DocBlock, bits: Bitset, from: number, to: number): void {
  const window = windows.borrow().open(from, to).addBits(bits);
  window.listInto(block);
  windows.giveBack(window);
}

/** Gives `visit` each window of a segment, empty. */
export function forEachWindow(maxDoc: number, visit: (window: DocWindow) => void): void {
  const window = windows.borrow();
  for (let from = 0; from < maxDoc; from += WINDOW) visit(window.open(from, Math.min(from + WINDOW, maxDoc)));
  windows.giveBack(window);
}
