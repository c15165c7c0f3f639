import { lowerCase } from '../../analysis/letter-case.ts';
import { compileDictionary } from '../../mining/dictionaries.ts';
import { dotProduct } from '../../mining/embeddings/vectors.ts';
import { languageNamed } from '../../mining/languages.ts';
import { plainWord } from '../../mining/words.ts';
import type { Collection } from '../collection.ts';
import { fail } from '../log.ts';
import { LabelQuery } from '../queries/label-query.ts';
import { leavesOf } from '../queries/marks.ts';
import { choice, flag, integer, limit, list, named, ratio, text } from '../request/properties.ts';
import { define, type Label, type LabelTest, link, required, type TypesOf } from './model.ts';
import { join, sortOrder, weightAggregation } from './weights.ts';

const anyOf =
  (tests: readonly LabelTest[]): LabelTest =>
  (label) =>
    tests.some((test) => test(label));
const not =
  (test: LabelTest): LabelTest =>
  (label) =>
    !test(label);
const acceptAll: LabelTest = () => true;

function among(labels: readonly Label[]): LabelTest {
  const listed = new Set(labels.map(({ label }) => lowerCase(label)));
  return (label) => listed.has(lowerCase(label));
}

/** Judges each label once. */
export function remembering(test: LabelTest): LabelTest {
  const verdicts = new Map<string, boolean>();
  return (label) => {
    let verdict = verdicts.get(label);
    if (verdict === undefined) verdicts.set(label, (verdict = test(label)));
    return verdict;
  };
}

const compile = (type: string, entries: readonly string[]): LabelTest =>
  compileDictionary([type.endsWith('glob') ? { glob: entries } : { regexp: entries }], { regexpScope: 'whole' });

function projectDictionary(id: string, { descriptor, files }: Collection): LabelTest {
  const declared = descriptor.dictionaries.get(id) ?? fail('E113', `Unknown project dictionary reference: ${id}`);
  const lines = declared.files.flatMap((name) => files.text(name).split('\n')).map((line) => line.trim());
  return compile(declared.type, [...declared.entries, ...lines.filter((line) => line !== '' && !line.startsWith('#'))]);
}

export const DICTIONARIES: TypesOf<'dictionary'> = {
  all: define({}, (_, { collection }) =>
    anyOf([...collection.descriptor.dictionaries.keys()].map((id) => projectDictionary(id, collection))),
  ),
  glob: define({ entries: list(text()) }, ({ entries }) => compile('glob', entries)),
  project: define({ dictionary: text() }, ({ dictionary }, { collection }) =>
    projectDictionary(dictionary, collection),
  ),
  queryTerms: define({ query: required('query') }, ({ query }, scope): LabelTest => {
    // Labels are in the language of their learning, whatever the documents of today suggest.
    const language = languageNamed(
      scope.isLearned ? scope.features.open.model.language : scope.collection.languageName(),
    );
    const keyOf = (words: string): string =>
      plainWord(words)
        .split(' ')
        .map((word) => language.stem(word))
        .join(' ');
    const terms = new Set(
      leavesOf(query).flatMap((leaf) => (leaf instanceof LabelQuery ? leaf.labels : (leaf.terms ?? []))),
    );
    const keys = new Set([...terms, ...[...terms].map(keyOf)]);
    return (label) => keys.has(keyOf(label));
  }),
  regex: define({ entries: list(text()) }, ({ entries }) => compile('regex', entries)),
};

const SURFACES = {
  removeUppercase: /^\P{Ll}*\p{Lu}\P{Ll}*$/u,
  removeCapitalized: /^\p{Lu}\p{Ll}/u,
  removeAcronyms: /^(?:\p{Lu}\.?){2,5}s?$/u,
};
const isBetween = (count: number, least: number, most: number): boolean => count >= least && count <= most;

