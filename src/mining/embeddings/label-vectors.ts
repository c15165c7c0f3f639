// Frequent labels get their vectors from word2vec. Rare ones get the sum of the vectors around them.
import { seededRandom } from '../../base/random.ts';
import { createLearningSpace, kernelsOf, type LearningSpace, vectorIn } from '../../base/simd/learning-space.ts';
import { WorkerThread } from '../../base/worker-channel.ts';
import { buildRows, countsOf, frequencies, rowCount, rowOf, type Rows } from '../features/rows.ts';
import { normalize } from '../term-vectors.ts';
import type { EmbeddingWorker } from './embedding.worker.ts';
import { blend, createVectors, type Vectors } from './vectors.ts';
import { train, type Training } from './word2vec.ts';

export interface EmbeddingOptions {
  readonly model: 'CBOW' | 'SKIP_GRAM' | 'COMPOSITE';
  readonly vectorSize: number;
  readonly contextSize: number;
  readonly contextSizeSampling: boolean;
  readonly frequencySampling: number;
  readonly negativeSamples: number;
  readonly minIterations: number;
  readonly maxIterations: number;
  readonly minUsableVectorsPercent: number;
  readonly maxLabelsForDirectLearning: number;
  /** Without these two, the size of the collection decides. */
  readonly minLabelTfForDirectLearning?: number;
  readonly minLabelTfForEstimatedLearning?: number;
  readonly timeoutMs: number;
  readonly threads: number;
}

const NOISE_SIZE = 1 << 18;
const NOISE_EXPONENT = 0.75;
/** The composite model leaves labels that occur this often to CBOW. */
const CBOW_TF = 1000;
/** A vector counts as usable after this many of its label's occurrences have been learned from. */
const USABLE_OCCURRENCES = 200;
const OCCURRENCES_PER_THREAD = 100_000;
/** A label is learned directly if it is one in this many occurrences, within the bounds below. */
const DIRECT_RARITY = 100_000;
const [LEAST_DIRECT_TF, MOST_DIRECT_TF, DIRECT_TO_ESTIMATED] = [3, 200, 5];
/** Sampling never thins out a label to fewer occurrences than about this, or a small collection would vanish. */
const LEAST_SAMPLED_TF = 50;

function shared(values: Int32Array): Int32Array {
  const copy = new Int32Array(new SharedArrayBuffer(values.byteLength));
  copy.set(values);
  return copy;
}

function noiseTable(counts: readonly number[]): Int32Array {
  const weights = counts.map((count) => count ** NOISE_EXPONENT);
  const step = weights.reduce((sum, weight) => sum + weight) / NOISE_SIZE;
  let [word, reached] = [0, weights[0]];
  return Int32Array.from({ length: NOISE_SIZE }, (_, i) => {
    while (i * step > reached && word + 1 < weights.length) reached += weights[++word];
    return word;
  });
}

function planTraining(documents: Rows, counts: readonly number[], options: EmbeddingOptions): Training {
  const total = documents.values.length;
  const threshold = Math.max(options.frequencySampling * total, LEAST_SAMPLED_TF);
  const keepChances = Float32Array.from(counts, (count) =>
    options.frequencySampling === 0 ? 1 : Math.min(1, Math.sqrt(threshold / count) + threshold / count),
  );
  const weakest = Math.max(0, Math.ceil((counts.length * options.minUsableVectorsPercent) / 100) - 1);
  const needed = USABLE_OCCURRENCES / (counts[weakest] * keepChances[weakest]);
  const threads = Math.min(options.threads, Math.ceil(total / OCCURRENCES_PER_THREAD));
  const space = createLearningSpace(options.vectorSize, 2 * (counts.length + threads));
  const random = seededRandom(counts.length);
  for (const word of counts.keys()) {
    const vector = vectorIn(space, word);
    for (let i = 0; i < vector.length; i++) vector[i] = (random() - 0.5) / vector.length;
  }
  const cbowTf = { CBOW: 0, SKIP_GRAM: Infinity, COMPOSITE: CBOW_TF }[options.model];
  return {
    ...options,
    space,
    documents: { starts: shared(documents.starts), values: shared(documents.values) },
    keepChances,
    noise: noiseTable(counts),
    cbowWords: counts.filter((count) => count >= cbowTf).length,
    iterations: Math.max(options.minIterations, Math.min(options.maxIterations, needed)),
    threads,
    stopAt: Date.now() + options.timeoutMs,
  };
}

