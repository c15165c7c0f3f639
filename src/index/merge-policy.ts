// Only neighbours merge, so documents stay in the order in which they came, which breaks ties in results.
import { liveCount, type SegmentState } from './snapshot.ts';

const MERGE_FACTOR = 10;
/** Segments count as one size when they are within this many powers of the factor of the largest. */
const TIER_SPAN = 0.75;
const SMALLEST_TIER_DOCS = 10;
const LARGEST_MERGE_BYTES = 2 ** 31;
/** A merge holds one whole column at a time, at some 80 bytes a document, so this bounds its memory. */
const LARGEST_MERGE_DOCS = 2 ** 20;
const MOST_DELETED_SHARE = 0.33;
const FEWEST_RECLAIMED_DOCS = 5000;

type IsTaken = (segment: SegmentState) => boolean;

const level = (segment: SegmentState): number =>
  Math.log(Math.max(liveCount([segment]), SMALLEST_TIER_DOCS)) / Math.log(MERGE_FACTOR);

/** The part of the largest merge that a segment's live documents would take. */
function share(segment: SegmentState): number {
  const { bytes, maxDoc } = segment.info;
  return liveCount([segment]) * Math.max(1 / LARGEST_MERGE_DOCS, bytes / maxDoc / LARGEST_MERGE_BYTES);
}

/** The stretches between full segments. Merging one of those again would gain too little. */
function betweenFull(segments: readonly SegmentState[]): SegmentState[][] {
  const stretches: SegmentState[][] = [[]];
  for (const segment of segments) {
    if (share(segment) > 0.5) stretches.push([]);
    else stretches[stretches.length - 1].push(segment);
  }
  return stretches;
}

/** The first ten segments of a tier, or as many as make a full one. Undefined when it has too few for either. */
function firstRun(tier: readonly SegmentState[]): SegmentState[] | undefined {
  for (let count = 0, taken = 0; count < tier.length; count++) {
    if ((taken += share(tier[count])) > 1) return tier.slice(0, count);
    if (count + 1 === MERGE_FACTOR) return tier.slice(0, MERGE_FACTOR);
  }
  return undefined;
}

function chooseByTiers(segments: readonly SegmentState[], isTaken: IsTaken): SegmentState[] | undefined {
  const levels = segments.map(level);
  for (let start = 0; start < segments.length;) {
    const lowest = Math.max(...levels.slice(start)) - TIER_SPAN;
    const end = levels.findLastIndex((one) => one >= lowest) + 1;
    for (let from = start; from < end; from++) {
      const run = firstRun(segments.slice(from, end));
      if (!run) break;
      if (!run.some(isTaken)) return run;
    }
    start = end;
  }
  return undefined;
}

/** The next run of segments to merge, among those that no merge has taken. */
export function chooseMerge(segments: readonly SegmentState[], isTaken: IsTaken): SegmentState[] | undefined {
  for (const stretch of betweenFull(segments)) {
    const run = chooseByTiers(stretch, isTaken);
    if (run) return run;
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
