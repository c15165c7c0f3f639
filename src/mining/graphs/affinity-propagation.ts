// Affinity propagation (Frey and Dueck, 2007), with messages only along the edges of a sparse graph.
import { indexOfLargest } from '../term-vectors.ts';
import type { SimilarityGraph } from './similarity-graph.ts';

export interface AffinityOptions {
  /** At most 0. The lower, the fewer exemplars. */
  readonly inputPreference: number;
  readonly damping: number;
  readonly maxIterations: number;
  readonly minSteadyIterations: number;
}

/** Whether each node is an exemplar. */
function passMessages(graph: SimilarityGraph, options: AffinityOptions): Uint8Array {
  const { damping } = options;
  const largest = graph.reduce((most, { values }) => values.reduce((a, b) => Math.max(a, b), most), 0) || 1;
  // Messages would swing for long between a preference of -1000 and similarities of at most 1, hence the logarithm.
  const preference = -Math.log1p(-options.inputPreference);
  // A node's first edge leads to itself. A trace of noise breaks ties.
  const targets = Int32Array.from(graph.flatMap(({ indices }, node) => [node, ...indices]));
  const similarity = Float64Array.from(
    graph.flatMap(({ values }) => [preference, ...values.map((value) => value / largest)]),
    (value, edge) => value + 1e-4 * Math.sin(edge),
  );
  const starts = [0];
  for (const { indices } of graph) starts.push(starts[starts.length - 1] + indices.length + 1);
  const [responsibility, availability] = [new Float64Array(targets.length), new Float64Array(targets.length)];
  const support = new Float64Array(graph.length);
  const isExemplar = new Uint8Array(graph.length);

  for (let round = 0, steady = 0; round < options.maxIterations && steady < options.minSteadyIterations; round++) {
    support.fill(0);
    for (let node = 0; node < graph.length; node++) {
      let [best, first, second] = [-1, -Infinity, -Infinity];
      for (let edge = starts[node]; edge < starts[node + 1]; edge++) {
        const value = availability[edge] + similarity[edge];
        second = Math.max(second, Math.min(first, value));
        if (value <= first) continue;
        best = edge;
        first = value;
      }
      if (second === -Infinity) continue;
      for (let edge = starts[node]; edge < starts[node + 1]; edge++) {
        const fresh = similarity[edge] - (edge === best ? second : first);
        responsibility[edge] = damping * responsibility[edge] + (1 - damping) * fresh;
        support[targets[edge]] += edge === starts[node] ? responsibility[edge] : Math.max(0, responsibility[edge]);
      }
    }
    steady++;
    for (let node = 0; node < graph.length; node++) {
      const own = starts[node];
      for (let edge = own; edge < starts[node + 1]; edge++) {
        const fresh =
          edge === own
            ? support[node] - responsibility[own]
            : Math.min(0, support[targets[edge]] - Math.max(0, responsibility[edge]));
        availability[edge] = damping * availability[edge] + (1 - damping) * fresh;
      }
      const stands = Number(availability[own] + responsibility[own] > 0);
      if (stands !== isExemplar[node]) steady = 0;
      isExemplar[node] = stands;
    }
    if (!isExemplar.includes(1)) steady = 0;
  }
  return isExemplar;
}

/** The exemplar of each node of an undirected graph. A node without edges is its own. */
export function findExemplars(graph: SimilarityGraph, options: AffinityOptions): number[] {
  const exemplarOf = Array.from(passMessages(graph, options), (stands, node) => (stands ? node : -1));
  // Nodes follow their closest placed neighbours, outwards from the exemplars.
  const spread = (from: readonly number[]): void => {
    for (let placed = from; placed.length > 0;) {
      placed = [...new Set(placed.flatMap((node) => graph[node].indices))].filter((node) => exemplarOf[node] < 0);
      const homes = placed.map((node) => {
        const { indices, values } = graph[node];
        return exemplarOf[indices[indexOfLargest(values.map((value, i) => (exemplarOf[indices[i]] < 0 ? -1 : value)))]];
      });
      placed.forEach((node, i) => (exemplarOf[node] = homes[i]));
    }
  };
  spread(exemplarOf.filter((node) => node >= 0));
  // Where the messages did not settle, a part of the graph may have no exemplar.
  for (const node of graph.keys()) if (exemplarOf[node] < 0) spread([(exemplarOf[node] = node)]);
  return exemplarOf;
}
