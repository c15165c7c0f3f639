// The shares of the usual distributions that lie beyond a value.

const MOST_TERMS = 10_000;
/** Beyond it the series would need more terms, and a cube root is as good as normal (Wilson and Hilferty). */
const LARGEST_EXACT_SHAPE = 1e6;

/** About how many terms the incomplete beta and gamma functions take, by their largest parameter. */
export const termsFor = (largest: number): number => Math.min(8 * Math.sqrt(largest), MOST_TERMS);

/** The logarithm of the gamma function, by Stirling's series once `x` has been raised to where that is exact. */
function logGamma(x: number): number {
  if (x < 15) return logGamma(x + 1) - Math.log(x);
  const correction = 1 / (12 * x) - 1 / (360 * x ** 3) + 1 / (1260 * x ** 5) - 1 / (1680 * x ** 7);
  return (x - 0.5) * Math.log(x) - x + Math.log(2 * Math.PI) / 2 + correction;
}

/** `1 + a(1) / (1 + a(2) / (1 + …))`, by Lentz's method. */
function continuedFraction(numerator: (n: number) => number): number {
  let [value, ahead, behind] = [1, 1, 0];
  for (let n = 1; n <= MOST_TERMS; n++) {
    const a = numerator(n);
    behind = 1 / (1 + a * behind || Number.MIN_VALUE);
    ahead = 1 + a / ahead || Number.MIN_VALUE;
    value *= ahead * behind;
    if (!(Math.abs(ahead * behind - 1) > 1e-15)) break;
  }
  return value;
}

/** The regularized incomplete beta function. */
export function betaBelow(x: number, a: number, b: number): number {
  if (x <= 0 || x >= 1) return Number(x >= 1);
  if (x > (a + 1) / (a + b + 2)) return 1 - betaBelow(1 - x, b, a);
  const front = Math.exp(a * Math.log(x) + b * Math.log1p(-x) + logGamma(a + b) - logGamma(a) - logGamma(b)) / a;
  const numerator = (n: number): number => {
    const m = n >> 1;
    return (x * (n % 2 === 0 ? m * (b - m) : -(a + m) * (a + b + m))) / ((a + n - 1) * (a + n));
  };
  return front / continuedFraction(numerator);
}

/** The regularized upper incomplete gamma function. */
export function gammaAbove(x: number, shape: number): number {
  if (x <= 0) return 1;
  if (shape > LARGEST_EXACT_SHAPE)
    return normalBelow((1 - 1 / (9 * shape) - Math.cbrt(x / shape)) * 3 * Math.sqrt(shape));
  const front = Math.exp(shape * Math.log(x) - x - logGamma(shape));
  if (x > shape + 1) return front / x / continuedFraction((n) => (n % 2 === 0 ? n / 2 : (n + 1) / 2 - shape) / x);
  let total = 0;
  for (let n = 1, term = 1 / shape; n <= MOST_TERMS && term > total * 1e-17; term *= x / (shape + n++)) total += term;
  return 1 - front * total;
}

/** The share of a standard normal distribution that lies below `z`. */
export function normalBelow(z: number): number {
  const tail = Math.abs(z) > 40 ? 0 : gammaAbove((z * z) / 2, 0.5) / 2;
  return z > 0 ? 1 - tail : tail;
}

/** The share of Student's distribution that lies further than `t` from 0. */
export const studentBeyond = (t: number, freedom: number): number =>
  betaBelow(freedom / (freedom + t * t), freedom / 2, 0.5);

/** The `t` within which 95% of Student's distribution lies. */
export function studentLimit(freedom: number): number {
  let [low, high] = [1, 13];
  for (let step = 0; step < 40; step++) {
    const middle = (low + high) / 2;
    if (studentBeyond(middle, freedom) > 0.05) low = middle;
    else high = middle;
  }
  return low;
}
