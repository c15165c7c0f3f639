// Affinity propagation (Frey and Dueck, 2007) with soft constraints (Leone, Sumedha and Weigt, 2007): for a penalty, an
// exemplar may choose another one instead of itself. Messages pass only along the edges of a sparse graph.
import { countsOf } from '../features/rows.ts';
import { indexOfLargest } from '../term-vectors.ts';
import type { SimilarityGraph } from './similarity-graph.ts';

export interface AffinityOptions {
  /** At most 0. The lower, the fewer exemplars. */
  readonly inputPreference: number;
  /** At 0 the penalty is infinite, and at 1 there is none. */
  readonly softening: number;
  readonly damping: number;
  readonly maxIterations: number;
  readonly minSteadyIterations: number;
}

/** The node that each one chooses. */
function passMessages(graph: SimilarityGraph, options: AffinityOptions): Int32Array {
  const { damping } = options;
  const largest = graph.reduce((most, { values }) => values.reduce((a, b) => Math.max(a, b), most), 0) || 1;
  // Messages would swing for long between a preference of -1000 and similarities of at most 1, hence the logarithm.
  const preference = -Math.log1p(-options.inputPreference);
  // To be its own exemplar costs a node at most 1 - preference, so no higher penalty is ever paid.
  const penalty = options.softening === 0 ? Infinity : (1 - preference) * (1 - options.softening);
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
  const choices = new Int32Array(graph.length);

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
        support[targets[edge]] += Math.max(edge === starts[node] ? -penalty : 0, responsibility[edge]);
      }
    }
    steady++;
    for (let node = 0; node < graph.length; node++) {
      const own = starts[node];
      let best = own;
      for (let edge = own; edge < starts[node + 1]; edge++) {
        const fresh =
          edge === own
            ? Math.min(penalty, support[node] - Math.max(-penalty, responsibility[own]))
            : Math.min(0, support[targets[edge]] - Math.max(0, responsibility[edge]));
        availability[edge] = damping * availability[edge] + (1 - damping) * fresh;
        if (availability[edge] + similarity[edge] > availability[best] + similarity[best]) best = edge;
      }
      if (choices[node] !== targets[best]) steady = 0;
      choices[node] = targets[best];
    }
    if (penalty === Infinity && choices.every((choice, node) => choice !== node)) steady = 0;
  }
  return choices;
}

/** Only the nodes that chose themselves are exemplars, whatever the others chose. */
function hardened(graph: SimilarityGraph, choices: Int32Array): number[] {
  const exemplarOf = Array.from(choices, (choice, node) => (choice === node ? node : -1));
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

/** In each ring of choices, the node that was chosen most becomes its own exemplar. */
function withoutRings(choices: Int32Array): number[] {
  const exemplarOf = [...choices];
  const votes = countsOf(choices);
  const walkOf = new Int32Array(choices.length).fill(-1);
  for (const start of choices.keys()) {
    let node = start;
    for (; walkOf[node] < 0; node = choices[node]) walkOf[node] = start;
    if (walkOf[node] !== start) continue;
    const ring = [node];
    while (choices[ring[ring.length - 1]] !== node) ring.push(choices[ring[ring.length - 1]]);
    const root = ring[indexOfLargest(ring.map((one) => votes.get(one) ?? 0))];
    exemplarOf[root] = root;
  }
  return exemplarOf;
}

/** The exemplar of each node of an undirected graph. They form trees, whose roots are their own exemplars. */
export function findExemplars(graph: SimilarityGraph, options: AffinityOptions): number[] {
  const choices = passMessages(graph, options);
  return options.softening === 0 ? hardened(graph, choices) : withoutRings(choices);
}
