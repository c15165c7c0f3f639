import { normalize } from '../term-vectors.ts';

/** Numbered vectors of length 1 in one array. One that is all zeros is undefined. */
export interface Vectors {
  readonly dimension: number;
  readonly values: Float32Array;
}

export const vectorCount = ({ dimension, values }: Vectors): number => values.length / dimension;

export function createVectors(dimension: number, count: number): Vectors {
  return { dimension, values: new Float32Array(dimension * count) };
}

export function vectorAt({ dimension, values }: Vectors, index: number): Float32Array | undefined {
  const vector = values.subarray(index * dimension, (index + 1) * dimension);
  for (let i = 0; i < vector.length; i++) if (vector[i] !== 0) return vector;
  return undefined;
}

export function packVectors(dimension: number, list: readonly (Float32Array | undefined)[]): Vectors {
  const vectors = createVectors(dimension, list.length);
  list.forEach((vector, index) => vector && vectors.values.set(vector, index * dimension));
  return vectors;
}

export function dotProduct(a: Float32Array, b: Float32Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

/** The direction of a weighted sum of vectors, given by their numbers. */
export function blend({ dimension, values }: Vectors, weights: Iterable<readonly [number, number]>): Float32Array {
  const sum = new Float32Array(dimension);
  for (const [index, weight] of weights)
    for (let i = 0; i < dimension; i++) sum[i] += weight * values[index * dimension + i];
  normalize(sum);
  return sum;
}
