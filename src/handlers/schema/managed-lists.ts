// The two kinds of managed resource, as pure functions on what their files hold.
import { badRequest } from '../../base/errors.ts';
import { sortTerms } from '../../base/term-order.ts';
import { isJsonObject, type Json } from '../../config/plugin-spec.ts';

/** A word set maps each word to itself; a synonym map, to its synonyms. */
export type Entries = Map<string, Json>;

export interface ManagedKind {
  readonly kind: 'stopwords' | 'synonyms';
  readonly className: string;
  /** The factories that read it. */
  readonly factories: readonly string[];
  /** The key of the whole resource in answers, and that of its entries there and in the file. */
  readonly answerKey: string;
  readonly dataKey: string;
  /** Adds what a file or a request lists. */
  add(entries: Entries, data: Json, ignoresCase: boolean): void;
  dataOf(entries: Entries): Json;
}

function wordsIn(data: Json): string[] {
  const words = [data].flat();
  if (words.some((word) => typeof word !== 'string'))
    throw badRequest('Expected a word or a list of words, in quotes.');
  return words.map(String);
}

const PACKAGE = 'org.apache.solr.rest.schema.analysis';

export const MANAGED_KINDS: readonly ManagedKind[] = [
  {
    kind: 'stopwords',
    className: `${PACKAGE}.ManagedWordSetResource`,
    factories: ['ManagedStopFilterFactory'],
    answerKey: 'wordSet',
    dataKey: 'managedList',
    add(entries, data, ignoresCase) {
      for (const word of wordsIn(data).map((one) => (ignoresCase ? one.toLowerCase() : one))) entries.set(word, word);
    },
    dataOf: (entries) => sortTerms([...entries.keys()]),
  },
  {
    kind: 'synonyms',
    className: `${PACKAGE}.ManagedSynonymGraphFilterFactory$SynonymManager`,
    factories: ['ManagedSynonymGraphFilterFactory', 'ManagedSynonymFilterFactory'],
    answerKey: 'synonymMappings',
    dataKey: 'managedMap',
    add(entries, data) {
      // A list is a group, each of whose words stands for all of them.
      const mappings = isJsonObject(data) ? Object.entries(data) : wordsIn(data).map((word) => [word, data] as const);
      for (const [word, synonyms] of mappings) {
        entries.set(word, sortTerms([...new Set([...wordsIn(entries.get(word) ?? []), ...wordsIn(synonyms)])]));
      }
    },
    dataOf: (entries) =>
      Object.fromEntries(sortTerms([...entries.keys()]).map((word) => [word, entries.get(word) ?? []])),
  },
];