export const LABEL_FILTERS: TypesOf<'labelFilter'> = {
  acceptAll: define({}, () => acceptAll),
  acceptLabels: define({ labels: link('labels') }, ({ labels }) => among(labels)),
  autoStopLabels: define({}, (_, scope): LabelTest =>
    scope.isLearned ? (label) => !scope.features.open.stopLabels.has(label) : acceptAll,
  ),
  characterCount: define(
    { minCharacters: integer(0), maxCharacters: limit() },
    ({ minCharacters, maxCharacters }): LabelTest =>
      (label) =>
        isBetween([...label].length, minCharacters, maxCharacters),
  ),
  complement: define({ labelFilter: required('labelFilter') }, ({ labelFilter }) => not(labelFilter)),
  composite: define(
    { labelFilters: named(required('labelFilter')), operator: choice('AND', 'OR') },
    ({ labelFilters, operator }) =>
      operator === 'OR' ? anyOf([...labelFilters.values()]) : not(anyOf([...labelFilters.values()].map(not))),
  ),
  dictionary: define({ exclude: list(required('dictionary')) }, ({ exclude }) => not(anyOf(exclude))),
  hasEmbedding: define(
    {},
    (_, { features }): LabelTest =>
      (label) =>
        features.labelVector(label) !== undefined,
  ),
  rejectLabels: define({ labels: link('labels') }, ({ labels }) => not(among(labels))),
  surface: define(
    { removeUppercase: flag(false), removeCapitalized: flag(false), removeAcronyms: flag(false) },
    (settings) => {
      const removed = Object.entries(SURFACES).filter(([name]) => settings[name as keyof typeof SURFACES]);
      return not(
        anyOf(
          removed.map(
            ([, pattern]) =>
              (label) =>
                pattern.test(label),
          ),
        ),
      );
    },
  ),
  switch: define({ enabled: flag(true), labelFilter: required('labelFilter') }, ({ enabled, labelFilter }) =>
    enabled ? labelFilter : acceptAll,
  ),
  tokenCount: define(
    { minTokens: integer(1), maxTokens: limit() },
    ({ minTokens, maxTokens }): LabelTest =>
      (label) =>
        isBetween(label.split(' ').length, minTokens, maxTokens),
  ),
};

const keepAll = (labels: readonly Label[]): readonly Label[] => labels;

const countOf = ({ weight, count = weight }: Label): number => count;

function withoutTruncated(labels: readonly Label[]): Label[] {
  const byText = new Map(labels.map((one) => [one.label.toLowerCase(), one]));
  const truncated = new Set<Label>();
  for (const [text, longer] of byText) {
    for (let at = text.indexOf(' '); at >= 0; at = text.indexOf(' ', at + 1)) {
      for (const part of [byText.get(text.slice(0, at)), byText.get(text.slice(at + 1))])
        if (part && countOf(part) === countOf(longer)) truncated.add(part);
    }
  }
  return labels.filter((one) => !truncated.has(one));
}

export const LABEL_LIST_FILTERS: TypesOf<'labelListFilter'> = {
  acceptAll: define({}, () => keepAll),
  composite: define(
    {
      labelListFilters: list(required('labelListFilter')),
      operator: choice('AND', 'OR'),
      sortOrder,
      weightAggregation: weightAggregation('MEAN'),
    },
    ({ labelListFilters, ...how }) =>
      (labels: readonly Label[]) =>
        labelListFilters.length === 0
          ? labels
          : join(
              labelListFilters.map((filter) => filter(labels)),
              ({ label }) => label,
              how,
            ),
  ),
  diversified: define(
    { maxSimilarity: ratio(0.8) },
    ({ maxSimilarity }, { features }) =>
      (labels: readonly Label[]) => {
        features.has('label', true);
        const taken: Float32Array[] = [];
        return labels.filter(({ label }) => {
          const vector = features.labelVector(label);
          return !vector || (taken.every((other) => dotProduct(vector, other) <= maxSimilarity) && taken.push(vector));
        });
      },
  ),
  switch: define(
    { enabled: flag(true), labelListFilter: required('labelListFilter') },
    ({ enabled, labelListFilter }) => (enabled ? labelListFilter : keepAll),
  ),
  truncatedPhrases: define({}, () => withoutTruncated),
};
