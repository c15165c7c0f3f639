// LargeVis (Tang and others, 2016): sampled edges pull their ends together, and sampled pairs push each other apart.
import { seededRandom } from '../../base/random.ts';
import type { SimilarityGraph } from './similarity-graph.ts';

export interface LayoutOptions {
  readonly maxIterations: number;
  readonly negativeEdgeCount: number;
  readonly negativeEdgeWeight: number;
  readonly randomSeed: number;
}

export interface Point {
  readonly x: number;
  readonly y: number;
}

const LONGEST_MOVE = 5;
/** At first nodes repel each other less, so that groups can form before they are parted. */
const GATHERING_SHARE = 0.2;
const clip = (move: number): number => Math.max(-LONGEST_MOVE, Math.min(LONGEST_MOVE, move));

/** Places the nodes of an undirected graph. Those without edges get no place. */
export function layOut(
  graph: SimilarityGraph,
  options: LayoutOptions,
  report: (share: number) => void,
): (Point | undefined)[] {
  const random = seededRandom(options.randomSeed);
  const linked = [...graph.keys()].filter((node) => graph[node].indices.length > 0);
  const [xs, ys] = [Float64Array.from(graph, random), Float64Array.from(graph, random)];
  const strongest = graph.map(({ values }) => values.reduce((a, b) => Math.max(a, b), 0));
  const move = (node: number, other: number, repulsion: number, rate: number): void => {
    const dx = xs[node] - xs[other];
    const dy = ys[node] - ys[other];
    const square = dx * dx + dy * dy;
    const force = (repulsion > 0 ? (2 * repulsion) / (0.1 + square) : -2) / (1 + square);
    xs[node] += rate * clip(force * dx);
    ys[node] += rate * clip(force * dy);
    xs[other] -= rate * clip(force * dx);
    ys[other] -= rate * clip(force * dy);
  };
  for (let round = 0; round < options.maxIterations; round++) {
    const share = round / options.maxIterations;
    const repulsion = options.negativeEdgeWeight * (share < GATHERING_SHARE ? 0.1 : 1);
    report(share);
    for (const node of linked) {
      const { indices, values } = graph[node];
      let edge = Math.floor(random() * indices.length);
      while (random() * strongest[node] > values[edge]) edge = Math.floor(random() * indices.length);
      move(node, indices[edge], 0, 1 - share);
      for (let i = 0; i < options.negativeEdgeCount && repulsion > 0; i++)
        move(node, linked[Math.floor(random() * linked.length)], repulsion, 1 - share);
    }
  }
  return graph.map(({ indices }, node) => (indices.length > 0 ? { x: xs[node], y: ys[node] } : undefined));
}
