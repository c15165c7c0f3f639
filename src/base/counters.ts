// What a core has done since it was loaded. The numbers lie in shared memory, so reading them asks no thread.

const UPDATE_COUNTS = [
  // Since the last hard commit.
  'adds',
  'deletesById',
  'deletesByQuery',
  // Since the core was loaded.
  'cumulativeAdds',
  'cumulativeDeletesById',
  'cumulativeDeletesByQuery',
  'commits',
  'softCommits',
  'autoCommits',
  'softAutoCommits',
  'optimizes',
  'expungeDeletes',
  'rollbacks',
  // The time of the last hard commit, and 1 while there are updates that searches do not see.
  'committedAt',
  'hasUnpublished',
] as const;

export type UpdateCount = (typeof UPDATE_COUNTS)[number];

/** Each count's place in `CoreCounters.updates`. */
export const COUNT = Object.fromEntries(UPDATE_COUNTS.map((name, i) => [name, i])) as Record<UpdateCount, number>;
/** How many counts, from the first on, start again at a hard commit. */
export const PENDING_COUNTS = 3;
export const FILTER_LOOKUPS = 0;
export const FILTER_MISSES = 1;

export interface CoreCounters {
  /** Only the core's writer changes these. */
  readonly updates: Float64Array;
  /** Every searching thread adds to these, with `Atomics`. */
  readonly filters: Uint32Array;
}

export function createCounters(): CoreCounters {
  return {
    updates: new Float64Array(new SharedArrayBuffer(UPDATE_COUNTS.length * Float64Array.BYTES_PER_ELEMENT)),
    filters: new Uint32Array(new SharedArrayBuffer(2 * Uint32Array.BYTES_PER_ELEMENT)),
  };
}