async function trainInThreads(training: Training, report: (share: number) => void): Promise<void> {
  const others = Array.from({ length: training.threads - 1 }, () => new WorkerThread<EmbeddingWorker>('embedding'));
  try {
    await Promise.all([
      ...others.map((thread, i) => thread.call('train', training, i + 1)),
      Promise.resolve().then(() => train(training, 0, report)),
    ]);
  } finally {
    await Promise.all(others.map((thread) => thread.stop()));
  }
}

/** Each word's input and output vectors together, without the direction that all words share. */
function finishedVectors(space: LearningSpace, count: number): Float32Array[] {
  const { add } = kernelsOf(space);
  const { stride } = space;
  const mean = 2 * count;
  vectorIn(space, mean).fill(0);
  for (let word = 0; word < count; word++) {
    add(word * stride, (count + word) * stride, 1);
    add(mean * stride, word * stride, 1 / count);
  }
  return Array.from({ length: count }, (_, word) => {
    add(word * stride, mean * stride, -1);
    const vector = vectorIn(space, word);
    normalize(vector);
    return vector;
  });
}

/** Gives vectors to the labels that `isRare` names, from the labels around them that are not. */
function estimate(
  vectors: Vectors,
  documents: Rows,
  isRare: readonly boolean[],
  idf: Float32Array,
  reach: number,
): void {
  const { dimension, values } = vectors;
  const space = createLearningSpace(dimension, isRare.length);
  const { add } = kernelsOf(space);
  for (const label of isRare.keys())
    vectorIn(space, label).set(values.subarray(label * dimension, (label + 1) * dimension));
  for (let row = 0; row < rowCount(documents); row++) {
    const labels = rowOf(documents, row);
    for (let at = 0; at < labels.length; at++) {
      if (!isRare[labels[at]]) continue;
      for (let i = Math.max(0, at - reach); i <= at + reach && i < labels.length; i++)
        if (!isRare[labels[i]]) add(labels[at] * space.stride, labels[i] * space.stride, idf[labels[i]]);
    }
  }
  for (const label of isRare.keys()) {
    const vector = vectorIn(space, label);
    normalize(vector);
    values.set(vector, label * dimension);
  }
}

/** `documents` hold labels in the order of the text, and `idf` has an entry for each label. */
export async function learnLabelVectors(
  documents: Rows,
  idf: Float32Array,
  options: EmbeddingOptions,
  report: (share: number) => void,
): Promise<Vectors> {
  const { tf } = frequencies(documents, idf.length);
  const directTf =
    options.minLabelTfForDirectLearning ??
    Math.min(MOST_DIRECT_TF, Math.max(LEAST_DIRECT_TF, documents.values.length / DIRECT_RARITY));
  const estimatedTf = options.minLabelTfForEstimatedLearning ?? directTf / DIRECT_TO_ESTIMATED;
  const direct = [...tf.keys()]
    .filter((label) => tf[label] >= Math.max(1, directTf))
    .sort((a, b) => tf[b] - tf[a])
    .slice(0, options.maxLabelsForDirectLearning);
  const vectors = createVectors(options.vectorSize, idf.length);
  if (direct.length === 0) return vectors;

  const wordOf = new Int32Array(idf.length).fill(-1);
  direct.forEach((label, word) => (wordOf[label] = word));
  const words = buildRows(rowCount(documents), (row, into) => {
    for (const label of rowOf(documents, row)) if (wordOf[label] >= 0) into.push(wordOf[label]);
  });
  const training = planTraining(
    words,
    direct.map((label) => tf[label]),
    options,
  );
  await trainInThreads(training, report);
  finishedVectors(training.space, direct.length).forEach((vector, word) =>
    vectors.values.set(vector, direct[word] * vectors.dimension),
  );
  const isRare = Array.from(tf, (count, label) => wordOf[label] < 0 && count >= estimatedTf);
  estimate(vectors, documents, isRare, idf, options.contextSize);
  return vectors;
}

/** A document's vector, from those of its labels. */
export function documentVector(labelVectors: Vectors, idf: Float32Array, labels: Iterable<number>): Float32Array {
  const weights = countsOf(labels);
  for (const [label, count] of weights) weights.set(label, (1 + Math.log(count)) * idf[label]);
  return blend(labelVectors, weights);
}
