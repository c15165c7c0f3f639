// Bisecting k-means (Steinbach, Karypis and Kumar, 2000): splits the loosest cluster until there are enough.
import { kMeans } from '../k-means.ts';
import { range } from '../sorted-sets.ts';
import { dot, normalize, type SparseVector, sumOf, type TermVectors } from '../term-vectors.ts';
import {
  type Algorithm,
  COMMON_SETTINGS,
  defineAlgorithm,
  type Input,
  prepareInput,
  sortClusters,
} from './algorithm.ts';
import { flag, group, integer, type ValueOf } from './settings.ts';
import { buildMatrix, findTopics, MATRIX_BUILDER, MATRIX_REDUCER } from './term-matrix.ts';

const SETTINGS = group({
  ...COMMON_SETTINGS,
  clusterCount: integer(25, 2),
  maxIterations: integer(15, 1),
  partitionCount: integer(2, 2, 10),
  labelCount: integer(3, 1, 10),
  useDimensionalityReduction: flag(true),
  preprocessing: group({ wordDfThreshold: integer(1, 1, 100) }, 'BasicPreprocessingPipeline'),
  matrixBuilder: MATRIX_BUILDER,
  matrixReducer: MATRIX_REDUCER,
});
type Settings = ValueOf<typeof SETTINGS>;

const MOST_REDUCED_DIMENSIONS = 100;

function project(vectors: readonly SparseVector[], topics: readonly Float64Array[]): SparseVector[] {
  const indices = range(topics.length);
  return vectors.map((vector) => {
    const values = topics.map((topic) => dot(vector, topic));
    normalize(values);
    return { indices, values };
  });
}

function bisect(vectors: readonly SparseVector[], all: number[], dimensions: number, settings: Settings): number[][] {
  const measure = (members: number[]): { members: number[]; scatter: number } => {
    const squares = sumOf(vectors, members, dimensions).reduce((sum, value) => sum + value * value, 0);
    return { members, scatter: members.length - Math.sqrt(squares) };
  };
  const open = [measure(all)];
  const settled: number[][] = [];
  while (open.length + settled.length < settings.clusterCount) {
    const room = settings.clusterCount - open.length - settled.length + 1;
    const loosest = open.sort((a, b) => a.scatter - b.scatter).pop();
    if (!loosest) break;
    const options = { dimensions, count: Math.min(settings.partitionCount, room), iterations: settings.maxIterations };
    // Splitting a smaller group would leave single documents, which are no clusters.
    const parts = loosest.members.length < 2 * options.count ? [] : kMeans(vectors, loosest.members, options);
    if (parts.length < 2) settled.push(loosest.members);
    else open.push(...parts.map(measure));
  }
  return [...settled, ...open.map(({ members }) => members)];
}

function heaviestWords({ corpus, labelOf }: Input, matrix: TermVectors, members: number[], count: number): string[] {
  const weights = sumOf(matrix.vectors, members, matrix.terms.length);
  const ranked = [...weights.keys()].filter((index) => weights[index] > 0).sort((a, b) => weights[b] - weights[a]);
  const labels: string[] = [];
  for (const dimension of ranked) {
    const term = matrix.terms[dimension];
    const label = labelOf({ terms: [term], positions: corpus.terms[term].positions });
    if (label !== undefined && labels.push(label) === count) break;
  }
  return labels;
}

export const bisectingKMeans: Algorithm = defineAlgorithm(SETTINGS, (documents, language, settings) => {
  const input = prepareInput(documents, language, settings);
  const matrix = buildMatrix(input.corpus, settings.matrixBuilder, settings.preprocessing.wordDfThreshold);
  const all = range(documents.length).filter((document) => matrix.vectors[document].indices.length > 0);
  const topics = settings.useDimensionalityReduction
    ? findTopics(matrix, settings.matrixReducer, Math.min(settings.clusterCount, MOST_REDUCED_DIMENSIONS))
    : undefined;
  const vectors = topics ? project(matrix.vectors, topics) : matrix.vectors;
  const clusters = bisect(vectors, all, (topics ?? matrix.terms).length, settings)
    .filter((members) => members.length > 1)
    .map((members) => {
      const labels = heaviestWords(input, matrix, members, settings.labelCount);
      return { labels, documents: members, clusters: [], score: members.length };
    })
    .filter(({ labels }) => labels.length > 0);
  return sortClusters(clusters, 0);
});
