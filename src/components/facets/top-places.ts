import { scratchInts } from '../../index/scratch.ts';

export type Ranks = Int32Array | Float64Array;

/** Makes `place` the root of a heap whose root is its worst entry, and lets it sink. */
function sink(
  heap: Int32Array,
  size: number,
  at: number,
  place: number,
  ranks: Ranks,
  sign: number,
  ties: Ranks,
): void {
  const rank = sign * ranks[place];
  for (let child = 2 * at + 1; child < size; child = 2 * at + 1) {
    let childRank = sign * ranks[heap[child]];
    if (child + 1 < size) {
      const other = sign * ranks[heap[child + 1]];
      if (other < childRank || (other === childRank && ties[heap[child + 1]] > ties[heap[child]])) {
        child++;
        childRank = other;
      }
    }
    if (childRank > rank || (childRank === rank && ties[heap[child]] < ties[place])) break;
    heap[at] = heap[child];
    at = child;
  }
  heap[at] = place;
}

/** The places of the first `wanted` ranks in order, without sorting the rest. Of equal ranks the lower tie wins. */
export function topPlaces(ranks: Ranks, isDescending: boolean, ties: Int32Array, wanted: number): Int32Array {
  const sign = isDescending ? 1 : -1;
  const size = Math.min(wanted, ranks.length);
  const heap = scratchInts(size);
  if (size === 0) return heap;
  for (let at = size - 1; at >= 0; at--) sink(heap, size, at, at, ranks, sign, ties);
  let worst = sign * ranks[heap[0]];
  for (let place = size; place < ranks.length; place++) {
    const rank = sign * ranks[place];
    if (rank < worst || (rank === worst && ties[place] > ties[heap[0]])) continue;
    sink(heap, size, 0, place, ranks, sign, ties);
    worst = sign * ranks[heap[0]];
  }
  for (let end = size - 1; end > 0; end--) {
    const last = heap[end];
    heap[end] = heap[0];
    sink(heap, end, 0, last, ranks, sign, ties);
  }
  return heap;
}
