// Many terms of a short text score the same. Which of them Lucene keeps follows from the order of Java's hash tables
// and the shape of its heap, so that shape is reproduced here.
import { Heap } from '../../base/heap.ts';

/** The `limit` items that score highest, lowest first. Of equals, the earlier stay. */
export function highestScoring<T extends { readonly score: number }>(items: readonly T[], limit: number): T[] {
  const heap = new Heap<T>((a, b) => a.score - b.score);
  for (const item of items) {
    if (heap.size < limit) heap.push(item);
    else if (heap.top && heap.top.score < item.score) heap.replaceTop(item);
  }
  return heap.drain().reverse();
}
