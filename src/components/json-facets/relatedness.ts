// How much more a bucket has to do with a foreground set than its share of the background would suggest.
import { Double } from '../../base/values.ts';
import type { Docs } from '../facets/docs.ts';
import { type Aggregation, type Bucket, selectAlongPath } from './model.ts';

/** The offset and width of each of the sigmoids whose mean squeezes a z-score into the range from -1 to 1. */
const SIGMOIDS: readonly (readonly [number, number])[] = [
  [-80, 50],
  [-30, 30],
  [0, 30],
  [30, 30],
  [80, 50],
];

/** Below the fifth decimal, where it can only break ties. */
const TIE_WEIGHT = 1e-6;

const rounded = (value: number): number => Math.round(value * 1e5) / 1e5;

function score(foreCount: number, foreSize: number, backShare: number): number {
  const z = (foreCount - foreSize * backShare) / (Math.sqrt(foreSize * backShare * (1 - backShare)) || 1e-10);
  return rounded(
    SIGMOIDS.reduce((sum, [offset, width]) => sum + (z + offset) / (width + Math.abs(z + offset)), 0) / SIGMOIDS.length,
  );
}

export function relatedness(foreground: Docs, background: Docs, minPopularity: number): Aggregation {
  // The buckets around a facet narrow its foreground, but not its background.
  const narrowed = new WeakMap<Bucket, Docs>();
  const foregroundIn = (parent: Bucket): Docs => {
    const docs = narrowed.get(parent) ?? selectAlongPath(parent, foreground);
    narrowed.set(parent, docs);
    return docs;
  };
  const share = (count: number): number => count / background.length || 0;

  return (bucket) => {
    if (bucket.isAllBuckets) return { value: undefined, rank: 0 };
    const fore = bucket.parent ? foregroundIn(bucket.parent) : foreground;
    const [foreCount, backCount] = [fore, background].map((docs) => bucket.count?.(docs) ?? bucket.select(docs).length);
    const [forePopularity, backPopularity] = [rounded(share(foreCount)), rounded(share(backCount))];
    const isRare = Math.min(forePopularity, backPopularity) < minPopularity;
    const value = isRare ? -Infinity : score(foreCount, fore.length, share(backCount));
    return {
      value: {
        relatedness: new Double(value),
        foreground_popularity: new Double(forePopularity),
        background_popularity: new Double(backPopularity),
      },
      rank: Math.max(value, -2) + (TIE_WEIGHT * (foreCount + share(backCount) / 2)) / (fore.length + 1),
    };
  };
}
