import { countsOf } from '../../mining/features/rows.ts';
import { limit, optional, ratio, threads } from '../request/properties.ts';
import { membersOf } from './clusters.ts';
import { documentAt } from './documents.ts';
import { type Cluster, define, idsOf, type Label, type LabelCluster, link, required, type TypesOf } from './model.ts';

/** Between having a label and being in a cluster. It is 0 for a label that is rarer in the cluster than outside. */
function mutualInformation(both: number, labelled: number, members: number, total: number): number {
  if (both * total <= labelled * members) return 0;
  const term = (count: number, row: number, column: number): number =>
    count > 0 ? (count / total) * Math.log((count * total) / (row * column)) : 0;
  return (
    term(both, labelled, members) +
    term(labelled - both, labelled, total - members) +
    term(members - both, total - labelled, members) +
    term(total - labelled - members + both, total - labelled, total - members)
  );
}

/** The list filter of a cluster chooses among this many labels for each one wanted. */
const CANDIDATES_PER_LABEL = 20;

export const LABEL_CLUSTERS: TypesOf<'labelClusters'> = {
  documentClusterLabels: define(
    {
      clusters: link('clusters'),
      documents: link('documents'),
      labelAggregator: optional(required('labelAggregator')),
      labelCollector: link('labelCollector', 'topFromFeatureFields'),
      labelListFilter: link('labelListFilter', 'acceptAll'),
      maxLabels: limit(3),
      maxLabelsPerDocument: limit(100),
      mutualInformationWeight: ratio(1),
      threads,
    },
    (settings, { task }) => {
      const { documents, labelAggregator, labelListFilter, maxLabels, mutualInformationWeight: balance } = settings;
      const ids = idsOf(documents);
      const collect = (id: number): [number, string[]] => [
        id,
        settings.labelCollector(id, settings.maxLabelsPerDocument).map(({ label }) => label),
      ];
      const labelsOf = new Map(labelAggregator ? [] : task.map(ids, collect));
      const overall = countsOf([...labelsOf.values()].flat());
      const informative = (docs: readonly number[]): Label[] =>
        Array.from(countsOf(docs.flatMap((doc) => labelsOf.get(doc) ?? [])), ([label, weight]) => {
          const information = mutualInformation(weight, overall.get(label) ?? weight, docs.length, ids.length);
          return { label, weight, score: information ** balance * weight ** (1 - balance) };
        })
          .sort((a, b) => b.score - a.score || b.weight - a.weight)
          .slice(0, maxLabels * CANDIDATES_PER_LABEL);
      const describe = (cluster: Cluster): LabelCluster => {
        const docs = [...new Set(membersOf(cluster).map(({ index }) => documentAt(documents, index)))];
        const labels = labelAggregator
          ? labelListFilter(labelAggregator(docs, maxLabels, task))
          : labelListFilter(informative(docs)).slice(0, maxLabels);
        return {
          clusters: cluster.clusters.map(describe),
          labels: labels.map(({ label, weight }) => ({ label, weight })),
        };
      };
      return { clusters: settings.clusters.clusters.map(describe), unclustered: [] };
    },
  ),
};
