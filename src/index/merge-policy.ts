// Only neighbours merge, so documents stay in the order in which they came, which breaks ties in results.
import { liveCount } from './merge.ts';
import type { SegmentState } from './snapshot.ts';

const MERGE_FACTOR = 10;
/** Segments count as one size when they are within this many powers of the factor of the largest. */
const TIER_SPAN = 0.75;
const SMALLEST_TIER_DOCS = 10;
const LARGEST_MERGE_BYTES = 2 ** 31;
const MOST_DELETED_SHARE = 0.33;
const FEWEST_RECLAIMED_DOCS = 5000;

const level = (segment: SegmentState): number =>
  Math.log(Math.max(liveCount([segment]), SMALLEST_TIER_DOCS)) / Math.log(MERGE_FACTOR);

/** The next run of segments to merge, among those that no merge has taken. */
export function chooseMerge(
  segments: readonly SegmentState[],
  isTaken: (segment: SegmentState) => boolean,
): SegmentState[] | undefined {
  const levels = segments.map(level);
  for (let start = 0; start < segments.length;) {
    const lowest = Math.max(...levels.slice(start)) - TIER_SPAN;
    const end = levels.findLastIndex((one) => one >= lowest) + 1;
    for (let from = start; from + MERGE_FACTOR <= end; from++) {
      const run = segments.slice(from, from + MERGE_FACTOR);
      const bytes = run.reduce((sum, { info }) => sum + info.bytes, 0);
      if (bytes < LARGEST_MERGE_BYTES && !run.some(isTaken)) return run;
    }
    start = end;
  }
  const wasteful = segments.find(
    (segment) =>
      segment.deletedCount > Math.max(FEWEST_RECLAIMED_DOCS, segment.info.maxDoc * MOST_DELETED_SHARE) &&
      !isTaken(segment),
  );
  return wasteful && [wasteful];
}

/** The runs to merge so that at most `most` segments are left, none of them with deletions. */
export function chooseForcedMerges(segments: readonly SegmentState[], most: number): SegmentState[][] {
  const separate = segments.length > most ? most - 1 : segments.length;
  const runs = [...segments.slice(0, separate).map((segment) => [segment]), segments.slice(separate)];
  return runs.filter((run) => run.length > 1 || run.some(({ deletedCount }) => deletedCount > 0));
}
