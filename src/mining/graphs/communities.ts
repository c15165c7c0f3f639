// The Louvain method (Blondel and others, 2008): nodes move to where modularity gains most, then groups do the same.
import { seededRandom } from '../../base/random.ts';
import { groupGraph, type SimilarityGraph, sumOfValues } from './similarity-graph.ts';

const MOST_ROUNDS = 30;

/** Each node's group. Groups are numbered from 0 without gaps. */
function moveNodes(graph: SimilarityGraph, resolution: number, random: () => number): number[] {
  const degrees = graph.map(sumOfValues);
  const total = degrees.reduce((sum, degree) => sum + degree, 0);
  const [groupOf, groupDegrees] = [[...graph.keys()], [...degrees]];
  const ranks = graph.map(random);
  const order = [...graph.keys()].sort((a, b) => ranks[a] - ranks[b]);
  const ties = new Float64Array(graph.length);
  for (let round = 0, hasMoved = true; hasMoved && round < MOST_ROUNDS; round++) {
    hasMoved = false;
    for (const node of order) {
      const { indices, values } = graph[node];
      for (let i = 0; i < indices.length; i++) if (indices[i] !== node) ties[groupOf[indices[i]]] += values[i];
      let best = groupOf[node];
      groupDegrees[best] -= degrees[node];
      const gain = (group: number): number => ties[group] - (resolution * degrees[node] * groupDegrees[group]) / total;
      for (const other of indices) if (gain(groupOf[other]) > gain(best) + 1e-12) best = groupOf[other];
      for (const other of indices) ties[groupOf[other]] = 0;
      groupDegrees[best] += degrees[node];
      hasMoved ||= best !== groupOf[node];
      groupOf[node] = best;
    }
  }
  const numbers = new Map([...new Set(groupOf)].map((group, number) => [group, number]));
  return groupOf.map((group) => numbers.get(group) ?? 0);
}

/** The community of each node of an undirected graph. A higher resolution gives more and smaller ones. */
export function findCommunities(graph: SimilarityGraph, resolution: number, seed: number): number[] {
  const random = seededRandom(seed);
  let communityOf = [...graph.keys()];
  for (let level = graph; ;) {
    const groupOf = moveNodes(level, resolution, random);
    const count = new Set(groupOf).size;
    if (count === level.length) return communityOf;
    communityOf = communityOf.map((group) => groupOf[group]);
    level = groupGraph(level, groupOf, count);
  }
}
