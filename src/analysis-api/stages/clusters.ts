import { findExemplars } from '../../mining/graphs/affinity-propagation.ts';
import { findCommunities } from '../../mining/graphs/communities.ts';
import { type SimilarityGraph, sumOfValues, undirected } from '../../mining/graphs/similarity-graph.ts';
import { transpose } from '../../mining/term-vectors.ts';
import { fail } from '../log.ts';
import { between, integer, limit, number, POSITIVE, ratio, threads } from '../request/properties.ts';
import {
  type Cluster,
  define,
  type Families,
  idsOf,
  link,
  type Matrix,
  type Member,
  required,
  type TypesOf,
} from './model.ts';
import { heaviestFirst, sum } from './weights.ts';

/** A longer chain of exemplars starts a new tree, so that clients can still parse the result. */
const DEEPEST_CLUSTER = 32;

/** With those of its sub-clusters. */
export const membersOf = ({ members, clusters }: Cluster): Member[] => [...members, ...clusters.flatMap(membersOf)];

export function graphOf({ rows, columns }: Matrix): SimilarityGraph {
  if (rows.length !== columns)
    fail('E060', `A square matrix is needed, but this one has ${rows.length} rows and ${columns} columns.`);
  return undirected(rows);
}

/** The largest clusters come first. */
function clustering(clusters: readonly Cluster[], count: number): Families['clusters'] {
  const sizes = new Map(clusters.map((cluster) => [cluster, membersOf(cluster).length]));
  const placed = new Set(clusters.flatMap(membersOf).map(({ index }) => index));
  return {
    clusters: clusters.toSorted((a, b) => (sizes.get(b) ?? 0) - (sizes.get(a) ?? 0)),
    unclustered: [...Array(count).keys()].filter((index) => !placed.has(index)),
  };
}

/** By group. A member's weight is the sum of its similarities to the others. */
function groupsOf(graph: SimilarityGraph, groupOf: readonly number[]): Member[][] {
  const groups = graph.map((): Member[] => []);
  graph.forEach(({ indices, values }, index) => {
    groups[groupOf[index]].push({
      index,
      weight: sum(values.filter((_, i) => groupOf[indices[i]] === groupOf[index])),
    });
  });
  return groups.map(heaviestFirst);
}

/** A cluster for each exemplar, under that of the exemplar which it chose. */
function treesOf(graph: SimilarityGraph, exemplarOf: readonly number[]): Cluster[] {
  const exemplars = new Set(exemplarOf);
  const groups = groupsOf(
    graph,
    exemplarOf.map((exemplar, node) => (exemplars.has(node) ? node : exemplar)),
  );
  const roots: number[] = [];
  const children = graph.map((): number[] => []);
  for (const node of exemplars) (exemplarOf[node] === node ? roots : children[exemplarOf[node]]).push(node);
  const treeOf = (node: number, depth: number): Cluster => {
    if (depth === DEEPEST_CLUSTER) for (const child of children[node].splice(0)) roots.push(child);
    return {
      exemplar: groups[node].find(({ index }) => index === node),
      clusters: children[node].map((child) => treeOf(child, depth + 1)),
      members: groups[node],
    };
  };
  const trees: Cluster[] = [];
  for (const root of roots) trees.push(treeOf(root, 1));
  return trees.filter((tree) => membersOf(tree).length > 1);
}

const flat = (members: readonly Member[], label?: string): Cluster => ({
  label,
  exemplar: members[0],
  clusters: [],
  members,
});

export const CLUSTERS: TypesOf<'clusters'> = {
  ap: define(
    {
      matrix: link('matrix'),
      inputPreference: number(-1000, between(-1e9, 0)),
      softening: ratio(0.2),
      damping: ratio(0.8),
      maxIterations: integer(500, POSITIVE),
      minSteadyIterations: integer(30, POSITIVE),
      threads,
    },
    (settings) => {
      const graph = graphOf(settings.matrix);
      return clustering(treesOf(graph, findExemplars(graph, settings)), graph.length);
    },
  ),
  byValues: define({ values: link('values') }, ({ values }) => {
    const groups = new Map<string, Member[]>(values.flatMap((own) => [own ?? []].flat().map((value) => [value, []])));
    values.forEach((own, index) =>
      new Set([own ?? []].flat()).forEach((value) => groups.get(value)?.push({ index, weight: 1 })),
    );
    return clustering(
      Array.from(groups, ([value, members]) => flat(members, value)),
      values.length,
    );
  }),
  cd: define(
    { matrix: link('matrix'), resolution: number(1, POSITIVE), randomSeed: number(0) },
    ({ matrix, resolution, randomSeed }) => {
      const graph = graphOf(matrix);
      const groups = groupsOf(graph, findCommunities(graph, resolution, randomSeed));
      return clustering(
        groups.filter(({ length }) => length > 1).map((members) => flat(members)),
        graph.length,
      );
    },
  ),
  fromMatrixColumns: define({ matrixRows: link('matrixRows') }, ({ matrixRows: { rows, columns } }) => {
    const clusters = transpose(rows, columns).map((column, index) => ({
      exemplar: { index, weight: sumOfValues(column) },
      clusters: [],
      members: heaviestFirst(column.indices.map((row, i) => ({ index: row, weight: column.values[i] }))),
    }));
    return clustering(
      clusters.filter(({ members }) => members.length > 0),
      rows.length,
    );
  }),
  transformed: define(
    { clusters: link('clusters'), maxDepth: limit(), maxMembers: limit() },
    ({ clusters, maxDepth, maxMembers }) => {
      const trim = (cluster: Cluster, depth: number): Cluster => ({
        ...cluster,
        clusters: depth < maxDepth ? cluster.clusters.map((inner) => trim(inner, depth + 1)) : [],
        members: (depth < maxDepth ? cluster.members : heaviestFirst(membersOf(cluster))).slice(0, maxMembers),
      });
      return { ...clusters, clusters: clusters.clusters.map((cluster) => trim(cluster, 1)) };
    },
  ),
  withRemappedDocuments: define(
    { clusters: link('clusters'), from: required('documents'), to: required('documents') },
    ({ clusters, from, to }, scope) => {
      const places = new Map(idsOf(to).map((id, index) => [id, index]));
      const move = ({ index, weight }: Member): Member[] => {
        const place = places.get(from.documents.at(index)?.id ?? -1);
        return place === undefined ? [] : [{ index: place, weight }];
      };
      const remap = (cluster: Cluster): Cluster => ({
        ...cluster,
        exemplar: cluster.exemplar && move(cluster.exemplar).at(0),
        clusters: cluster.clusters.map(remap),
        members: cluster.members.flatMap(move),
      });
      const lost = clusters.clusters.flatMap(membersOf).filter((member) => move(member).length === 0);
      if (lost.length > 0)
        scope.warn('W111', `${lost.length} cluster members are not among the target documents and were dropped.`);
      // They keep their order, since other results are joined to them by position.
      const moved = clusters.clusters.map(remap);
      return { ...clustering(moved, places.size), clusters: moved };
    },
  ),
};
