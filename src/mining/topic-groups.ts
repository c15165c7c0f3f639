// Groups documents for as long as two groups are more alike than two documents taken at random.
// That rule needs no fixed threshold and no cluster count, so it carries over between languages and lengths of text.
// A first grouping shows which words mark topics, and a second one gives those more weight.
import { seededRandom } from '../base/random.ts';
import { averageLink, homesOf, type Similarities } from './average-link.ts';
import { range } from './sorted-sets.ts';
import { addTo, normalize, type SparseVector, transpose } from './term-vectors.ts';

/** Merging is quadratic, so a larger input is grouped by a sample of this size, which the rest then join. */
const SAMPLE_SIZE = 600;
/** A dimension keeps its weight as if this many more documents had it, half of their pairs within a group. */
const PRIOR_DOCUMENTS = 3;
/** Sharper weights raise the similarities within topics, and with them the mean, which then overstates chance. */
const SHARPENED_CHANCE = 0.8;

interface Space {
  readonly vectors: readonly SparseVector[];
  readonly dimensions: number;
}

/** The vectors of `members`, with only the dimensions that they use. */
function compact(vectors: readonly SparseVector[], members: readonly number[]): Space {
  const renumbered = new Map<number, number>();
  const renumber = (index: number): number => renumbered.get(index) ?? renumbered.set(index, renumbered.size).size - 1;
  const own = members.map((member) => ({
    indices: vectors[member].indices.map(renumber),
    values: vectors[member].values,
  }));
  return { vectors: own, dimensions: renumbered.size };
}

function columnsOf({ vectors, dimensions }: Space, items: readonly number[]): SparseVector[] {
  return transpose(
    items.map((item) => vectors[item]),
    dimensions,
  );
}

function compare(columns: readonly SparseVector[], size: number): { similarity: Similarities; mean: number } {
  const cells = new Float64Array(size * size);
  let sum = 0;
  for (const { indices, values } of columns) {
    for (let a = 1; a < indices.length; a++) {
      const row = indices[a] * size;
      for (let b = 0; b < a; b++) cells[row + indices[b]] += values[a] * values[b];
    }
  }
  for (let a = 1; a < size; a++) for (let b = 0; b < a; b++) sum += cells[b * size + a] = cells[a * size + b];
  const similarity = range(size).map((row) => cells.subarray(row * size, (row + 1) * size));
  // Counting each item's zero against itself keeps the mean just below a similarity that all pairs have.
  return { similarity, mean: (2 * sum) / cells.length };
}

/** For each dimension, up to 2 when its items lie in one group, and down to 0 when each lies in another. */
function dimensionWeights(columns: readonly SparseVector[], homes: Int32Array): number[] {
  const counts = new Int32Array(homes.length);
  return columns.map(({ indices: items }) => {
    if (items.length < 2) return 1;
    let pairsTogether = 0;
    for (const item of items) pairsTogether += counts[homes[item]]++;
    for (const item of items) counts[homes[item]] = 0;
    const share = (2 * pairsTogether) / (items.length * (items.length - 1));
    return (2 * share * items.length + PRIOR_DOCUMENTS) / (items.length + PRIOR_DOCUMENTS);
  });
}

/** The space with its dimensions weighed by how well they agree with a first grouping of the sample. */
function sharpen(space: Space, sample: readonly number[], maxSize: number): Space {
  const columns = columnsOf(space, sample);
  const { similarity, mean } = compare(columns, sample.length);
  const weights = dimensionWeights(columns, homesOf(averageLink(similarity, mean, maxSize), sample.length));
  const vectors = space.vectors.map(({ indices, values }) => {
    const weighed = values.map((value, i) => value * weights[indices[i]]);
    normalize(weighed);
    return { indices, values: weighed };
  });
  return { ...space, vectors };
}

/** Adds each of `others` to the group that it is most like on average, if any is above the threshold and has room. */
function joinGroups(
  groups: number[][],
  others: readonly number[],
  { vectors, dimensions }: Space,
  threshold: number,
  maxSize: number,
): void {
  const means = groups.map((group): SparseVector => {
    const mean = new Map<number, number>();
    for (const { indices, values } of group.map((item) => vectors[item])) {
      indices.forEach((index, i) => mean.set(index, (mean.get(index) ?? 0) + values[i] / group.length));
    }
    return { indices: [...mean.keys()], values: [...mean.values()] };
  });
  const byDimension = transpose(means, dimensions);
  const fits = new Float64Array(groups.length);
  for (const item of others) {
    const { indices, values } = vectors[item];
    fits.fill(0);
    for (let i = 0; i < indices.length; i++) addTo(fits, byDimension[indices[i]], values[i]);
    let home = -1;
    for (let group = 0; group < groups.length; group++) {
      if (fits[group] > (home < 0 ? threshold : fits[home]) && groups[group].length < maxSize) home = group;
    }
    if (home >= 0) groups[home].push(item);
  }
}

function shuffled(items: number[]): number[] {
  const random = seededRandom(items.length);
  const keys = items.map(random);
  return items.sort((a, b) => keys[a] - keys[b]);
}

/** Disjoint groups of at most `maxSize` members, each ascending. Members like no group may be left out. */
export function topicGroups(vectors: readonly SparseVector[], members: readonly number[], maxSize: number): number[][] {
  const order = members.length > SAMPLE_SIZE ? shuffled(range(members.length)) : range(members.length);
  const sample = order.slice(0, SAMPLE_SIZE);
  const room = (maxSize * sample.length) / members.length;
  const space = sharpen(compact(vectors, members), sample, room);
  const { similarity, mean } = compare(columnsOf(space, sample), sample.length);
  const threshold = SHARPENED_CHANCE * mean;
  const groups = averageLink(similarity, threshold, room).map((group) => group.map((index) => sample[index]));
  if (order.length > SAMPLE_SIZE) joinGroups(groups, order.slice(SAMPLE_SIZE), space, threshold, maxSize);
  return groups.map((group) => group.map((item) => members[item]).sort((a, b) => a - b));
}
