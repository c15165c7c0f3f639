// Lingo (Osiński, Stefanowski and Weiss, 2004): finds topics, names each with a phrase, then gathers its documents.
import type { Corpus } from '../corpus.ts';
import { findPhrases, GENITIVE, type Phrase, phraseLabel } from '../phrases.ts';
import { connectedGroups, intersection, intersectionSize, union } from '../sorted-sets.ts';
import { dot, indexOfLargest, normalize, type SparseVector, termStrength } from '../term-vectors.ts';
import {
  type Algorithm,
  COMMON_SETTINGS,
  defineAlgorithm,
  type Input,
  prepareInput,
  sortClusters,
} from './algorithm.ts';
import { choice, flag, group, integer, number, type ValueOf } from './settings.ts';
import { buildMatrix, findTopics, MATRIX_BUILDER, MATRIX_REDUCER } from './term-matrix.ts';

const enabled = flag(true);
const SETTINGS = group({
  ...COMMON_SETTINGS,
  desiredClusterCount: integer(30, 2, 100),
  scoreWeight: number(0, 0, 1),
  clusterBuilder: group(
    {
      clusterMergingThreshold: number(0.7, 0, 1),
      phraseLabelBoost: number(1.5, 0, 10),
      phraseLengthPenaltyStart: integer(8, 2, 8),
      phraseLengthPenaltyStop: integer(8, 2, 8),
      labelAssigner: group({ '@type': choice(['UniqueLabelAssigner', 'SimpleLabelAssigner']) }),
    },
    'ClusterBuilder',
  ),
  preprocessing: group(
    {
      wordDfThreshold: integer(1, 1, 100),
      phraseDfThreshold: integer(1, 1, 100),
      documentAssigner: group(
        { exactPhraseAssignment: flag(false), minClusterSize: integer(2, 1, 100) },
        'DocumentAssigner',
      ),
      labelFilters: group(
        {
          completeLabelFilter: group({ enabled, labelOverrideThreshold: number(0.65, 0, 1) }, 'CompleteLabelFilter'),
          minLengthLabelFilter: group({ enabled, minLength: integer(3, 0) }, 'MinLengthLabelFilter'),
          genitiveLabelFilter: group({ enabled }, 'GenitiveLabelFilter'),
          numericLabelFilter: group({ enabled }, 'NumericLabelFilter'),
          queryLabelFilter: group({ enabled }, 'QueryLabelFilter'),
          stopLabelFilter: group({ enabled }, 'StopLabelFilter'),
          stopWordLabelFilter: group({ enabled }, 'StopWordLabelFilter'),
        },
        'LabelFilterProcessor',
      ),
    },
    'CompletePreprocessingPipeline',
  ),
  matrixBuilder: MATRIX_BUILDER,
  matrixReducer: MATRIX_REDUCER,
});
type Settings = ValueOf<typeof SETTINGS>;

interface Candidate {
  readonly phrase: Phrase;
  readonly vector: SparseVector;
}

interface Topic {
  readonly label: string;
  readonly documents: readonly number[];
  readonly score: number;
}

const MAX_WORDS = 8;
/** A topic goes unnamed when this many of its best phrases are taken or banned. */
const MOST_LABEL_TRIES = 100;
/** One such character is a syllable or a whole word. */
const DENSE_SCRIPT = /[\p{sc=Han}\p{sc=Hangul}]/gu;

function lengthBoost(words: number, builder: Settings['clusterBuilder']): number {
  if (words === 1) return 1;
  const { phraseLengthPenaltyStart: start, phraseLengthPenaltyStop: stop } = builder;
  const penalty = words < start ? 0 : (words - start + 1) / (Math.max(start, stop) - start + 1);
  return builder.phraseLabelBoost * (1 - penalty);
}

