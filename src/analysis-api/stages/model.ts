// What each family of stages and components gives, and how a type of one is declared.
import type { Vectors } from '../../mining/embeddings/vectors.ts';
import type { Point } from '../../mining/graphs/large-vis.ts';
import type { Overlap } from '../../mining/overlap.ts';
import type { SparseVector } from '../../mining/term-vectors.ts';
import type { Query } from '../../search/query.ts';
import type { Collection } from '../collection.ts';
import type { Features } from '../features/features.ts';
import type { ContentField } from '../queries/snippets.ts';
import {
  type Evaluate,
  type JsonObject,
  object,
  type Properties,
  type Property,
  type Values,
} from '../request/properties.ts';
import type { Task } from '../tasks.ts';

export interface Matches {
  readonly value: number;
  readonly relation: 'EXACT';
}

export interface Documents {
  readonly documents: readonly { readonly id: number; readonly weight: number }[];
  readonly matches?: Matches;
  /** The query that chose them, if one did. */
  readonly query?: Query;
}

export interface Label {
  readonly label: string;
  readonly weight: number;
  /** How often it occurs, where that is not its weight. */
  readonly count?: number;
}

export interface Matrix {
  readonly rows: readonly SparseVector[];
  readonly columns: number;
}

export interface Member {
  readonly index: number;
  readonly weight: number;
}

export interface Cluster {
  readonly exemplar?: Member;
  readonly label?: string;
  readonly clusters: readonly Cluster[];
  readonly members: readonly Member[];
}

export interface LabelCluster {
  readonly clusters: readonly LabelCluster[];
  readonly labels: readonly Label[];
}

export interface DocumentPair {
  readonly pair: readonly [number, number];
  readonly similarity?: number;
}

/** A hash, or a run of features that counts as one, as the words of a sentence do. */
export type Feature = number | readonly Feature[];

export interface Content {
  readonly id: number;
  readonly fields: Readonly<Record<string, { readonly values: readonly string[] }>>;
}

export type LabelTest = (label: string) => boolean;

export interface Families {
  clusters: { readonly clusters: readonly Cluster[]; readonly unclustered: readonly number[] };
  debug: object;
  documentContent: { readonly documents: readonly Content[] };
  documentLabels: object;
  documentOverlap: object;
  documentPairs: readonly DocumentPair[];
  documents: Documents;
  embedding2d: readonly (Point | undefined)[];
  labelClusters: { readonly clusters: readonly LabelCluster[]; readonly unclustered: readonly Label[] };
  labels: readonly Label[];
  matrix: Matrix;
  matrixRows: Matrix;
  stats: object;
  values: readonly (string | readonly string[] | null)[];
  /** Undefined where no input has an embedding. */
  vector: Float32Array | undefined;
  vectors: Vectors;

  contentFields: ReadonlyMap<string, ContentField>;
  dictionary: LabelTest;
  documentNeighbors: (doc: number) => Documents['documents'];
  documentScorer: (documents: Documents['documents']) => Documents['documents'];
  embeddingService: (texts: readonly string[]) => readonly Float32Array[];
  featureFields: readonly string[];
  featureSource: (doc: number) => readonly Feature[];
  fields: readonly string[];
  labelAggregator: (docs: readonly number[], limit: number, task: Task) => readonly Label[];
  labelCollector: (doc: number, limit: number) => readonly Label[];
  labelCount: (documentCount: number) => number;
  labelFilter: LabelTest;
  labelListFilter: (labels: readonly Label[]) => readonly Label[];
  labelScorer: (label: Label) => number;
  pairwiseSimilarity: { between(a: number, b: number): number; overlap?(a: number, b: number): Overlap };
  query: Query;
  /** `inputs` gives the values of a variable that has none of its own. */
  queryBuilder: (inputs: (variable: string) => readonly string[]) => Query;
  queryParser: (text: string) => Query;
}

export type Family = keyof Families;

export interface Scope {
  readonly collection: Collection;
  /** That of the stage which is being computed. */
  readonly task: Task;
  /** An error, unless `isLearned`. */
  readonly features: Features;
  readonly isLearned: boolean;
  warn(code: string, message: string): void;
}

export interface ComponentType<T> {
  readonly properties: Property<unknown>;
  /** Computes the inputs, and returns what computes the value from them. */
  prepare(json: JsonObject, evaluate: Evaluate): (scope: Scope) => T;
}

/** By the part of the type's name after the colon. */
export type TypesOf<F extends Family> = Readonly<Record<string, ComponentType<Families[F]>>>;

export function define<P extends Properties, T>(
  declared: P,
  create: (values: Values<P>, scope: Scope) => T,
): ComponentType<T> {
  const properties = object(declared);
  return {
    properties,
    prepare(json, evaluate) {
      const values = properties.read(json, evaluate);
      return (scope) => create(values, scope);
    },
  };
}

/** A property that holds a stage or component. By default it is of `type`, or else found automatically. */
export function link<F extends Family>(family: F, type?: string): Property<Families[F]> {
  return {
    fallback: type === undefined ? { type: `${family}:reference`, auto: true } : { type: `${family}:${type}` },
    check: (json, path, checker) => checker.component(family, json, path),
    read: (json, evaluate) => evaluate(json as JsonObject) as Families[F],
  };
}

export const required = <F extends Family>(family: F): Property<Families[F]> => ({
  ...link(family),
  fallback: undefined,
});
export const idsOf = ({ documents }: Documents): number[] => documents.map(({ id }) => id);
