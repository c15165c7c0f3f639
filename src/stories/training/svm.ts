const MOST_STEPS = 40;
const SMALLEST_STEP = 1e-6;
const TOLERANCE = 1e-5;

function dot(a: Float64Array, b: Float64Array): number {
  let total = 0;
  for (let i = 0; i < a.length; i++) total += a[i] * b[i];
  return total;
}

/** Solves a positive definite system, given by its upper triangle, by elimination. Overwrites both arguments. */
function solve(matrix: Float64Array[], right: Float64Array): Float64Array {
  const size = right.length;
  for (let i = 0; i < size; i++) {
    for (let j = i + 1; j < size; j++) {
      const factor = matrix[i][j] / matrix[i][i];
      for (let k = j; k < size; k++) matrix[j][k] -= factor * matrix[i][k];
      right[j] -= factor * right[i];
    }
  }
  for (let i = size - 1; i >= 0; i--) {
    for (let j = i + 1; j < size; j++) right[i] -= matrix[i][j] * right[j];
    right[i] /= matrix[i][i];
  }
  return right;
}

/**
 * Minimizes |w|²/2 + C·Σ max(0, 1 − w·row)², the loss that LIBLINEAR uses by default. Each row is an example times
 * its sign. With so few features, Newton's method takes a handful of steps at any C.
 */
export function trainSvm(rows: readonly Float64Array[], c: number, start: Float64Array): Float64Array {
  const size = start.length;
  const loss = (w: Float64Array): number =>
    rows.reduce((total, row) => total + c * Math.max(0, 1 - dot(w, row)) ** 2, dot(w, w) / 2);
  let weights = start;
  let current = loss(weights);
  for (let step = 0; step < MOST_STEPS; step++) {
    const hessian = Array.from({ length: size }, (_, i) => new Float64Array(size).fill(1, i, i + 1));
    const gradient = weights.slice();
    for (const row of rows) {
      const slack = 1 - dot(weights, row);
      for (let i = 0; slack > 0 && i < size; i++) {
        const scaled = 2 * c * row[i];
        const line = hessian[i];
        gradient[i] -= scaled * slack;
        for (let j = i; scaled !== 0 && j < size; j++) line[j] += scaled * row[j];
      }
    }
    const direction = solve(hessian, gradient);
    const [from, before] = [weights, current];
    for (let length = 1; current === before && length > SMALLEST_STEP; length /= 2) {
      const next = from.map((weight, i) => weight - length * direction[i]);
      const reached = loss(next);
      if (reached < current) [weights, current] = [next, reached];
    }
    if (before - current <= TOLERANCE * before) break;
  }
  return weights;
}