function findCandidates(corpus: Corpus, matrixTerms: readonly number[], settings: Settings): Candidate[] {
  const { labelFilters: filters, phraseDfThreshold } = settings.preprocessing;
  const { completeLabelFilter: complete } = filters;
  const dimensionOf = new Map(matrixTerms.map((term, dimension) => [term, dimension]));
  const keepStopEdges = !filters.stopWordLabelFilter.enabled;
  const isAllowed = ({ terms, documents, incompleteness }: Phrase): boolean =>
    (terms.length === 1 || documents.length >= phraseDfThreshold) &&
    !(complete.enabled && incompleteness > complete.labelOverrideThreshold) &&
    !(filters.numericLabelFilter.enabled && corpus.terms[terms[0]].kind === 'number');
  return findPhrases(corpus, { maxWords: MAX_WORDS, minDocuments: 2, keepStopEdges })
    .filter(isAllowed)
    .flatMap((phrase) => {
      const indices = [...new Set(phrase.terms)].flatMap((term) => dimensionOf.get(term) ?? []);
      const values = indices.map((dimension) => termStrength(corpus.terms[matrixTerms[dimension]]));
      normalize(values);
      // Of phrases that fit a topic alike, the one that more documents have names it better.
      const boost = lengthBoost(phrase.terms.length, settings.clusterBuilder) * Math.sqrt(phrase.documents.length);
      // A chance pairing of frequent words is no name.
      const rarest = Math.min(...phrase.terms.map((term) => corpus.terms[term].documents.length));
      const scale = (boost * phrase.documents.length) / rarest;
      return indices.length > 0 ? [{ phrase, vector: { indices, values: values.map((value) => value * scale) } }] : [];
    });
}

function topicNamedBy(
  { corpus, labelOf }: Input,
  phrase: Phrase,
  score: number,
  settings: Settings,
): Topic | undefined {
  const { labelFilters: filters, documentAssigner } = settings.preprocessing;
  const label = filters.stopLabelFilter.enabled ? labelOf(phrase) : phraseLabel(corpus, phrase);
  if (label === undefined || (filters.genitiveLabelFilter.enabled && GENITIVE.test(label))) return undefined;
  const { enabled: checksLength, minLength } = filters.minLengthLabelFilter;
  if (checksLength && label.replace(DENSE_SCRIPT, '..').length < minLength) return undefined;
  const words = phrase.terms.map((term) => corpus.terms[term]).filter((term) => term.kind !== 'stop');
  const documents = documentAssigner.exactPhraseAssignment
    ? phrase.documents
    : words.map((term) => term.documents).reduce(intersection);
  return documents.length < documentAssigner.minClusterSize ? undefined : { label, documents, score };
}

export const lingo: Algorithm = defineAlgorithm(SETTINGS, (documents, language, settings) => {
  const { clusterBuilder, preprocessing } = settings;
  const queryHint = preprocessing.labelFilters.queryLabelFilter.enabled ? settings.queryHint : '';
  const input = prepareInput(documents, language, { ...settings, queryHint });
  const matrix = buildMatrix(input.corpus, settings.matrixBuilder, preprocessing.wordDfThreshold);
  const candidates = findCandidates(input.corpus, matrix.terms, settings);
  const isUnique = clusterBuilder.labelAssigner['@type'] === 'UniqueLabelAssigner';

  const fits = new Float64Array(candidates.length);
  const topics = new Map<Phrase, Topic>();
  for (const weights of findTopics(matrix, settings.matrixReducer, settings.desiredClusterCount)) {
    for (let index = 0; index < fits.length; index++) fits[index] = Math.abs(dot(candidates[index].vector, weights));
    for (let tries = 0; tries < MOST_LABEL_TRIES; tries++) {
      const index = indexOfLargest(fits);
      const fit = fits[index];
      if (!(fit > 0)) break;
      fits[index] = 0;
      const { phrase } = candidates[index];
      if (isUnique && topics.has(phrase)) continue;
      const topic = topicNamedBy(input, phrase, fit, settings);
      if (!topic) continue;
      topics.set(phrase, topic);
      break;
    }
  }

  const overlap = ({ documents: a }: Topic, { documents: b }: Topic): boolean =>
    intersectionSize(a, b) >= clusterBuilder.clusterMergingThreshold * Math.max(a.length, b.length);
  const ranked = [...topics.values()].sort((a, b) => b.score - a.score);
  const clusters = connectedGroups(ranked, overlap).map((merged) => {
    const members = union(merged.map((topic) => topic.documents));
    return { labels: [merged[0].label], documents: members, clusters: [], score: merged[0].score * members.length };
  });
  return sortClusters(clusters, settings.scoreWeight);
});
