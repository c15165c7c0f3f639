// Groups documents for as long as two groups are more alike than two documents taken at random.
// That rule needs no threshold and no cluster count, so it carries over between languages and lengths of text.
import { seededRandom } from '../base/random.ts';
import { range } from './sorted-sets.ts';
import { addTo, type SparseVector, transpose } from './term-vectors.ts';

/** Merging is quadratic, so a larger input is grouped by a sample of this size, which the rest then join. */
const SAMPLE_SIZE = 600;
const REFINING_ROUNDS = 3;

/** The vectors of `members`, with only the dimensions that they use. */
function compact(vectors: readonly SparseVector[], members: readonly number[]): [SparseVector[], number] {
  const renumbered = new Map<number, number>();
  const renumber = (index: number): number => renumbered.get(index) ?? renumbered.set(index, renumbered.size).size - 1;
  const own = members.map((member) => ({
    indices: vectors[member].indices.map(renumber),
    values: vectors[member].values,
  }));
  return [own, renumbered.size];
}

function similarityMatrix(columns: readonly SparseVector[], size: number): Float64Array[] {
  const rows = range(size).map(() => new Float64Array(size));
  for (const { indices, values } of columns) {
    for (let a = 0; a < indices.length; a++) {
      const row = rows[indices[a]];
      for (let b = 0; b < indices.length; b++) if (a !== b) row[indices[b]] += values[a] * values[b];
    }
  }
  return rows;
}

function mergeGroups(pairs: readonly Float64Array[], threshold: number, maxSize: number): number[][] {
  const similarity = pairs.map((row) => row.slice());
  const groups = similarity.map((_, item) => [item]);
  const findPartner = (group: number): number => {
    const [row, room] = [similarity[group], maxSize - groups[group].length];
    let partner = -1;
    for (let other = 0, best = threshold; other < row.length; other++) {
      const { length } = groups[other];
      if (row[other] <= best || other === group || length === 0 || length > room) continue;
      best = row[other];
      partner = other;
    }
    return partner;
  };
  // An average is never above its parts, so a merge changes only the partners that pointed at it.
  const partners = groups.map((_, group) => findPartner(group));
  for (;;) {
    let kept = -1;
    for (let group = 0, best = 0; group < partners.length; group++) {
      if (partners[group] < 0 || similarity[group][partners[group]] <= best) continue;
      best = similarity[group][partners[group]];
      kept = group;
    }
    if (kept < 0) return groups.filter((group) => group.length > 0);
    const gone = partners[kept];
    const share = groups[kept].length / (groups[kept].length + groups[gone].length);
    for (let other = 0; other < groups.length; other++) {
      const average = share * similarity[kept][other] + (1 - share) * similarity[gone][other];
      similarity[kept][other] = similarity[other][kept] = average;
    }
    groups[kept].push(...groups[gone].splice(0));
    partners[gone] = -1;
    partners.forEach((partner, group) => {
      if (partner === kept || partner === gone) partners[group] = findPartner(group);
    });
  }
}

/** Undoes the mistakes of early merges: each item moves to where its similarities exceed the threshold by most. */
function refineGroups(
  groups: readonly number[][],
  similarity: readonly Float64Array[],
  threshold: number,
  maxSize: number,
): number[][] {
  const homes = new Int32Array(similarity.length);
  groups.forEach((group, home) => group.forEach((item) => (homes[item] = home)));
  const sizes = groups.map((group) => group.length);
  const gains = new Float64Array(groups.length);
  for (let round = 0; round < REFINING_ROUNDS; round++) {
    similarity.forEach((row, item) => {
      gains.fill(0);
      for (let other = 0; other < row.length; other++)
        if (other !== item) gains[homes[other]] += row[other] - threshold;
      let best = homes[item];
      for (let group = 0; group < gains.length; group++) {
        if (gains[group] > Math.max(0, gains[best]) && sizes[group] + 1 <= maxSize) best = group;
      }
      sizes[homes[item]]--;
      sizes[(homes[item] = best)]++;
    });
  }
  const refined = groups.map((): number[] => []);
  homes.forEach((home, item) => refined[home].push(item));
  return refined.filter((group) => group.length > 0);
}

/** Adds each of `others` to the group that it is most like on average, if any is above the threshold and has room. */
function joinGroups(
  groups: number[][],
  others: readonly number[],
  [vectors, dimensions]: [SparseVector[], number],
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
export function averageLinkGroups(
  vectors: readonly SparseVector[],
  members: readonly number[],
  maxSize: number,
): number[][] {
  const space = compact(vectors, members);
  const [own, dimensions] = space;
  const order = members.length > SAMPLE_SIZE ? shuffled(range(members.length)) : range(members.length);
  const sample = order.slice(0, SAMPLE_SIZE);
  const columns = transpose(
    sample.map((item) => own[item]),
    dimensions,
  );
  const similarity = similarityMatrix(columns, sample.length);
  // Counting each item's zero against itself keeps the mean just below a similarity that all pairs have.
  const threshold = similarity.reduce((sum, row) => row.reduce((a, b) => a + b, sum), 0) / sample.length ** 2;
  const room = (maxSize * sample.length) / members.length;
  const merged = refineGroups(mergeGroups(similarity, threshold, room), similarity, threshold, room);
  const groups = merged.map((group) => group.map((index) => sample[index]));
  if (order.length > SAMPLE_SIZE) joinGroups(groups, order.slice(SAMPLE_SIZE), space, threshold, maxSize);
  return groups.map((group) => group.map((item) => members[item]).sort((a, b) => a - b));
}
