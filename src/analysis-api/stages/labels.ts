import { lowerCase } from '../../analysis/letter-case.ts';
import { countsOf } from '../../mining/features/rows.ts';
import { flag, limit, list, number, object, text } from '../request/properties.ts';
import { type ComponentType, define, type Families, idsOf, type Label, link, required, type TypesOf } from './model.ts';
import { heaviestFirst, join, operator, sortOrder, sum, weightAggregation } from './weights.ts';

export const LABELS: TypesOf<'labels'> = {
  byPrefix: define(
    { prefix: text(''), limit: limit(30), fields: link('featureFields'), labelFilter: link('labelFilter') },
    ({ prefix, limit, fields, labelFilter }, { features }) => {
      const wanted = ` ${lowerCase(prefix)}`;
      const found = features.vocabulary.labels
        .filter((label) => ` ${lowerCase(label)}`.includes(wanted) && labelFilter(label))
        .map((label) => ({ label, weight: features.documentsWith(label, fields).size }));
      const isLater = ({ label }: Label): number => Number(!` ${lowerCase(label)}`.startsWith(wanted));
      return heaviestFirst(found.filter(({ weight }) => weight > 0))
        .sort((a, b) => isLater(a) - isLater(b))
        .slice(0, limit);
    },
  ),
  composite: define(
    { sources: list(required('labels')), operator, weightAggregation: weightAggregation('SUM'), sortOrder },
    ({ sources, ...how }) => join(sources, ({ label }) => label, how),
  ),
  direct: define({ labels: list(object({ label: text(), weight: number(1) })) }, ({ labels }) => labels),
  embeddingNearestNeighbors: define(
    {
      vector: link('vector'),
      labelFilter: link('labelFilter'),
      limit: limit(10),
      failIfEmbeddingsNotAvailable: flag(true),
    },
    ({ vector, labelFilter, limit, failIfEmbeddingsNotAvailable }, { features }) =>
      features.has('label', failIfEmbeddingsNotAvailable) && vector
        ? features.nearestLabels(vector, limit, labelFilter)
        : [],
  ),
  filtered: define(
    { labels: link('labels'), labelFilter: link('labelFilter'), labelListFilter: link('labelListFilter', 'acceptAll') },
    ({ labels, labelFilter, labelListFilter }) => labelListFilter(labels.filter(({ label }) => labelFilter(label))),
  ),
  fromDocuments: define(
    {
      documents: link('documents'),
      maxLabels: link('labelCount', 'fixed'),
      labelAggregator: link('labelAggregator', 'topWeight'),
    },
    ({ documents, maxLabels, labelAggregator }, { task }) =>
      labelAggregator(idsOf(documents), maxLabels(documents.documents.length), task),
  ),
  fromText: define(
    { text: text(''), labelFilter: link('labelFilter') },
    ({ text, labelFilter }, { features: { vocabulary } }) => {
      const counts = countsOf(vocabulary.find(text).map(({ label }) => vocabulary.labels[label]));
      return heaviestFirst(
        Array.from(counts, ([label, weight]) => ({ label, weight })).filter(({ label }) => labelFilter(label)),
      );
    },
  ),
  scored: define({ labels: link('labels'), scorer: link('labelScorer') }, ({ labels, scorer }) =>
    heaviestFirst(labels.map((one) => ({ label: one.label, weight: scorer(one) }))),
  ),
};

interface Counts {
  /** How often each document of the scope has the label, for those that do. */
  readonly inScope: readonly number[];
  readonly scopeSize: number;
  /** The share of all documents that have it. */
  readonly share: number;
}

function countingScorer(score: (counts: Counts) => number): ComponentType<Families['labelScorer']> {
  return define(
    { fields: link('featureFields'), scope: link('documents') },
    ({ fields, scope }, { collection, features }) => {
      const ids = new Set(idsOf(scope));
      return ({ label }: Label) => {
        const counts = features.documentsWith(label, fields);
        const inScope = [...counts].filter(([doc]) => ids.has(doc)).map(([, count]) => count);
        return inScope.length === 0
          ? 0
          : score({ inScope, scopeSize: ids.size, share: counts.size / collection.searcher.numDocs });
      };
    },
  );
}

export const LABEL_SCORERS: TypesOf<'labelScorer'> = {
  composite: define(
    { scorers: list(required('labelScorer')) },
    ({ scorers }) =>
      (label: Label) =>
        scorers.length === 0
          ? label.weight
          : scorers.reduce((product, scorer) => product * Math.max(0, scorer(label)), 1) ** (1 / scorers.length),
  ),
  df: countingScorer(({ inScope }) => inScope.length),
  identity: define({}, () => (label: Label) => label.weight),
  idf: define(
    { fields: link('featureFields') },
    ({ fields }, { collection, features }) =>
      ({ label }: Label) =>
        Math.log((collection.searcher.numDocs + 1) / (features.documentsWith(label, fields).size + 1)),
  ),
  probabilityRatio: countingScorer(({ inScope, scopeSize, share }) => inScope.length / scopeSize / share),
  tf: countingScorer(({ inScope }) => sum(inScope)),
};
