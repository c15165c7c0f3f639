// Many terms of a short text score the same. Which of them Lucene keeps follows from the order of Java's hash tables
// and the shape of its heap, so both are reproduced here.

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
  const heap: T[] = [];
  const replaceLowest = (item: T): void => {
    let at = 0;
    for (let child = 1; child < heap.length; at = child, child = 2 * at + 1) {
      if (heap[child + 1]?.score < heap[child].score) child++;
      if (heap[child].score >= item.score) break;
      heap[at] = heap[child];
    }
    heap[at] = item;
  };
  for (const item of items) {
    if (heap.length < limit) {
      let at = heap.length;
      for (; at > 0 && item.score < heap[(at - 1) >> 1].score; at = (at - 1) >> 1) heap[at] = heap[(at - 1) >> 1];
      heap[at] = item;
    } else if (heap[0]?.score < item.score) replaceLowest(item);
  }
  return Array.from({ length: heap.length }, () => {
    const [lowest] = heap;
    const [last] = heap.splice(-1);
    if (heap.length > 0) replaceLowest(last);
    return lowest;
  });
}
