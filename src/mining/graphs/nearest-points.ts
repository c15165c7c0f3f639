import { type Neighbour, NeighbourHeap } from '../../index/vectors/neighbour-heap.ts';
import type { Point } from './large-vis.ts';

/** Each point's nearest others, the closest first, with a closeness of 1 / (1 + distance). */
export function nearestPoints(points: readonly (Point | undefined)[], most: number): Neighbour[][] {
  const byX = points.flatMap((point, node) => (point ? { ...point, node } : [])).sort((a, b) => a.x - b.x);
  const found = points.map((): Neighbour[] => []);
  const best = new NeighbourHeap();
  if (most === 0) return found;
  byX.forEach(({ x, y, node }, place) => {
    let [left, right] = [place - 1, place + 1];
    const gapTo = (other: number): number => Math.abs((byX[other]?.x ?? Infinity) - x);
    // Outwards along x, until that gap alone is wider than the distance to the worst of the best.
    while (left >= 0 || right < byX.length) {
      const other = byX[gapTo(left) < gapTo(right) ? left-- : right++];
      if (best.size >= most && 1 / (1 + Math.abs(other.x - x)) < best.topKey) break;
      best.offer(1 / (1 + Math.hypot(other.x - x, other.y - y)), other.node, most);
    }
    found[node] = best.drain();
  });
  return found;
}
