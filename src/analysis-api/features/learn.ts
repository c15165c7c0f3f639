import { randomUUID } from 'node:crypto';
import { availableParallelism } from 'node:os';
import { seededRandom } from '../../base/random.ts';
import { learnLabelVectors } from '../../mining/embeddings/label-vectors.ts';
import { VectorIndex } from '../../mining/embeddings/vector-index.ts';
import { Lexicon } from '../../mining/features/lexicon.ts';
import { type Embedding, encode, featuresFile, type Model } from '../../mining/features/model.ts';
import { frequencies, type Rows } from '../../mining/features/rows.ts';
import { findStopLabels } from '../../mining/features/stop-labels.ts';
import { Vocabulary } from '../../mining/features/vocabulary.ts';
import { languageNamed } from '../../mining/languages.ts';
import { plainWord } from '../../mining/words.ts';
import { FeatureStore } from '../../storage/feature-store.ts';
import type { Collection } from '../collection.ts';
import type { Indexer } from '../descriptor.ts';
import { refuse } from '../log.ts';
import type { Task } from '../tasks.ts';
import { learnExtractor } from './extractors.ts';
import { featureFieldNames } from './field-names.ts';
import { embedDocuments, joinRows, pick, segmentKey, wordReader } from './segment-features.ts';

export interface LearningSummary {
  readonly documents: number;
  readonly language: string;
  readonly featureFields: readonly string[];
  readonly labels: number;
  readonly stopLabels: number;
  readonly labelEmbeddings: boolean;
  readonly documentEmbeddings: boolean;
}

/** The labels that some feature fields, or else all, give to each document of the sample. */
type SampleLabels = (fields?: readonly string[]) => Rows;

/** For each value of these fields, the places in `docs` of the documents that have it. The largest come first. */
function categoriesOf(collection: Collection, docs: Int32Array, fields: readonly string[]): number[][] {
  const categories = fields.flatMap((field) => {
    const byValue = new Map<string, number[]>();
    docs.forEach((doc, place) => {
      for (const value of new Set(collection.values(doc, field))) {
        if (!byValue.has(value)) byValue.set(value, []);
        byValue.get(value)?.push(place);
      }
    });
    return [...byValue.values()];
  });
  return categories.sort((a, b) => b.length - a.length);
}

function stopLabelsOf(
  collection: Collection,
  sample: Int32Array,
  { labels, lexicon }: Vocabulary,
  labelsOf: SampleLabels,
): number[] {
  const options = collection.descriptor.indexer.stopLabelExtractor;
  const parts = {
    categories: categoriesOf(collection, sample, options.categoryFields),
    slicing: labelsOf(options.featureFields),
  };
  const common = [...labels.keys()].filter((label) => lexicon.language.isCommonWord(plainWord(labels[label])));
  return [...new Set([...common, ...findStopLabels(labelsOf(), labels.length, parts, options)])];
}

async function embedLabels(
  indexer: Indexer,
  labelsOf: SampleLabels,
  idf: Float32Array,
  task: Task,
): Promise<Embedding | undefined> {
  const { enabled, input, model, index } = indexer.embedding.labels;
  if (!enabled) return void task.skip('disabled');
  task.start();
  const all = labelsOf(input.fields);
  const starts = all.starts.subarray(0, (input.maxDocs ?? Infinity) + 1);
  const documents = { starts, values: all.values.subarray(0, starts[starts.length - 1]) };
  const options = {
    ...input,
    ...model,
    timeoutMs: model.timeout,
    threads: Math.min(indexer.threads, availableParallelism()),
  };
  const vectors = await learnLabelVectors(documents, idf, options, task.advance);
  const graph = new VectorIndex(vectors).link(index.maxNeighborsPerNode);
  task.finish();
  return { vectors, graph };
}

/** Learns a snapshot's labels and embeddings. Until they are all saved, analyses use the earlier ones. */
export async function learn(collection: Collection, root: Task): Promise<LearningSummary> {
  const { searcher, descriptor } = collection;
  const { indexer } = descriptor;
  const { documents } = indexer.embedding;
  const [discovering, indexing, stopping, labelling, embedding, saving] = [
    'Discovering labels',
    'Indexing features',
    'Finding stop labels',
    'Learning label embeddings',
    'Learning document embeddings',
    'Saving',
  ].map((name) => root.add(name));
  const random = seededRandom(searcher.numDocs);
  const sample = searcher
    .allDocs()
    .toArray()
    .filter(() => random() < indexer.samplingRatio);
  if (sample.length === 0) refuse(`The core ${collection.name} has no documents to learn from. Add some and commit.`);

  const language = collection.languageName();
  const lexicon = new Lexicon(languageNamed(language));
  const words = searcher.leaves.map((leaf) => wordReader(collection, leaf, lexicon));
  const sampleWords = (fields: readonly string[]): Rows =>
    joinRows(collection, sample, ({ index, base }) => {
      discovering.advance(base / searcher.maxDoc);
      return fields.map(words[index]);
    });
  const extractors = discovering.run(() =>
    [...indexer.features].map((entry) => learnExtractor(entry, collection, lexicon, sampleWords)),
  );
  const vocabulary = new Vocabulary(lexicon, extractors);
  const documentFields = featureFieldNames(vocabulary, documents.input.fields);
  const fields = indexing.run((task) => task.map(words.splice(0), (wordsOf) => vocabulary.extract(wordsOf)));
  const labelsOf: SampleLabels = (names) =>
    joinRows(collection, sample, ({ index }) => pick(fields[index], featureFieldNames(vocabulary, names)));

  const { df } = frequencies(labelsOf(), vocabulary.labels.length);
  const idf = Float32Array.from(df, (count) => Math.log((sample.length + 1) / (count + 0.5)));
  const stopLabels = stopping.run(() => stopLabelsOf(collection, sample, vocabulary, labelsOf));
  const labelEmbedding = await embedLabels(indexer, labelsOf, idf, labelling);
  const documentEmbedding =
    labelEmbedding && documents.enabled
      ? { fields: documentFields, degree: documents.index.maxNeighborsPerNode }
      : undefined;
  const model: Model = {
    language,
    extractors,
    stopLabels,
    idf,
    labelEmbedding,
    documentEmbedding,
    compression: indexer.indexCompression,
  };
  const segments = embedding.run((task) =>
    task.map(searcher.leaves, (leaf) => {
      const features = {
        fields: fields[leaf.index],
        embedding: embedDocuments(model, fields[leaf.index], leaf.maxDoc),
      };
      return [segmentKey(collection, leaf), encode(features, model.compression)] as const;
    }),
  );
  if (!documentEmbedding) embedding.skip('disabled');

  const store = new FeatureStore(featuresFile(collection.definition.dataDir));
  try {
    saving.run(() => store.replace(randomUUID(), encode(model, model.compression), segments));
  } finally {
    store.close();
  }
  return {
    documents: searcher.numDocs,
    language,
    featureFields: featureFieldNames(vocabulary),
    labels: vocabulary.labels.length,
    stopLabels: stopLabels.length,
    labelEmbeddings: labelEmbedding !== undefined,
    documentEmbeddings: documentEmbedding !== undefined,
  };
}
