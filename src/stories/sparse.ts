/** Weights of hashed terms, in ascending order of term. Never changed once made. */
export interface Sparse {
  readonly terms: Int32Array;
  readonly weights: Float32Array;
  readonly norm: number;
}

export function lengthOf(values: Float32Array): number {
  let squares = 0;
  for (let i = 0; i < values.length; i++) squares += values[i] * values[i];
  return Math.sqrt(squares);
}

export function sparse(terms: Int32Array, weights: Float32Array): Sparse {
  return { terms, weights, norm: lengthOf(weights) };
}

/** The value that would stand at `rank` if `values` were sorted upwards. Reorders them. */
function select(values: Float32Array, rank: number): number {
  for (let low = 0, high = values.length - 1; low < high;) {
    const pivot = values[rank];
    let i = low;
    let j = high;
    while (i <= j) {
      while (values[i] < pivot) i++;
      while (values[j] > pivot) j--;
      if (i > j) break;
      const held = values[i];
      values[i++] = values[j];
      values[j--] = held;
    }
    if (j < rank) low = i;
    if (rank < i) high = j;
  }
  return values[rank];
}

/** The `limit` heaviest terms. */
export function heaviest(vector: Sparse, limit: number): Sparse {
  const { terms, weights } = vector;
  if (terms.length <= limit) return vector;
  const lightest = select(weights.slice(), terms.length - limit);
  let ties = limit;
  for (let i = 0; i < weights.length; i++) if (weights[i] > lightest) ties--;
  const keptTerms = new Int32Array(limit);
  const keptWeights = new Float32Array(limit);
  for (let i = 0, kept = 0; kept < limit; i++) {
    if (weights[i] < lightest || (weights[i] === lightest && ties-- <= 0)) continue;
    keptTerms[kept] = terms[i];
    keptWeights[kept++] = weights[i];
  }
  return sparse(keptTerms, keptWeights);
}

export function unit({ terms, weights, norm }: Sparse): Sparse {
  return sparse(
    terms,
    weights.map((weight) => weight / norm),
  );
}

export function sum(a: Sparse, b: Sparse): Sparse {
  const terms = new Int32Array(a.terms.length + b.terms.length);
  const weights = new Float32Array(terms.length);
  let count = 0;
  for (let i = 0, j = 0; i < a.terms.length || j < b.terms.length; count++) {
    const fromA = j === b.terms.length || (i < a.terms.length && a.terms[i] <= b.terms[j]);
    terms[count] = fromA ? a.terms[i] : b.terms[j];
    if (fromA) weights[count] = a.weights[i++];
    if (j < b.terms.length && b.terms[j] === terms[count]) weights[count] += b.weights[j++];
  }
  return sparse(terms.slice(0, count), weights.slice(0, count));
}

export interface Overlap {
  readonly cosine: number;
  /** The share of the first vector's squared length that lies in terms which the second also has. */
  readonly coverage: number;
}

export function overlap(a: Sparse, b: Sparse): Overlap {
  const { terms: left, weights: leftWeights } = a;
  const { terms: right, weights: rightWeights } = b;
  let product = 0;
  let covered = 0;
  for (let i = 0, j = 0; i < left.length && j < right.length;) {
    const x = left[i];
    const y = right[j];
    if (x === y) {
      product += leftWeights[i] * rightWeights[j];
      covered += leftWeights[i] * leftWeights[i];
    }
    // Which side advances cannot be predicted, so this avoids a branch.
    i += +(x <= y);
    j += +(y <= x);
  }
  if (product === 0) return { cosine: 0, coverage: 0 };
  return { cosine: product / (a.norm * b.norm), coverage: covered / (a.norm * a.norm) };
}
