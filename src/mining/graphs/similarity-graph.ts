import { NeighbourHeap } from '../../index/vectors/neighbour-heap.ts';
import { type SparseVector, transpose } from '../term-vectors.ts';

/** For each node, the nodes that it is like, and how much. */
export type SimilarityGraph = readonly SparseVector[];

export const sumOfValues = ({ values }: SparseVector): number => values.reduce((sum, value) => sum + value, 0);
const rowFrom = (entries: ReadonlyMap<number, number>): SparseVector => ({
  indices: [...entries.keys()],
  values: [...entries.values()],
});

/** The mean of the two directions of each edge. Loops and edges without a positive weight are dropped. */
export function undirected(graph: SimilarityGraph): SparseVector[] {
  return transpose(graph, graph.length).map((incoming, node) => {
    const edges = new Map<number, number>();
    for (const { indices, values } of [graph[node], incoming]) {
      indices.forEach((other, i) => {
        if (other !== node && values[i] > 0) edges.set(other, (edges.get(other) ?? 0) + values[i] / 2);
      });
    }
    return rowFrom(edges);
  });
}

/** Gives a sparse vector's largest products with `columns`, leaving out the column `except`. */
export function productSearch(
  columns: readonly SparseVector[],
  dimensions: number,
): (vector: SparseVector, limit: number, except?: number) => SparseVector {
  const postings = transpose(columns, dimensions);
  const sums = new Float64Array(columns.length);
  const best = new NeighbourHeap();
  return ({ indices, values }, limit, except) => {
    const touched: number[] = [];
    indices.forEach((dimension, at) => {
      if (dimension >= dimensions) return;
      const { indices: holders, values: weights } = postings[dimension];
      for (let i = 0; i < holders.length; i++) {
        if (sums[holders[i]] === 0) touched.push(holders[i]);
        sums[holders[i]] += values[at] * weights[i];
      }
    });
    for (const column of touched) {
      if (column !== except && sums[column] > 0 && limit > 0) best.offer(sums[column], column, limit);
      sums[column] = 0;
    }
    const found = best.drain();
    return { indices: found.map(({ node }) => node), values: found.map(({ closeness }) => closeness) };
  };
}

/** The weight of the edges from each group to each other one, and to itself. */
export function groupGraph(graph: SimilarityGraph, groupOf: readonly number[], count: number): SparseVector[] {
  const rows = Array.from({ length: count }, () => new Map<number, number>());
  graph.forEach(({ indices, values }, node) => {
    const row = rows[groupOf[node]];
    indices.forEach((other, i) => row.set(groupOf[other], (row.get(groupOf[other]) ?? 0) + values[i]));
  });
  return rows.map(rowFrom);
}
