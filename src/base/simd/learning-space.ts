import { readFileSync } from 'node:fs';
import { lazy, packagePath } from '../package.ts';

/** They take the addresses of vectors. learning.wat says what each does. */
export interface LearningKernels {
  add(to: number, from: number, scale: number): void;
  clear(at: number): void;
  learn(input: number, output: number, gradient: number, truth: number, rate: number): void;
}

/** Vectors of floats that several threads can change at once. It can be sent to a thread without copying. */
export interface LearningSpace {
  readonly memory: { readonly buffer: SharedArrayBuffer };
  /** Vector `n` has the address `n * stride`. */
  readonly stride: number;
  readonly dimension: number;
}

declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Memory: new (pages: { initial: number; maximum: number; shared: true }) => LearningSpace['memory'];
  Instance: new (module: object, imports: object) => { readonly exports: LearningKernels };
};

const PAGE_BYTES = 65_536;
const kernelModule = lazy(() => new WebAssembly.Module(readFileSync(packagePath('dist', 'learning.wasm'))));

export function createLearningSpace(dimension: number, count: number): LearningSpace {
  const stride = Math.ceil(dimension / 4) * 16;
  const pages = Math.ceil((stride * count + 1) / PAGE_BYTES);
  return { memory: new WebAssembly.Memory({ initial: pages, maximum: pages, shared: true }), stride, dimension };
}

export function kernelsOf({ memory, stride }: LearningSpace): LearningKernels {
  return new WebAssembly.Instance(kernelModule(), { space: { memory, stride } }).exports;
}

export function vectorIn({ memory, stride, dimension }: LearningSpace, vector: number): Float32Array {
  return new Float32Array(memory.buffer, vector * stride, dimension);
}
