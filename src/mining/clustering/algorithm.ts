// What the clustering algorithms share.
import { buildCorpus, type Corpus, type CorpusOptions, type TextDocument } from '../corpus.ts';
import { compileDictionary } from '../dictionaries.ts';
import type { Language } from '../languages.ts';
import { type Phrase, phraseLabel, phraseText } from '../phrases.ts';
import { group, list, type Setting, text, type ValueOf } from './settings.ts';

export interface Cluster {
  readonly labels: readonly string[];
  /** Positions in the input, ascending. Those of the subclusters are among them. */
  readonly documents: readonly number[];
  readonly clusters: readonly Cluster[];
  readonly score: number;
}

export interface Algorithm {
  readonly settings: Setting<unknown>;
  /** Checks the parameters, and gives the function that clusters with them. */
  configure(parameters: unknown): (documents: readonly TextDocument[], language: Language) => Cluster[];
}

export function defineAlgorithm<T>(
  settings: Setting<T>,
  cluster: (documents: readonly TextDocument[], language: Language, settings: T) => Cluster[],
): Algorithm {
  return {
    settings,
    configure(parameters) {
      const values = settings.read(parameters, 'parameters');
      return (documents, language) => cluster(documents, language, values);
    },
  };
}

export const PATTERNS = { exact: list(text()), glob: list(text()), regexp: list(text()) };
const FILTERS = list(group(PATTERNS, 'DefaultDictionaryImpl'));
export const FILTER_LISTS = { wordFilters: FILTERS, labelFilters: FILTERS };
export const COMMON_SETTINGS = { queryHint: text(), dictionaries: group(FILTER_LISTS, 'EphemeralDictionaries') };

export interface Input {
  readonly corpus: Corpus;
  /** A phrase's label, or undefined when a dictionary bans it. */
  labelOf(phrase: Pick<Phrase, 'terms' | 'positions'>): string | undefined;
}

export function prepareInput(
  documents: readonly TextDocument[],
  language: Language,
  settings: { queryHint: string; dictionaries: Record<keyof typeof FILTER_LISTS, ValueOf<typeof FILTERS>> },
  synonyms?: CorpusOptions['synonyms'],
): Input {
  const { wordFilters } = settings.dictionaries;
  const isIgnored = wordFilters.length > 0 ? compileDictionary(wordFilters) : undefined;
  const isBanned = compileDictionary(settings.dictionaries.labelFilters);
  const corpus = buildCorpus(documents, language, { query: settings.queryHint, isIgnored, synonyms });
  return {
    corpus,
    labelOf(phrase) {
      const label = phraseLabel(corpus, phrase);
      return isBanned(label) || isBanned(phraseText(corpus, phrase)) ? undefined : label;
    },
  };
}

/** Orders by size when `scoreWeight` is 0, by score when it is 1, and by a blend in between. */
export function sortClusters(clusters: Cluster[], scoreWeight: number): Cluster[] {
  const weight = ({ documents, score }: Cluster): number =>
    documents.length ** (1 - scoreWeight) * score ** scoreWeight;
  return clusters.sort((a, b) => weight(b) - weight(a) || b.score - a.score);
}
