import { createMemory, loadKernels } from './wasm.ts';

/** `euclidean` is the squared distance, negated, so that with every metric more is closer. */
export type Metric = 'dot' | 'cosine' | 'euclidean';

export interface VectorFormat {
  readonly dimension: number;
  /** 4 for floats, and 1 for signed bytes. */
  readonly elementBytes: 1 | 4;
  readonly metric: Metric;
}

interface Kernels {
  compare(a: number, b: number): number;
  compareList(vector: number, count: number): void;
}

export const LIST_LENGTH = 1024;
const STEP_BYTES = 32;
const ADDRESSES = { list: 0, results: LIST_LENGTH * 4, vectors: LIST_LENGTH * 12 };

/** Numbered vectors of one format, held where WebAssembly SIMD can compare them. */
export class VectorSpace {
  /** The numbers of the vectors for `compareList`. */
  readonly list: Int32Array;
  /** What `compareList` found for each entry of `list`. */
  readonly results: Float64Array;
  readonly #bytes: Uint8Array;
  readonly #stride: number;
  readonly #kernels: Kernels;
  /** For cosines, one over each vector's length. */
  readonly #scales: Float64Array | undefined;

  constructor(
    readonly format: VectorFormat,
    capacity: number,
  ) {
    const { dimension, elementBytes, metric } = format;
    const stride = (this.#stride = Math.ceil((dimension * elementBytes) / STEP_BYTES) * STEP_BYTES);
    const memory = createMemory(ADDRESSES.vectors + stride * capacity);
    const kernel = (elementBytes === 1 ? 2 : 0) + (metric === 'euclidean' ? 1 : 0);
    this.#kernels = loadKernels('kernels', { memory, stride, kernel, ...ADDRESSES }) as Kernels;
    this.list = new Int32Array(memory.buffer, ADDRESSES.list, LIST_LENGTH);
    this.results = new Float64Array(memory.buffer, ADDRESSES.results, LIST_LENGTH);
    this.#bytes = new Uint8Array(memory.buffer, ADDRESSES.vectors);
    this.#scales = metric === 'cosine' ? new Float64Array(capacity) : undefined;
  }

  set(vector: number, { buffer, byteOffset, byteLength }: Float32Array | Int8Array | Uint8Array): void {
    this.#bytes.set(new Uint8Array(buffer, byteOffset, byteLength), vector * this.#stride);
    if (this.#scales) this.#scales[vector] = 1 / (Math.sqrt(this.#kernels.compare(vector, vector)) || Infinity);
  }

  bytesOf(vector: number): Uint8Array {
    const start = vector * this.#stride;
    return this.#bytes.subarray(start, start + this.format.dimension * this.format.elementBytes);
  }

  compare(a: number, b: number): number {
    const closeness = this.#kernels.compare(a, b);
    return this.#scales ? closeness * this.#scales[a] * this.#scales[b] : closeness;
  }

  /** Compares a vector with the first `count` of `list`, which is quicker than one at a time. */
  compareList(vector: number, count: number): void {
    if (count === 0) return;
    this.#kernels.compareList(vector, count);
    const scales = this.#scales;
    if (!scales) return;
    const { list, results } = this;
    for (let i = 0; i < count; i++) results[i] = results[i] * scales[vector] * scales[list[i]];
  }
}
