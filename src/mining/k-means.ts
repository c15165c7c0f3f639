import { addTo, dot, indexOfLargest, normalize, type SparseVector, sumOf } from './term-vectors.ts';

export interface KMeansOptions {
  readonly dimensions: number;
  readonly count: number;
  readonly iterations: number;
}

export function centroidOf(
  vectors: readonly SparseVector[],
  members: readonly number[],
  dimensions: number,
): Float64Array {
  const centroid = sumOf(vectors, members, dimensions);
  normalize(centroid);
  return centroid;
}

/** Picks members that are typical of the whole and unlike one another, without chance. */
export function pickSeeds(
  vectors: readonly SparseVector[],
  members: readonly number[],
  { dimensions, count }: Omit<KMeansOptions, 'iterations'>,
): number[] {
  const whole = sumOf(vectors, members, dimensions);
  const promise = members.map((member) => dot(vectors[member], whole));
  const seed = new Float64Array(dimensions);
  const seeds: number[] = [];
  while (seeds.length < count) {
    const best = indexOfLargest(promise);
    if (!(promise[best] > 1e-9)) break;
    seeds.push(members[best]);
    addTo(seed.fill(0), vectors[members[best]]);
    members.forEach((member, i) => (promise[i] *= (1 - Math.max(0, dot(vectors[member], seed))) ** 4));
  }
  return seeds;
}

/** Splits `members` into at most `count` groups by cosine. */
export function kMeans(
  vectors: readonly SparseVector[],
  members: readonly number[],
  options: KMeansOptions,
): number[][] {
  let groups = pickSeeds(vectors, members, options).map((seed) => [seed]);
  if (groups.length === 0) return [];
  const homes = new Int32Array(members.length).fill(-1);
  for (let round = 0, hasMoved = true; hasMoved && round < options.iterations; round++) {
    const centroids = groups.map((group) => centroidOf(vectors, group, options.dimensions));
    groups = groups.map(() => []);
    hasMoved = false;
    for (let i = 0; i < members.length; i++) {
      let [home, nearest] = [0, -Infinity];
      for (let group = 0; group < centroids.length; group++) {
        const similarity = dot(vectors[members[i]], centroids[group]);
        if (similarity <= nearest) continue;
        home = group;
        nearest = similarity;
      }
      hasMoved ||= homes[i] !== home;
      homes[i] = home;
      groups[home].push(members[i]);
    }
  }
  return groups.filter((group) => group.length > 0);
}
