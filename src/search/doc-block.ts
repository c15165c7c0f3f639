import type { Bitset } from '../index/bitset.ts';

/** A segment is searched in aligned windows of this many documents, so that working arrays stay in the CPU's cache. */
export const WINDOW = 16_384;
/** `doc & WINDOW_MASK` is a document's slot in an array of `WINDOW` entries. */
export const WINDOW_MASK: number = WINDOW - 1;

/** Ascending documents of one window of one segment, with their scores. */
export class DocBlock {
  readonly docs: Int32Array = new Int32Array(WINDOW);
  readonly scores: Float32Array = new Float32Array(WINDOW);
  size = 0;

  /** Takes the other block's documents, but not their scores. */
  copyDocs(other: DocBlock): void {
    const { docs } = this;
    const size = (this.size = other.size);
    if (size > 64) docs.set(other.docs.subarray(0, size));
    else for (let i = 0; i < size; i++) docs[i] = other.docs[i];
  }

  setRange(from: number, to: number): void {
    const { docs } = this;
    const size = (this.size = to - from);
    for (let i = 0; i < size; i++) docs[i] = from + i;
  }

  setOnly(doc: number): void {
    this.setRange(doc, doc + 1);
  }

  setScores(score: number): void {
    const { scores, size } = this;
    if (size > 64) scores.fill(score, 0, size);
    else for (let i = 0; i < size; i++) scores[i] = score;
  }

  /** Keeps the documents whose bit is `wanted`, with their scores. */
  keepWhere(bits: Bitset, wanted: 0 | 1): void {
    const { docs, scores, size } = this;
    const flip = wanted ^ 1;
    let kept = 0;
    for (let i = 0; i < size; i++) {
      const doc = docs[i];
      docs[kept] = doc;
      scores[kept] = scores[i];
      // No branch: a filter's answers are too random to predict.
      kept += ((bits[doc >>> 5] >>> doc) & 1) ^ flip;
    }
    this.size = kept;
  }

  /** Drops the documents of `subset`, which must all be here. */
  remove(subset: DocBlock): void {
    const { docs, scores, size } = this;
    let kept = 0;
    for (let i = 0, next = 0; i < size; i++) {
      if (next < subset.size && subset.docs[next] === docs[i]) next++;
      else {
        docs[kept] = docs[i];
        scores[kept++] = scores[i];
      }
    }
    this.size = kept;
  }
}

/** Lends working memory for the length of a call. What an error keeps from coming back is simply collected. */
export class Pool<T> {
  readonly #free: T[] = [];

  constructor(private readonly create: () => T) {}

  borrow(): T {
    return this.#free.pop() ?? this.create();
  }

  giveBack(item: T): void {
    this.#free.push(item);
  }
}

export const blocks: Pool<DocBlock> = new Pool(() => new DocBlock());
/** Arrays of `WINDOW` numbers, with whatever their last user left in them. */
export const numberArrays: Pool<Float64Array> = new Pool(() => new Float64Array(WINDOW));
