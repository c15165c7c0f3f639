// Many terms of a short text score the same. Which of them Lucene keeps follows from the order of Java's hash tables
// and the shape of its heap, so both are reproduced here.
import { Heap } from '../../base/heap.ts';

function javaHash(text: string): number {
  let hash = 0;
  for (let i = 0; i < text.length; i++) hash = (Math.imul(hash, 31) + text.charCodeAt(i)) | 0;
  return hash ^ (hash >>> 16);
}

/** The entries in the order in which a `java.util.HashMap` would give them. */
export function inHashOrder<T>(map: ReadonlyMap<string, T>): [string, T][] {
  let buckets = 16;
  while (map.size > buckets * 0.75) buckets *= 2;
  return [...map]
    .map((entry) => ({ entry, bucket: javaHash(entry[0]) & (buckets - 1) }))
    .sort((a, b) => a.bucket - b.bucket)
    .map(({ entry }) => entry);
}

/** The `limit` items that score highest, lowest first. Of equals, the earlier stay. */
export function highestScoring<T extends { readonly score: number }>(items: readonly T[], limit: number): T[] {
  const heap = new Heap<T>((a, b) => a.score - b.score);
  for (const item of items) {
    if (heap.size < limit) heap.push(item);
    else if (heap.top && heap.top.score < item.score) heap.replaceTop(item);
  }
  return heap.drain().reverse();
}
