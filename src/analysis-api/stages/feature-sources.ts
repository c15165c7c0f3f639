// What documents are compared by in a search for duplicates.
import { lowerCase } from '../../analysis/letter-case.ts';
import { hashOfRun, hashOfText, minHashes, simHash } from '../../mining/fingerprints.ts';
import { WORDS } from '../../mining/overlap.ts';
import { between, integer, limit, POSITIVE } from '../request/properties.ts';
import { type ComponentType, define, type Families, type Feature, link, type Scope, type TypesOf } from './model.ts';

type FeatureSource = Families['featureSource'];

export const hashOf = (feature: Feature): number =>
  typeof feature === 'number' ? feature : hashOfRun(feature.map(hashOf));

const source = link('featureSource', 'words');
const fields = link('fields');
const wordsOf = (text: string): string[] => lowerCase(text).match(WORDS) ?? [];
const hashedWords = (text: string): number[] => wordsOf(text).map(hashOfText);
const unlessEmpty = (parts: readonly Feature[]): Feature[] => (parts.length > 0 ? [parts] : []);

const reading =
  (names: readonly string[], { collection }: Scope, split: (text: string) => readonly Feature[]): FeatureSource =>
  (doc) =>
    names.flatMap((name) => collection.values(doc, name)).flatMap((text) => split(text));

const wordSource = (split: (text: string) => readonly Feature[]): ComponentType<FeatureSource> =>
  define({ fields }, ({ fields }, scope) => reading(scope.collection.tokenized(fields), scope, split));

const changing =
  (source: FeatureSource, change: (features: readonly Feature[]) => readonly Feature[]): FeatureSource =>
  (doc) =>
    change(source(doc));

const combinator = (change: (features: readonly Feature[]) => readonly Feature[]): ComponentType<FeatureSource> =>
  define({ source }, ({ source }) => changing(source, change));

/** The words themselves say where a chunk ends, so an edit changes only the chunks around it. */
function chunksOf(text: string, modulo: number, minCharacters: number): Feature[] {
  const chunks: number[][] = [[]];
  let characters = 0;
  for (const word of wordsOf(text)) {
    const hash = hashOfText(word);
    chunks[chunks.length - 1].push(hash);
    characters += word.length;
    if (characters < minCharacters || (hash >>> 0) % modulo !== 0) continue;
    chunks.push([]);
    characters = 0;
  }
  return chunks.flatMap(unlessEmpty);
}

/** A text that is shorter than the window is one n-gram. */
const ngramsOf = (features: readonly Feature[], window: number): Feature[] =>
  features.slice(0, Math.max(1, features.length - window + 1)).map((_, at) => features.slice(at, at + window));

export const FEATURE_SOURCES: TypesOf<'featureSource'> = {
  chunks: define(
    { fields, modulo: integer(5, POSITIVE), minCharacters: integer(80) },
    ({ fields, modulo, minCharacters }, scope) =>
      reading(scope.collection.tokenized(fields), scope, (text) => chunksOf(text, modulo, minCharacters)),
  ),
  count: define(
    { source, minFeatureCount: integer(1), maxFeatureCount: limit() },
    ({ source, minFeatureCount, maxFeatureCount }) =>
      changing(source, (all) => (all.length >= minFeatureCount && all.length <= maxFeatureCount ? all : [])),
  ),
  flatten: combinator((features) => features.flatMap((feature) => feature)),
  group: combinator(unlessEmpty),
  labels: define(
    { fields: link('featureFields') },
    ({ fields }, { features }): FeatureSource =>
      (doc) =>
        [...features.labelsOf(doc, fields).keys()].map((label) => hashOfRun([label])),
  ),
  minhash: define({ source, functionCount: integer(16, between(1, 1024)) }, ({ source, functionCount }) =>
    changing(source, (features) => minHashes(features.map(hashOf), functionCount)),
  ),
  ngrams: define({ source, window: integer(4, POSITIVE) }, ({ source, window }) =>
    changing(source, (features) => ngramsOf(features, window)),
  ),
  sentences: wordSource((text) => text.split(/[.!?]\s|\n/).flatMap((sentence) => unlessEmpty(hashedWords(sentence)))),
  simhash: combinator((features) => (features.length > 0 ? [simHash(features.map(hashOf))] : [])),
  unique: combinator((features) => [...new Map(features.map((feature) => [hashOf(feature), feature])).values()]),
  values: define({ fields }, ({ fields }, scope) =>
    reading(fields, scope, (text) => (text === '' ? [] : [hashOfText(text)])),
  ),
  words: wordSource(hashedWords),
};
