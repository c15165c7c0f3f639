// Plain statistics of arrays of numbers.

export const sum = (sample: readonly number[]): number => sample.reduce((total, x) => total + x, 0);

export const mean = (sample: readonly number[]): number => sum(sample) / sample.length;

export const dot = (a: readonly number[], b: readonly number[]): number => sum(a.map((x, i) => x * b[i]));

export const differences = (a: readonly number[], b: readonly number[]): number[] => a.map((x, i) => x - b[i]);

export const transposed = (rows: readonly number[][]): number[][] =>
  (rows.at(0) ?? []).map((_, i) => rows.map((row) => row[i]));

export const lowest = (sample: readonly number[]): number => sample.reduce((a, b) => Math.min(a, b), Infinity);

export const highest = (sample: readonly number[]): number => sample.reduce((a, b) => Math.max(a, b), -Infinity);

export const ascending = (sample: readonly number[]): number[] => sample.toSorted((a, b) => a - b);

export function centered(sample: readonly number[]): number[] {
  const centre = mean(sample);
  return sample.map((x) => x - centre);
}

export const covariance = (a: readonly number[], b: readonly number[]): number =>
  dot(centered(a), centered(b)) / (a.length - 1);

export const variance = (sample: readonly number[]): number => (sample.length === 1 ? 0 : covariance(sample, sample));

export const correlation = (a: readonly number[], b: readonly number[]): number =>
  covariance(a, b) / Math.sqrt(variance(a) * variance(b));

export function standardized(sample: readonly number[]): number[] {
  const deviation = Math.sqrt(variance(sample));
  return centered(sample).map((x) => x / deviation);
}

/** Interpolates at the place `percent` of one more than the sample's size. */
export function percentile(sample: readonly number[], percent: number): number {
  const sorted = ascending(sample);
  const place = Math.min(Math.max((percent * (sorted.length + 1)) / 100, 1), sorted.length) - 1;
  const below = sorted[Math.floor(place)];
  return below + (place % 1) * (sorted[Math.ceil(place)] - below);
}

/** How often each value occurs, by ascending value. */
export function frequencies(sample: readonly number[]): Map<number, number> {
  const counts = new Map<number, number>();
  for (const x of ascending(sample)) counts.set(x, (counts.get(x) ?? 0) + 1);
  return counts;
}

/** From 1 upwards. Equal values share the mean of their places. */
export function ranks(sample: readonly number[]): number[] {
  const rankOf = new Map<number, number>();
  let before = 0;
  for (const [x, count] of frequencies(sample)) {
    rankOf.set(x, before + (count + 1) / 2);
    before += count;
  }
  return sample.map((x) => rankOf.get(x) ?? NaN);
}
