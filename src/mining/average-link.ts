// Groups items, given all their similarities, for as long as two groups are more alike than a threshold.
import { range } from './sorted-sets.ts';

/** A symmetric matrix with zeros on its diagonal. */
export type Similarities = readonly Float64Array[];

/** Two groups stay apart when their similarity is below this share of that within them. */
const LEAST_RELATIVE_SIMILARITY = 0.2;
/** Copies say nothing of how alike the documents of their topic are. */
const COPY_SIMILARITY = 0.999;
const REFINING_ROUNDS = 3;

const pairCount = (items: number): number => (items * (items - 1)) / 2;

function mergeGroups(pairs: Similarities, threshold: number, maxSize: number): number[][] {
  const similarity = pairs.map((row) => row.slice());
  const groups = similarity.map((_, item) => [item]);
  /** The mean similarity within each group; 0 for a single item and its copies. */
  const cohesion = new Float64Array(groups.length);
  const live = range(groups.length);
  const findPartner = (group: number): number => {
    const row = similarity[group];
    const room = maxSize - groups[group].length;
    const bar = LEAST_RELATIVE_SIMILARITY ** 2 * cohesion[group];
    let partner = -1;
    for (let i = 0, best = threshold; i < live.length; i++) {
      const other = live[i];
      if (row[other] <= best || other === group || groups[other].length > room) continue;
      if (row[other] * row[other] < bar * cohesion[other]) continue;
      best = row[other];
      partner = other;
    }
    return partner;
  };
  // A merged group looks at all others anew, so of those only the ones that pointed at its parts need to.
  const partners = live.map(findPartner);
  for (;;) {
    let kept = -1;
    for (let i = 0, best = 0; i < live.length; i++) {
      const group = live[i];
      if (partners[group] < 0 || similarity[group][partners[group]] <= best) continue;
      best = similarity[group][partners[group]];
      kept = group;
    }
    if (kept < 0) return live.map((group) => groups[group]);
    const gone = partners[kept];
    const [a, b] = [groups[kept].length, groups[gone].length];
    const within = cohesion[kept] * pairCount(a) + cohesion[gone] * pairCount(b);
    if (similarity[kept][gone] < COPY_SIMILARITY)
      cohesion[kept] = (within + similarity[kept][gone] * a * b) / pairCount(a + b);
    groups[kept].push(...groups[gone]);
    live.splice(live.indexOf(gone), 1);
    for (const other of live) {
      const average = (a * similarity[kept][other] + b * similarity[gone][other]) / (a + b);
      similarity[kept][other] = similarity[other][kept] = average;
    }
    for (const group of live) {
      if (partners[group] === kept || partners[group] === gone) partners[group] = findPartner(group);
    }
  }
}

/** The group of each item. */
export function homesOf(groups: readonly (readonly number[])[], itemCount: number): Int32Array {
  const homes = new Int32Array(itemCount);
  groups.forEach((group, home) => group.forEach((item) => (homes[item] = home)));
  return homes;
}

/** Undoes the mistakes of early merges: each item moves to where its similarities exceed the threshold by most. */
function refineGroups(
  groups: readonly number[][],
  similarity: Similarities,
  threshold: number,
  maxSize: number,
): number[][] {
  const homes = homesOf(groups, similarity.length);
  const sizes = groups.map((group) => group.length);
  const gains = new Float64Array(groups.length);
  for (let round = 0, hasMoved = true; hasMoved && round < REFINING_ROUNDS; round++) {
    hasMoved = false;
    for (let item = 0; item < homes.length; item++) {
      const row = similarity[item];
      gains.fill(0);
      for (let other = 0; other < row.length; other++)
        if (other !== item) gains[homes[other]] += row[other] - threshold;
      let best = homes[item];
      for (let group = 0; group < gains.length; group++) {
        if (gains[group] > Math.max(0, gains[best]) && sizes[group] + 1 <= maxSize) best = group;
      }
      hasMoved ||= best !== homes[item];
      sizes[homes[item]]--;
      sizes[(homes[item] = best)]++;
    }
  }
  const refined = groups.map((): number[] => []);
  homes.forEach((home, item) => refined[home].push(item));
  return refined.filter((group) => group.length > 0);
}

/** Disjoint groups of at most `maxSize` items, which cover all items. Its time is quadratic. */
export function averageLink(similarity: Similarities, threshold: number, maxSize: number): number[][] {
  return refineGroups(mergeGroups(similarity, threshold, maxSize), similarity, threshold, maxSize);
}
