// The two distributions that `hist` and `regress` report by.

/** The share of a standard normal distribution that lies below `z`, by its power series. */
export function normalBelow(z: number): number {
  if (Math.abs(z) > 8) return z > 0 ? 1 : 0;
  let total = z;
  for (let term = z, odd = 3; Math.abs(term) > 1e-17 * Math.abs(total); odd += 2) total += term *= (z * z) / odd;
  return 0.5 + (total * Math.exp((-z * z) / 2)) / Math.sqrt(2 * Math.PI);
}

/** The share of Student's distribution that lies within `t` of 0. For whole degrees of freedom it is a finite sum. */
export function studentWithin(t: number, freedom: number): number {
  const angle = Math.atan(Math.abs(t) / Math.sqrt(freedom));
  const cosine = Math.cos(angle);
  const isOdd = freedom % 2 === 1;
  let total = 0;
  for (let power = Number(isOdd), term = cosine ** power; power <= freedom - 2; power += 2) {
    total += term;
    term *= (cosine * cosine * (power + 1)) / (power + 2);
  }
  return isOdd ? ((angle + Math.sin(angle) * total) * 2) / Math.PI : Math.sin(angle) * total;
}

/** The `t` within which 95% of Student's distribution lies. */
export function studentLimit(freedom: number): number {
  let [low, high] = [1, 13];
  for (let step = 0; step < 40; step++) {
    const middle = (low + high) / 2;
    if (studentWithin(middle, freedom) < 0.95) low = middle;
    else high = middle;
  }
  return low;
}
