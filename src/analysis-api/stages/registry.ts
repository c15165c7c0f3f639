import { vectorAt, vectorCount } from '../../mining/embeddings/vectors.ts';
import type { JsonObject } from '../request/properties.ts';
import { CLUSTERS } from './clusters.ts';
import { CONTENT_FIELDS, DOCUMENT_CONTENT, DOCUMENT_LABELS, FEATURE_FIELDS, FIELDS, VALUES } from './content.ts';
import { DEBUG } from './debug.ts';
import { DOCUMENT_NEIGHBORS, DOCUMENT_SCORERS } from './document-scorers.ts';
import { DOCUMENTS, STATS } from './documents.ts';
import { DOCUMENT_PAIRS, PAIRWISE_SIMILARITIES } from './duplicates.ts';
import { FEATURE_SOURCES } from './feature-sources.ts';
import { LABEL_CLUSTERS } from './label-clusters.ts';
import { LABEL_AGGREGATORS, LABEL_COLLECTORS, LABEL_COUNTS } from './label-collectors.ts';
import { DICTIONARIES, LABEL_FILTERS, LABEL_LIST_FILTERS } from './label-filters.ts';
import { LABEL_SCORERS, LABELS } from './labels.ts';
import { EMBEDDINGS_2D } from './maps.ts';
import { MATRICES, MATRIX_ROWS } from './matrices.ts';
import type { ComponentType, Families, Family, Matrix, TypesOf } from './model.ts';
import { DOCUMENT_OVERLAP } from './overlap.ts';
import { QUERIES, QUERY_BUILDERS, QUERY_PARSERS } from './queries.ts';
import { EMBEDDING_SERVICES, VECTOR, VECTORS } from './vectors.ts';

interface FamilyEntry<F extends Family> {
  /** A family with one type has it under ''. */
  readonly types: TypesOf<F>;
  /** The JSON of a result. Stages have it, and components do not. */
  output?(value: Families[F]): unknown;
}

const asItIs = (value: unknown): unknown => value;
const matrixJson = ({ rows, columns }: Matrix): object => ({
  columns,
  indices: rows.map(({ indices }) => indices),
  values: rows.map(({ values }) => values),
});

const FAMILIES: { readonly [F in Family]: FamilyEntry<F> } = {
  clusters: { types: CLUSTERS, output: asItIs },
  debug: { types: DEBUG, output: asItIs },
  documentContent: { types: { '': DOCUMENT_CONTENT }, output: asItIs },
  documentLabels: { types: { '': DOCUMENT_LABELS }, output: asItIs },
  documentOverlap: { types: { '': DOCUMENT_OVERLAP }, output: asItIs },
  documentPairs: { types: DOCUMENT_PAIRS, output: asItIs },
  documents: { types: DOCUMENTS, output: ({ matches, documents }) => ({ matches, documents }) },
  embedding2d: { types: EMBEDDINGS_2D, output: (points) => ({ points: points.map((point) => point ?? {}) }) },
  labelClusters: { types: LABEL_CLUSTERS, output: asItIs },
  labels: { types: LABELS, output: (labels) => ({ labels: labels.map(({ label, weight }) => ({ label, weight })) }) },
  matrix: { types: MATRICES, output: matrixJson },
  matrixRows: { types: MATRIX_ROWS, output: matrixJson },
  stats: { types: STATS, output: asItIs },
  values: { types: VALUES, output: (values) => ({ values }) },
  vector: { types: VECTOR, output: (vector) => ({ values: [...(vector ?? [])] }) },
  vectors: {
    types: VECTORS,
    output(vectors) {
      const count = vectorCount(vectors);
      return { count, undefined: [...Array(count).keys()].filter((index) => !vectorAt(vectors, index)) };
    },
  },

  contentFields: { types: CONTENT_FIELDS },
  dictionary: { types: DICTIONARIES },
  documentNeighbors: { types: DOCUMENT_NEIGHBORS },
  documentScorer: { types: DOCUMENT_SCORERS },
  embeddingService: { types: EMBEDDING_SERVICES },
  featureFields: { types: FEATURE_FIELDS },
  featureSource: { types: FEATURE_SOURCES },
  fields: { types: FIELDS },
  labelAggregator: { types: LABEL_AGGREGATORS },
  labelCollector: { types: LABEL_COLLECTORS },
  labelCount: { types: LABEL_COUNTS },
  labelFilter: { types: LABEL_FILTERS },
  labelListFilter: { types: LABEL_LIST_FILTERS },
  labelScorer: { types: LABEL_SCORERS },
  pairwiseSimilarity: { types: PAIRWISE_SIMILARITIES },
  query: { types: QUERIES },
  queryBuilder: { types: QUERY_BUILDERS },
  queryParser: { types: QUERY_PARSERS },
};

/** What automatic references find when neither the request nor the descriptor has a component of the family. */
export const DEFAULT_COMPONENTS: Readonly<Record<string, JsonObject>> = {
  contentFields: { type: 'contentFields:text' },
  featureFields: { type: 'featureFields:simple' },
  fields: { type: 'fields:simple' },
  labelFilter: {
    type: 'labelFilter:composite',
    labelFilters: {
      auto: { type: 'labelFilter:autoStopLabels' },
      project: { type: 'labelFilter:dictionary', exclude: [{ type: 'dictionary:all' }] },
    },
  },
};

const ENTRIES = new Map(Object.entries(FAMILIES) as [string, FamilyEntry<Family>][]);
const TYPES = new Map<string, ComponentType<unknown>>(
  [...ENTRIES].flatMap(([family, { types }]) =>
    Object.entries(types).map(([name, type]) => [name ? `${family}:${name}` : family, type] as const),
  ),
);

export const familyOf = (type: string): string => type.split(':')[0];
export const findType = (type: string): ComponentType<unknown> | undefined => TYPES.get(type);
export const typeNames = (): Iterable<string> => TYPES.keys();
export const isStageFamily = (family: string): boolean => ENTRIES.get(family)?.output !== undefined;
export const outputOf = (type: string, value: unknown): unknown =>
  ENTRIES.get(familyOf(type))?.output?.(value as Families[Family]);
