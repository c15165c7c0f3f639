import { hasBit } from './bitset.ts';
import type { SegmentState } from './snapshot.ts';

export const GONE = -1;

/** For each of the segments to be merged, each document's number in the merged one, or `GONE`. */
export function renumber(sources: readonly SegmentState[]): Int32Array[] {
  let next = 0;
  return sources.map(({ info, deleted }) => {
    const newDocs = new Int32Array(info.maxDoc);
    for (let doc = 0; doc < info.maxDoc; doc++) newDocs[doc] = deleted && hasBit(deleted, doc) ? GONE : next++;
    return newDocs;
  });
}
