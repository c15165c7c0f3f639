// The Louvain method (Blondel and others, 2008): nodes move to where modularity gains most, then groups do the same.
// Modularity favours communities of one size and so cuts a large one into parts. Those are then joined again.
import { seededRandom } from '../../base/random.ts';
import { groupGraph, type SimilarityGraph, sumOfValues } from './similarity-graph.ts';

const MOST_ROUNDS = 30;
/** Parts of one community have at least this share of their edges between them, at a resolution of 1... */
const LEAST_SHARED_WEIGHT = 0.03;
/** ...and this many times what they would share if the edges that leave communities fell at random. */
const LEAST_PREFERENCE = 4;

function withoutGaps(groupOf: readonly number[]): number[] {
  const numbers = new Map([...new Set(groupOf)].map((group, number) => [group, number]));
  return groupOf.map((group) => numbers.get(group) ?? 0);
}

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
  return withoutGaps(groupOf);
}

/** Each node's group, where the nodes are communities and a group is two that belong together, or else one. */
function pairParts(graph: SimilarityGraph, resolution: number): number[] {
  const degrees = graph.map(sumOfValues);
  const outward = graph.map(({ indices, values }, node) => degrees[node] - (values[indices.indexOf(node)] ?? 0));
  const allOutward = outward.reduce((sum, weight) => sum + weight, 0);
  const partners = graph.map(({ indices, values }, node) => {
    let [partner, most] = [node, LEAST_SHARED_WEIGHT * resolution];
    indices.forEach((other, i) => {
      const share = values[i] / Math.sqrt(degrees[node] * degrees[other]);
      const isPreferred = values[i] * allOutward > LEAST_PREFERENCE * outward[node] * outward[other];
      if (other !== node && isPreferred && share > most) [partner, most] = [other, share];
    });
    return partner;
  });
  return withoutGaps(partners.map((partner, node) => (partners[partner] === node ? Math.min(node, partner) : node)));
}

/** The community of each node of an undirected graph. A higher resolution gives more and smaller ones. */
export function findCommunities(graph: SimilarityGraph, resolution: number, seed: number): number[] {
  const random = seededRandom(seed);
  let communityOf = [...graph.keys()];
  let level = graph;
  const contractBy = (step: () => number[]): void => {
    for (;;) {
      const groupOf = step();
      const count = new Set(groupOf).size;
      if (count === level.length) return;
      communityOf = communityOf.map((group) => groupOf[group]);
      level = groupGraph(level, groupOf, count);
    }
  };
  contractBy(() => moveNodes(level, resolution, random));
  contractBy(() => pairParts(level, resolution));
  return communityOf;
}
