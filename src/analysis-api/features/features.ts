import { lazy } from '../../base/package.ts';
import type { Neighbour } from '../../index/vectors/neighbour-heap.ts';
import { VectorIndex } from '../../mining/embeddings/vector-index.ts';
import { vectorAt, type Vectors } from '../../mining/embeddings/vectors.ts';
import { Lexicon } from '../../mining/features/lexicon.ts';
import { decode, encode, type Model, type SegmentFeatures } from '../../mining/features/model.ts';
import { countsOf, invert, rowOf, type Rows } from '../../mining/features/rows.ts';
import { Vocabulary } from '../../mining/features/vocabulary.ts';
import { languageNamed } from '../../mining/languages.ts';
import type { FeatureStore } from '../../storage/feature-store.ts';
import type { Collection } from '../collection.ts';
import { fail, refuse } from '../log.ts';
import { embedDocuments, pick, segmentKey, wordReader } from './segment-features.ts';

interface OpenSegment extends SegmentFeatures {
  index?: VectorIndex;
  /** By feature field: each label's documents. */
  readonly postings: Map<string, Rows>;
}

/** A model that a thread has read. It lasts from one snapshot to the next, as do the features of unchanged segments. */
export class OpenModel {
  readonly vocabulary: Vocabulary;
  readonly stopLabels: ReadonlySet<string>;
  readonly labelIndex: () => VectorIndex | undefined;
  #segments = new Map<string, OpenSegment>();

  constructor(
    readonly id: string,
    readonly model: Model,
  ) {
    const { language, extractors, stopLabels, labelEmbedding } = model;
    this.vocabulary = new Vocabulary(new Lexicon(languageNamed(language)), extractors);
    this.stopLabels = new Set(stopLabels.map((label) => this.vocabulary.labels[label]));
    this.labelIndex = lazy(() => labelEmbedding && new VectorIndex(labelEmbedding.vectors, labelEmbedding.graph));
  }

  /** A segment that was written after learning gets its features here, once. */
  segmentsOf(collection: Collection, store: FeatureStore): OpenSegment[] {
    const { id, model, vocabulary } = this;
    let hasGrown = false;
    const entries = collection.searcher.leaves.map((leaf): [string, OpenSegment] => {
      const key = segmentKey(collection, leaf);
      const open = this.#segments.get(key);
      if (open) return [key, open];
      const stored = store.segment(id, key);
      if (stored) return [key, { ...decode<SegmentFeatures>(stored), postings: new Map() }];
      const fields = vocabulary.extract(wordReader(collection, leaf, vocabulary.lexicon));
      const features = { fields, embedding: embedDocuments(model, fields, leaf.maxDoc) };
      store.addSegment(id, key, encode(features, model.compression));
      hasGrown = true;
      return [key, { ...features, postings: new Map() }];
    });
    this.#segments = new Map(entries);
    if (hasGrown) store.keepSegments(id, [...this.#segments.keys()]);
    return [...this.#segments.values()];
  }
}

/** The labels and embeddings of one snapshot's documents. */
export class Features {
  readonly vocabulary: Vocabulary;
  readonly model: Model;

  constructor(
    private readonly collection: Collection,
    readonly open: OpenModel,
    private readonly segments: readonly OpenSegment[],
  ) {
    ({ vocabulary: this.vocabulary, model: this.model } = open);
  }

  /** How often a document has each of its labels. */
  labelsOf(doc: number, fields: readonly string[]): Map<number, number> {
    const { index, base } = this.collection.searcher.leafOf(doc);
    const counts = new Map<number, number>();
    for (const rows of pick(this.segments[index].fields, fields)) countsOf(rowOf(rows, doc - base), counts);
    return counts;
  }

  /** How often each live document has a label. */
  documentsWith(label: string, fields: readonly string[]): Map<number, number> {
    const { collection, vocabulary } = this;
    const id = vocabulary.idOf(label);
    const counts = new Map<number, number>();
    if (id === undefined) return counts;
    for (const { index, base } of collection.searcher.leaves) {
      const segment = this.segments[index];
      for (const [field, rows] of segment.fields) {
        if (!fields.includes(field)) continue;
        const postings = segment.postings.get(field) ?? invert(rows, vocabulary.labels.length);
        segment.postings.set(field, postings);
        countsOf(
          rowOf(postings, id)
            .map((doc) => base + doc)
            .filter((doc) => collection.isLive(doc)),
          counts,
        );
      }
    }
    return counts;
  }

  /** Whether a kind of embedding has been learned. If it has not and `isRequired`, that is an error. */
  has(kind: 'label' | 'document', isRequired: boolean): boolean {
    const isThere = this.model[`${kind}Embedding`] !== undefined;
    if (isThere || !isRequired) return isThere;
    return fail(
      kind === 'label' ? 'E080' : 'E090',
      `There are no ${kind} embeddings. Enable them, and run: sundog learn -c ${this.collection.name}`,
    );
  }

  get labelVectors(): Vectors {
    return this.model.labelEmbedding?.vectors ?? { dimension: 1, values: new Float32Array() };
  }

  /** Refuses a vector of a request that cannot be compared with the embeddings. */
  checked(vector: Float32Array): Float32Array {
    const { dimension } = this.labelVectors;
    return vector.length === dimension
      ? vector
      : refuse(`The vector has ${vector.length} numbers, but the embeddings have ${dimension}.`);
  }

  labelVector(label: string): Float32Array | undefined {
    const id = this.vocabulary.idOf(label);
    return id === undefined ? undefined : vectorAt(this.labelVectors, id);
  }

  documentVector(doc: number): Float32Array | undefined {
    const { index, base } = this.collection.searcher.leafOf(doc);
    const { embedding } = this.segments[index];
    return embedding && vectorAt(embedding.vectors, doc - base);
  }

  nearestLabels(
    vector: Float32Array,
    limit: number,
    accepts: (label: string) => boolean,
  ): { label: string; weight: number }[] {
    const { labels } = this.vocabulary;
    const found = this.open.labelIndex()?.nearest(this.checked(vector), limit, (id) => accepts(labels[id])) ?? [];
    return found.map(({ node, closeness }) => ({ label: labels[node], weight: closeness }));
  }

  nearestDocuments(vector: Float32Array, limit: number, accepts: (doc: number) => boolean): Neighbour[] {
    const found = this.collection.searcher.leaves.flatMap(({ index, base }) => {
      const segment = this.segments[index];
      segment.index ??= segment.embedding && new VectorIndex(segment.embedding.vectors, segment.embedding.graph);
      const own = segment.index?.nearest(this.checked(vector), limit, (doc) => accepts(base + doc)) ?? [];
      return own.map(({ node, closeness }) => ({ node: base + node, closeness }));
    });
    return found.sort((a, b) => b.closeness - a.closeness).slice(0, limit);
  }
}
