// Solr estimates percentiles with a t-digest (Dunning and Ertl, "Computing Extremely Accurate Quantiles Using
// t-Digests"). Small samples go through the same digest here, so that they get Solr's figures. In large ones Solr's
// figures vary from run to run, and these are the exact ones that it approximates.
import { badRequest } from '../../base/errors.ts';
import { parseDecimal } from '../../base/params.ts';

const COMPRESSION = 100;
const MOST_VALUES_DIGESTED = 10_000;
const MOST_CENTROIDS: number = 20 * COMPRESSION;

/** Clusters of neighbouring values, in order. Those near the ends stay small, and the outermost hold one value. */
class Digest {
  readonly means: number[] = [];
  readonly weights: number[] = [];
  #count = 0;

  add(value: number): void {
    const { means, weights } = this;
    let at = 0;
    let before = 0;
    while (at + 1 < means.length && means[at + 1] < value) before += weights[at++];
    const distance = Math.min(Math.abs(means[at] - value), Math.abs((means[at + 1] ?? Infinity) - value));
    if (Math.abs(means[at] - value) > distance) before += weights[at++];
    while (Math.abs(means[at] - value) === distance && !this.#hasRoom(before, weights[at])) before += weights[at++];
    if (Math.abs(means[at] - value) === distance) means[at] += (value - means[at]) / ++weights[at];
    else {
      while (at > 0 && means[at - 1] > value) at--;
      means.splice(at, 0, value);
      weights.splice(at, 0, 1);
    }
    this.#count++;
  }

  /** The limit on a cluster's weight that the paper's scale function k2 sets. */
  #hasRoom(before: number, weight: number): boolean {
    const count = this.#count;
    const [left, right] = [before / count, (before + weight) / count];
    const scale = (4 * Math.log(count / COMPRESSION) + 24) / COMPRESSION;
    return weight + 1 <= count * scale * Math.min(left * (1 - left), right * (1 - right));
  }

  /** Interpolates between the centres of clusters. A lone value takes up its whole rank. */
  valueAt(rank: number): number {
    const { means, weights } = this;
    let centre = weights[0] / 2;
    for (let i = 0; i + 1 < means.length; i++) {
      const nextCentre = centre + (weights[i] + weights[i + 1]) / 2;
      const from = centre + (weights[i] === 1 ? 0.5 : 0);
      const to = nextCentre - (weights[i + 1] === 1 ? 0.5 : 0);
      if (rank < from) return means[i];
      if (rank < to) return means[i] + ((means[i + 1] - means[i]) * (rank - from)) / (to - from);
      centre = nextCentre;
    }
    return means[means.length - 1];
  }
}

function digestOf(numbers: Float64Array): Digest | undefined {
  if (numbers.length > MOST_VALUES_DIGESTED) return undefined;
  const digest = new Digest();
  for (const value of numbers) {
    digest.add(value);
    if (digest.means.length > MOST_CENTROIDS) return undefined;
  }
  return digest;
}

/** `numbers` must not be empty, and may be left sorted. */
export function percentilesOf(numbers: Float64Array, percents: readonly number[]): number[] {
  const ranks = percents.map((percent) => (percent / 100) * numbers.length);
  const digest = digestOf(numbers);
  if (digest) return ranks.map((rank) => digest.valueAt(rank));
  numbers.sort();
  return ranks.map((rank) => numbers[Math.min(Math.floor(rank), numbers.length - 1)]);
}

export function parsePercent(text: string): number {
  const percent = parseDecimal(text);
  if (percent !== undefined && percent >= 0 && percent <= 100) return percent;
  throw badRequest(`A percentile must be a number from 0 to 100, but one is "${text}".`);
}
