// Sundog's own algorithm: groups documents by all their words, names each group, and does the same inside it.
import { badRequest } from '../../base/errors.ts';
import type { Corpus } from '../corpus.ts';
import { compileDictionary } from '../dictionaries.ts';
import type { Language } from '../languages.ts';
import { findPhrases, type Phrase, phraseLabel } from '../phrases.ts';
import { range } from '../sorted-sets.ts';
import { topicGroups } from '../topic-groups.ts';
import { plainWord } from '../words.ts';
import {
  type Algorithm,
  type Cluster,
  COMMON_SETTINGS,
  defineAlgorithm,
  FILTER_LISTS,
  PATTERNS,
  prepareInput,
  sortClusters,
} from './algorithm.ts';
import { documentVectors } from './document-vectors.ts';
import { type Candidate, candidatesByGroup, chooseLabels, readability } from './group-labels.ts';
import { flag, group, integer, list, number, text, type ValueOf } from './settings.ts';

const SETTINGS = group({
  ...COMMON_SETTINGS,
  clusters: group({
    allowOneDocumentClusters: flag(false),
    combinedClusterScoreBalance: number(0.5, 0, 1),
    maxClusterSize: number(0.4, 0, 1),
  }),
  hierarchy: group({ maxHierarchyDepth: integer(2, 1, 5), minClusterSizeForSubclusters: integer(8, 3) }),
  labels: group({ maxLabels: integer(3, 1, 10), maxLabelWords: integer(5, 1, 8) }),
  dictionaries: group({
    ...FILTER_LISTS,
    labels: list(group({ ...PATTERNS, weight: number(0, 0) })),
    synonyms: list(group({ label: text(), phrases: list(text()) })),
    tags: list(group({ tag: text(), words: list(text()) })),
  }),
  // These two are accepted so that requests written for Lingo3G run unchanged.
  license: text(),
  incremental: group({ unknownWordHandlingStrategy: text() }),
});
type Settings = ValueOf<typeof SETTINGS>;

/** A subcluster with more of its parent than this would only repeat it. */
const MAX_SUBCLUSTER_SHARE = 0.8;

function synonymStems({ synonyms }: Settings['dictionaries'], language: Language): Map<string, string> {
  const stemOf = (word: string): string => {
    if (/\s/.test(word)) throw badRequest(`Synonyms must be single words, but one is "${word}".`);
    return language.stem(plainWord(word));
  };
  return new Map(synonyms.flatMap(({ phrases }) => phrases.map((word) => [stemOf(word), stemOf(phrases[0])] as const)));
}

function labelWeigher(corpus: Corpus, dictionaries: Settings['dictionaries']): (phrase: Phrase) => number {
  if (dictionaries.labels.length === 0) return () => 1;
  const tags = new Map(
    dictionaries.tags.map(({ tag, words }) => [tag, new Set(words.map((word) => word.toLowerCase()))]),
  );
  const rules = dictionaries.labels.map((entry) => ({
    weight: entry.weight,
    matches: compileDictionary([entry], { tags }),
  }));
  return (phrase) => {
    const label = phraseLabel(corpus, phrase);
    return rules.reduce((product, { weight, matches }) => (matches(label) ? product * weight : product), 1);
  };
}

function scaled(clusters: readonly Cluster[], top: number): Cluster[] {
  return clusters.map((cluster) => ({
    ...cluster,
    clusters: scaled(cluster.clusters, top),
    score: cluster.score / top,
  }));
}

export const hierarchical: Algorithm = defineAlgorithm(SETTINGS, (documents, language, settings) => {
  const { dictionaries, hierarchy } = settings;
  const { allowOneDocumentClusters, combinedClusterScoreBalance: balance, maxClusterSize } = settings.clusters;
  const { corpus, labelOf } = prepareInput(documents, language, settings, synonymStems(dictionaries, language));
  const vectors = documentVectors(corpus);
  const textOf = (phrase: Phrase): string | undefined => {
    const label = labelOf(phrase);
    const stem = language.stem(plainWord(label ?? ''));
    const set = dictionaries.synonyms.find(({ phrases }) =>
      phrases.some((word) => language.stem(plainWord(word)) === stem),
    );
    return set?.label || label;
  };
  const minSize = allowOneDocumentClusters ? 1 : 2;

  const split = (members: readonly number[], candidates: Candidate[], said: number[], depth: number): Cluster[] => {
    const maxSize = Math.floor(members.length * (depth === 1 ? maxClusterSize : MAX_SUBCLUSTER_SHARE));
    const groups = topicGroups(vectors, members, maxSize).filter(({ length }) => length >= minSize);
    const clusters = candidatesByGroup(candidates, groups, 2).flatMap((own, index): Cluster[] => {
      const size = groups[index].length;
      const labels = chooseLabels(own, { size, maxLabels: settings.labels.maxLabels, said, corpus, textOf });
      if (labels.length === 0) return [];
      const isSplit = depth < hierarchy.maxHierarchyDepth && size >= hierarchy.minClusterSizeForSubclusters;
      const parts = isSplit ? split(groups[index], own, [...said, ...labels[0].terms], depth + 1) : [];
      const score = labels[0].score ** (1 - balance) * size ** balance;
      return [{ labels: labels.map((label) => label.text), documents: groups[index], clusters: parts, score }];
    });
    return sortClusters(clusters, 1);
  };

  const weigh = labelWeigher(corpus, dictionaries);
  const candidates = findPhrases(corpus, { maxWords: settings.labels.maxLabelWords, minDocuments: minSize })
    .map((phrase) => ({
      phrase,
      quality: readability(corpus, phrase) * weigh(phrase),
      documents: phrase.documents,
      precision: 1,
    }))
    .filter(({ quality }) => quality > 0);
  const clusters = split(range(documents.length), candidates, [], 1);
  return scaled(clusters, clusters[0]?.score ?? 1);
});
