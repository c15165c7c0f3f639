// Ranking, cutting and joining of weighted lists.
import { choice, type Property, type ValueOf } from '../request/properties.ts';

interface Weighted {
  readonly weight: number;
}

export const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);
export const heaviestFirst = <T extends Weighted>(items: readonly T[]): T[] =>
  items.toSorted((a, b) => b.weight - a.weight);

const AGGREGATIONS = {
  SUM: sum,
  MEAN: (weights: readonly number[]) => sum(weights) / weights.length,
  MAX: (weights: readonly number[]) => weights.reduce((a, b) => Math.max(a, b)),
  MIN: (weights: readonly number[]) => weights.reduce((a, b) => Math.min(a, b)),
  COUNT: (weights: readonly number[]) => weights.length,
};
type Aggregation = keyof typeof AGGREGATIONS;

export const operator = choice('OR', 'AND');
export const sortOrder = choice('DESCENDING', 'ASCENDING', 'UNSPECIFIED');
export const tieResolution = choice('AUTO', 'TRUNCATE', 'EXTEND', 'REDUCE');
export const weightAggregation = (fallback: Aggregation): Property<Aggregation> => ({
  ...choice(...(Object.keys(AGGREGATIONS) as Aggregation[])),
  fallback,
});

export interface Joining {
  readonly operator?: 'OR' | 'AND';
  readonly weightAggregation: Aggregation;
  readonly sortOrder?: ValueOf<typeof sortOrder>;
}

export function sorted<T extends Weighted>(items: T[], order: Joining['sortOrder']): T[] {
  if (order === 'UNSPECIFIED') return items;
  return order === 'ASCENDING' ? heaviestFirst(items).reverse() : heaviestFirst(items);
}

/** The union or intersection of lists, each of which has an item at most once. */
export function join<T extends Weighted>(
  lists: readonly (readonly T[])[],
  keyOf: (item: T) => unknown,
  how: Joining,
): T[] {
  const found = new Map<unknown, { item: T; weights: number[] }>();
  for (const item of lists.flat()) {
    const entry = found.get(keyOf(item)) ?? { item, weights: [] };
    entry.weights.push(item.weight);
    found.set(keyOf(item), entry);
  }
  const joined = [...found.values()]
    .filter(({ weights }) => how.operator !== 'AND' || weights.length >= lists.length)
    .map(({ item, weights }) => ({ ...item, weight: AGGREGATIONS[how.weightAggregation](weights) }));
  return sorted(joined, how.sortOrder);
}

/** About the first `limit` of a ranked list: `ties` says what becomes of equal weights across the limit. */
export function cut<T extends Weighted>(
  ranked: readonly T[],
  limit: number,
  ties: 'AUTO' | 'TRUNCATE' | 'EXTEND' | 'REDUCE',
): readonly T[] {
  if (ties === 'TRUNCATE' || limit === 0 || ranked.length <= limit || ranked[limit].weight !== ranked[limit - 1].weight)
    return ranked.slice(0, limit);
  const tied = ranked[limit].weight;
  const reduced = ranked.filter(({ weight }) => weight > tied);
  return ties === 'REDUCE' || (ties === 'AUTO' && reduced.length > 0)
    ? reduced
    : ranked.filter(({ weight }) => weight >= tied);
}

/** The shortest start of a ranked list that has this share of its weight. */
export function topMass<T extends Weighted>(ranked: readonly T[], share: number): readonly T[] {
  if (share >= 1) return ranked;
  let [count, missing] = [0, share * sum(ranked.map(({ weight }) => weight))];
  while (missing > 0 && count < ranked.length) missing -= ranked[count++].weight;
  return ranked.slice(0, count);
}
