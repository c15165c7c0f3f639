// Suffix Tree Clustering (Zamir and Etzioni, 1998): every shared phrase is a base cluster, and those that overlap merge.
import { type Corpus, isTopical } from '../corpus.ts';
import { findPhrases, type Phrase } from '../phrases.ts';
import { connectedGroups, intersectionSize, union } from '../sorted-sets.ts';
import { termStrength } from '../term-vectors.ts';
import {
  type Algorithm,
  COMMON_SETTINGS,
  defineAlgorithm,
  type Input,
  prepareInput,
  sortClusters,
} from './algorithm.ts';
import { flag, group, integer, number, type ValueOf } from './settings.ts';

const SETTINGS = group({
  ...COMMON_SETTINGS,
  maxClusters: integer(15, 1),
  maxBaseClusters: integer(300, 2),
  minBaseClusterScore: number(2, 0, 10),
  minBaseClusterSize: integer(2, 2, 20),
  mergeThreshold: number(0.6, 0, 1),
  mergeStemEquivalentBaseClusters: flag(true),
  maxPhraseOverlap: number(0.6, 0, 1),
  mostGeneralPhraseCoverage: number(0.5, 0, 1),
  maxWordsPerLabel: integer(4, 1),
  maxPhrasesPerLabel: integer(3, 1),
  optimalPhraseLength: integer(3, 1),
  optimalPhraseLengthDev: number(2, 0.5),
  singleTermBoost: number(0.5, 0),
  documentCountBoost: number(1, 0),
  scoreWeight: number(0, 0, 1),
  ignoreWordIfInHigherDocsPercent: number(0.9, 0, 1),
  preprocessing: group({ wordDfThreshold: integer(1, 1, 100) }, 'BasicPreprocessingPipeline'),
});
type Settings = ValueOf<typeof SETTINGS>;

interface BaseCluster extends Phrase {
  readonly label: string;
  readonly score: number;
}

interface MergedCluster {
  readonly parts: readonly BaseCluster[];
  readonly documents: readonly number[];
  readonly score: number;
}

// Bounds on the work, whatever the parameters say.
const MOST_WORDS = 16;
const MOST_BASE_CLUSTERS = 2000;

function baseScore(corpus: Corpus, phrase: Phrase, settings: Settings): number {
  const terms = phrase.terms.map((term) => corpus.terms[term]);
  const mostDocuments = settings.ignoreWordIfInHigherDocsPercent * corpus.documentCount;
  const words = terms.filter((term) => isTopical(term) && term.documents.length <= mostDocuments);
  if (words.length === 0 || terms[0].kind === 'number' || phrase.incompleteness === 1) return 0;
  // A word of the query makes no cluster, but does make a phrase more telling.
  const { length } = terms.filter((term) => term.kind !== 'stop');
  const deviations = (length - settings.optimalPhraseLength) / settings.optimalPhraseLengthDev;
  const isBoosted = length === 1 && settings.singleTermBoost > 0;
  const lengthScore = isBoosted ? settings.singleTermBoost : Math.exp(-(deviations ** 2) / 2);
  return lengthScore * Math.max(...words.map(termStrength)) * phrase.documents.length * settings.documentCountBoost;
}

function findBaseClusters({ corpus, labelOf }: Input, settings: Settings): BaseCluster[] {
  const minDocuments = Math.max(settings.minBaseClusterSize, settings.preprocessing.wordDfThreshold);
  const ranked = findPhrases(corpus, { maxWords: Math.min(settings.maxWordsPerLabel, MOST_WORDS), minDocuments })
    .map((phrase) => ({ phrase, score: baseScore(corpus, phrase, settings) }))
    .filter(({ score }) => score > 0 && score >= settings.minBaseClusterScore)
    .sort((a, b) => b.score - a.score);
  const bases: BaseCluster[] = [];
  for (const { phrase, score } of ranked) {
    if (bases.length === Math.min(settings.maxBaseClusters, MOST_BASE_CLUSTERS)) break;
    const label = labelOf(phrase);
    if (label !== undefined) bases.push({ ...phrase, label, score });
  }
  return bases;
}

/** The best phrases, without those that repeat a chosen one's words or generalise it for few more documents. */
function chooseLabels(bases: readonly BaseCluster[], size: number, settings: Settings): string[] {
  const sharedWords = (a: Phrase, b: Phrase): number => a.terms.filter((term) => b.terms.includes(term)).length;
  const isTooGeneral = (base: Phrase): boolean =>
    bases.some(
      (longer) =>
        longer.terms.length > base.terms.length &&
        sharedWords(base, longer) === base.terms.length &&
        (base.documents.length - longer.documents.length) / size < settings.mostGeneralPhraseCoverage,
    );
  const chosen: BaseCluster[] = [];
  for (const base of bases) {
    if (chosen.length === settings.maxPhrasesPerLabel) break;
    const repeats = chosen.some((other) => sharedWords(base, other) / base.terms.length > settings.maxPhraseOverlap);
    if (!repeats && !isTooGeneral(base)) chosen.push(base);
  }
  return chosen.map((base) => base.label);
}

/** The best clusters, each marked down for the documents that those before it have. */
function selectClusters(clusters: readonly MergedCluster[], count: number): MergedCluster[] {
  const left = new Set(clusters);
  const covered = new Set<number>();
  const chosen: MergedCluster[] = [];
  while (left.size > 0 && chosen.length < count) {
    let [best] = left;
    let most = 0;
    for (const cluster of left) {
      if (cluster.score <= most) continue;
      const fresh = cluster.documents.filter((document) => !covered.has(document)).length;
      const value = cluster.score * Math.sqrt((fresh + 1) / (cluster.documents.length + 1));
      if (value > most) [best, most] = [cluster, value];
    }
    chosen.push(best);
    left.delete(best);
    for (const document of best.documents) covered.add(document);
  }
  return chosen;
}

export const stc: Algorithm = defineAlgorithm(SETTINGS, (documents, language, settings) => {
  const stemmed = settings.mergeStemEquivalentBaseClusters ? language : { ...language, stem: (word: string) => word };
  const bases = findBaseClusters(prepareInput(documents, stemmed, settings), settings);
  const overlap = ({ documents: a }: Phrase, { documents: b }: Phrase): boolean => {
    const needed = settings.mergeThreshold * Math.max(a.length, b.length);
    return Math.min(a.length, b.length) > needed && intersectionSize(a, b) > needed;
  };
  const merged = connectedGroups(bases, overlap).map((parts) => ({
    parts: parts.sort((a, b) => b.score - a.score),
    documents: union(parts.map((base) => base.documents)),
    score: parts.reduce((sum, base) => sum + base.score, 0),
  }));
  const clusters = selectClusters(merged, settings.maxClusters).map(({ parts, documents: members, score }) => ({
    labels: chooseLabels(parts, members.length, settings),
    documents: members,
    clusters: [],
    score,
  }));
  return sortClusters(clusters, settings.scoreWeight);
});
