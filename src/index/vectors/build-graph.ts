import { seededRandom } from '../../base/random.ts';
import type { VectorSpace } from '../../base/simd/vector-space.ts';
import type { VectorOptions } from '../directory.ts';
import { Graph } from './graph.ts';
import type { Neighbour } from './neighbour-heap.ts';

/** Links a node to the closest candidates that are nearer to it than to any taken before, so that links spread out. */
function setLinks(
  graph: Graph,
  space: VectorSpace,
  list: number,
  candidates: readonly Neighbour[],
  limit: number,
): void {
  const { links } = graph;
  let count = 0;
  for (const { node, closeness } of candidates) {
    let taken = 1;
    // Of equally close candidates, such as copies of the node, only distinct ones are taken: they must not fill the list.
    const isTied = closeness === candidates[0].closeness;
    for (; taken <= count; taken++) {
      const other = space.compare(node, links[list + taken]);
      if (other > closeness || (isTied && other === closeness)) break;
    }
    if (taken > count) links[list + ++count] = node;
    if (count === limit) break;
  }
  links[list] = count;
}

function linkBack(graph: Graph, space: VectorSpace, from: number, to: number, level: number): void {
  const { links } = graph;
  const list = graph.listOf(from, level);
  const capacity = graph.capacity(level);
  if (links[list] < capacity) {
    links[list + ++links[list]] = to;
    return;
  }
  const candidates = [to, ...links.subarray(list + 1, list + 1 + capacity)].map((node) => ({
    node,
    closeness: space.compare(from, node),
  }));
  setLinks(
    graph,
    space,
    list,
    candidates.sort((a, b) => b.closeness - a.closeness),
    capacity,
  );
}

/** The graph of the space's first `count` vectors. `checkpoint` is called now and then, and may throw to stop. */
export function buildGraph(space: VectorSpace, count: number, options: VectorOptions, checkpoint?: () => void): Graph {
  const { connections, beamWidth } = options;
  const random = seededRandom(count);
  const levels = Int32Array.from({ length: count }, () => -Math.log(1 - random()) / Math.log(Math.max(connections, 2)));
  const graph = new Graph(space, connections, levels);
  const walk = { width: beamWidth };
  for (let node = 1; node < count; node++) {
    if (node % 256 === 0) checkpoint?.();
    const top = Math.min(levels[node], levels[graph.entry]);
    for (let level = top, start = graph.descend(node, top); level >= 0; level--) {
      const candidates = graph.walk(node, start, level, walk);
      const list = graph.listOf(node, level);
      setLinks(graph, space, list, candidates, graph.capacity(level));
      for (let i = 1; i <= graph.links[list]; i++) linkBack(graph, space, graph.links[list + i], node, level);
      start = candidates[0].node;
    }
    if (levels[node] > top) graph.entry = node;
  }
  return graph;
}
