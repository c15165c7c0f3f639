import { createSharedMemory, loadKernels, type Memory } from './wasm.ts';

/** They take the addresses of vectors. learning.wat says what each does. */
interface LearningKernels {
  add(to: number, from: number, scale: number): void;
  clear(at: number): void;
  learn(input: number, output: number, gradient: number, truth: number, rate: number): void;
}

/** Vectors of floats that several threads can change at once. It can be sent to a thread without copying. */
export interface LearningSpace {
  readonly memory: Memory<SharedArrayBuffer>;
  /** Vector `n` has the address `n * stride`. */
  readonly stride: number;
  readonly dimension: number;
}

export function createLearningSpace(dimension: number, count: number): LearningSpace {
  const stride = Math.ceil(dimension / 4) * 16;
  return { memory: createSharedMemory(stride * count + 1), stride, dimension };
}

export function kernelsOf({ memory, stride }: LearningSpace): LearningKernels {
  return loadKernels('learning', { memory, stride }) as LearningKernels;
}

export function vectorIn({ memory, stride, dimension }: LearningSpace, vector: number): Float32Array {
  return new Float32Array(memory.buffer, vector * stride, dimension);
}
