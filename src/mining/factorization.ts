// Ways to describe documents by a few topics, each a weighting of the terms.
import { centroidOf, kMeans, type KMeansOptions, pickSeeds } from './k-means.ts';
import { range } from './sorted-sets.ts';
import { addTo, dot, normalize, type SparseVector, sumOf, transpose } from './term-vectors.ts';

/** Gives at most `count` topics, each of length 1. */
export type Factorization = (vectors: readonly SparseVector[], options: KMeansOptions) => Float64Array[];

/** A dense matrix with one column for each topic. */
type Factor = Float64Array[];
/** Improves `factor` so that its product with `other` comes closer to `data`. */
type Update = (data: readonly SparseVector[], factor: Factor, other: Factor) => void;

const TINY = 1e-9;

function gramMatrix(factor: Factor, size: number): Float64Array {
  const gram = new Float64Array(size * size);
  for (const row of factor) {
    for (let a = 0; a < size; a++) {
      if (row[a] !== 0) for (let b = 0; b < size; b++) gram[a * size + b] += row[a] * row[b];
    }
  }
  return gram;
}

/** Coordinate descent on the squared error. Most weights become zero, and those cost nothing. */
const leastSquaresUpdate: Update = (data, factor, other) => {
  const size = factor[0].length;
  const gram = gramMatrix(other, size);
  const slope = new Float64Array(size);
  const shift = (topic: number, step: number): void => {
    for (let t = 0; t < size; t++) slope[t] -= step * gram[topic * size + t];
  };
  data.forEach(({ indices, values }, r) => {
    const row = factor[r];
    slope.fill(0);
    for (let i = 0; i < indices.length; i++) {
      const source = other[indices[i]];
      for (let t = 0; t < size; t++) slope[t] += values[i] * source[t];
    }
    for (let t = 0; t < size; t++) if (row[t] !== 0) shift(t, row[t]);
    for (let t = 0; t < size; t++) {
      const step = Math.max(-row[t], slope[t] / (gram[t * size + t] + TINY));
      if (step === 0) continue;
      row[t] += step;
      shift(t, step);
    }
  });
};

/** Lee and Seung's multiplicative step on the Kullback-Leibler divergence. */
const divergenceUpdate: Update = (data, factor, other) => {
  const size = factor[0].length;
  const totals = new Float64Array(size);
  for (const row of other) for (let t = 0; t < size; t++) totals[t] += row[t];
  const gain = new Float64Array(size);
  data.forEach(({ indices, values }, r) => {
    const row = factor[r];
    gain.fill(0);
    for (let i = 0; i < indices.length; i++) {
      const source = other[indices[i]];
      let estimate = TINY;
      for (let t = 0; t < size; t++) estimate += row[t] * source[t];
      for (let t = 0; t < size; t++) gain[t] += (values[i] * source[t]) / estimate;
    }
    for (let t = 0; t < size; t++) row[t] *= gain[t] / (totals[t] + TINY);
  });
};

/** The square root of local factorization evens out the documents' weights, which makes the topics sparser. */
const localUpdate: Update = (data, factor, other) => {
  divergenceUpdate(data, factor, other);
  for (const row of factor) for (let t = 0; t < row.length; t++) row[t] = Math.sqrt(row[t]);
};

/** Multiplicative steps cannot leave zero, so they need a `floor` to start from. */
function nonNegative(updateDocuments: Update, updateTerms: Update, floor: number): Factorization {
  return (vectors, options) => {
    const seeds = pickSeeds(vectors, range(vectors.length), options);
    if (seeds.length === 0) return [];
    const columns = transpose(vectors, options.dimensions);
    const [byDocument, byTerm] = [vectors, columns].map((rows) =>
      rows.map(() => new Float64Array(seeds.length).fill(floor)),
    );
    seeds.forEach((seed, topic) =>
      vectors[seed].indices.forEach((term, i) => (byTerm[term][topic] += vectors[seed].values[i])),
    );
    for (let round = 0; round < options.iterations; round++) {
      updateDocuments(vectors, byDocument, byTerm);
      updateTerms(columns, byTerm, byDocument);
    }
    return seeds.map((_, topic) => {
      const weights = new Float64Array(byTerm.length);
      for (let term = 0; term < weights.length; term++) weights[term] = byTerm[term][topic];
      normalize(weights);
      return weights;
    });
  };
}

/** The leading singular vectors, by subspace iteration. */
const singularVectors: Factorization = (vectors, options) => {
  const { dimensions } = options;
  let topics = pickSeeds(vectors, range(vectors.length), options).map((seed) => sumOf(vectors, [seed], dimensions));
  for (let round = 0; round < options.iterations; round++) {
    const basis: Float64Array[] = [];
    for (const topic of topics) {
      const next = new Float64Array(dimensions);
      for (const vector of vectors) addTo(next, vector, dot(vector, topic));
      for (const earlier of basis) {
        let overlap = 0;
        for (let i = 0; i < dimensions; i++) overlap += next[i] * earlier[i];
        for (let i = 0; i < dimensions; i++) next[i] -= overlap * earlier[i];
      }
      if (next.every((value) => Math.abs(value) < TINY)) continue;
      normalize(next);
      basis.push(next);
    }
    topics = basis;
  }
  return topics;
};

export const FACTORIZATIONS = {
  NonnegativeMatrixFactorizationEDFactory: nonNegative(leastSquaresUpdate, leastSquaresUpdate, 0),
  NonnegativeMatrixFactorizationKLFactory: nonNegative(divergenceUpdate, divergenceUpdate, 0.01),
  LocalNonnegativeMatrixFactorizationFactory: nonNegative(localUpdate, divergenceUpdate, 0.01),
  KMeansMatrixFactorizationFactory: (vectors, options) =>
    kMeans(vectors, range(vectors.length), options).map((group) => centroidOf(vectors, group, options.dimensions)),
  PartialSingularValueDecompositionFactory: singularVectors,
} satisfies Record<string, Factorization>;
