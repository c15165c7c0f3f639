import { lowerCase } from '../../analysis/letter-case.ts';
import { collidingPairs, hashOfRun, hashOfText, minHashes, simHash } from '../../mining/fingerprints.ts';
import { findOverlap, type Fragment, type Overlap, type Texts, WORDS } from '../../mining/overlap.ts';
import { refuse } from '../log.ts';
import {
  between,
  choice,
  flag,
  integer,
  limit,
  NOT_NEGATIVE,
  number,
  object,
  optional,
  POSITIVE,
} from '../request/properties.ts';
import {
  type ComponentType,
  define,
  type DocumentPair,
  type Families,
  idsOf,
  link,
  required,
  type TypesOf,
} from './model.ts';
import { sum } from './weights.ts';

type FeatureSource = Families['featureSource'];

const MOST_DOCUMENTS_TO_PAIR = 2000;
const source = link('featureSource', 'words');
const wordsOf = (text: string): string[] => lowerCase(text).match(WORDS) ?? [];

function textSource(split: (text: string) => string[]): ComponentType<FeatureSource> {
  return define(
    { fields: link('fields') },
    ({ fields }, { collection }) =>
      (doc: number) =>
        fields
          .flatMap((name) => collection.values(doc, name))
          .flatMap(split)
          .filter((piece) => piece !== '')
          .map(hashOfText),
  );
}

export const FEATURE_SOURCES: TypesOf<'featureSource'> = {
  labels: define(
    { fields: link('featureFields') },
    ({ fields }, { features }): FeatureSource =>
      (doc) =>
        [...features.labelsOf(doc, fields).keys()].map((label) => hashOfRun([label])),
  ),
  minhash: define(
    { source, functionCount: integer(16, between(1, 1024)) },
    ({ source, functionCount }): FeatureSource =>
      (doc) =>
        minHashes(source(doc), functionCount),
  ),
  ngrams: define({ source, window: integer(4, POSITIVE) }, ({ source, window }): FeatureSource => (doc) => {
    const features = source(doc);
    // A text that is shorter than the window is one n-gram.
    return features
      .slice(0, Math.max(1, features.length - window + 1))
      .map((_, at) => hashOfRun(features.slice(at, at + window)));
  }),
  sentences: textSource((text) => text.split(/[.!?]\s|\n/).map((sentence) => wordsOf(sentence).join(' '))),
  simhash: define(
    { source },
    ({ source }): FeatureSource =>
      (doc) =>
        [source(doc)].filter(({ length }) => length > 0).map(simHash),
  ),
  unique: define({ source }, ({ source }): FeatureSource => (doc) => [...new Set(source(doc))]),
  values: textSource((text) => [text]),
  words: textSource(wordsOf),
};

const MOST_REMEMBERED_SETS = 5000;

function setSimilarity(
  measure: (shared: number, a: number, b: number) => number,
): ComponentType<Families['pairwiseSimilarity']> {
  return define({ features: link('featureSource', 'ngrams') }, ({ features }) => {
    const sets = new Map<number, Set<number>>();
    const setOf = (doc: number): Set<number> => {
      const set = sets.get(doc) ?? new Set(features(doc));
      if (sets.size >= MOST_REMEMBERED_SETS) sets.clear();
      sets.set(doc, set);
      return set;
    };
    return {
      between(a: number, b: number) {
        const [first, second] = [setOf(a), setOf(b)];
        let shared = 0;
        for (const feature of first) if (second.has(feature)) shared++;
        return shared && measure(shared, first.size, second.size);
      },
    };
  });
}

const lengthOf = ({ start, end }: Fragment): number => end - start;

export const PAIRWISE_SIMILARITIES: TypesOf<'pairwiseSimilarity'> = {
  documentOverlapRatio: define(
    {
      allowedGapRatio: number(0, NOT_NEGATIVE),
      computeDifferences: flag(false),
      crossFieldOverlaps: flag(true),
      fields: link('fields'),
      ngramWindow: integer(6, POSITIVE),
    },
    (settings, { collection }) => {
      const textsOf = (doc: number): Texts =>
        new Map(settings.fields.map((name) => [name, collection.values(doc, name).join('\n')]));
      const overlap = (a: number, b: number): Overlap => findOverlap(textsOf(a), textsOf(b), settings);
      const between = (a: number, b: number): number => {
        const { texts, fragments } = overlap(a, b);
        return (
          sum(fragments.flat().map(lengthOf)) /
          (sum(texts.flatMap((own) => [...own.values()].map(({ length }) => length))) || 1)
        );
      };
      return { between, overlap };
    },
  ),
  featureIntersectionMinRatio: setSimilarity((shared, a, b) => shared / Math.min(a, b)),
  featureIntersectionSize: setSimilarity((shared) => shared),
  featureIntersectionToUnionRatio: setSimilarity((shared, a, b) => shared / (a + b - shared)),
};

const PASSING_COUNTS = { ONE_OR_MORE: [1, 2], ONE: [1], TWO: [2], ZERO: [0] };

export const DOCUMENT_PAIRS: TypesOf<'documentPairs'> = {
  all: define({ documents: link('documents') }, ({ documents }) => {
    const ids = idsOf(documents);
    if (ids.length > MOST_DOCUMENTS_TO_PAIR)
      refuse(`documentPairs:all takes at most ${MOST_DOCUMENTS_TO_PAIR} documents, but got ${ids.length}.`);
    return ids.flatMap((a, i) => ids.slice(i + 1).map((b): DocumentPair => ({ pair: [a, b] })));
  }),
  duplicates: define(
    {
      query: link('query', 'all'),
      hashGrouping: object({
        features: { ...source, fallback: { type: 'featureSource:minhash', source: { type: 'featureSource:ngrams' } } },
        pairing: object({
          maxHashBitsDifferent: integer(0, between(0, 5)),
          minHashCollisions: integer(1, POSITIVE),
          maxHashGroupSize: limit(200),
        }),
      }),
      documentPairFilter: object({
        query: optional(required('query')),
        countCondition: choice('ONE_OR_MORE', 'ONE', 'TWO', 'ZERO'),
      }),
      validation: object({
        pairwiseSimilarity: link('pairwiseSimilarity', 'featureIntersectionToUnionRatio'),
        min: number(0.8),
        max: optional(number()),
      }),
    },
    ({ query, hashGrouping, documentPairFilter: filter, validation }, { collection: { searcher }, task }) => {
      const ids = [...searcher.docSet(query).toArray()];
      const hashes = task
        .add('Hashing documents')
        .run((hashing) => hashing.map(ids, (id) => new Set(hashGrouping.features(id))));
      const passing = filter.query && new Set(searcher.docSet(filter.query).toArray());
      const candidates = collidingPairs(hashes, hashGrouping.pairing)
        .map(([a, b]) => [ids[a], ids[b]] as const)
        .filter(
          (pair) =>
            !passing || PASSING_COUNTS[filter.countCondition].includes(pair.filter((id) => passing.has(id)).length),
        );
      const { pairwiseSimilarity, min, max = Infinity } = validation;
      const pairs = task
        .add('Comparing candidates')
        .run((comparing) =>
          comparing.map(candidates, (pair) => ({ pair, similarity: pairwiseSimilarity.between(...pair) })),
        );
      return pairs
        .filter(({ similarity }) => similarity >= min && similarity <= max)
        .sort((a, b) => b.similarity - a.similarity);
    },
  ),
};

function statsOf(texts: Texts, fragments: readonly Fragment[]): object {
  const entries = Array.from(texts, ([field, { length: fieldLength }]) => {
    const lengths = fragments.filter((fragment) => fragment.field === field).map(lengthOf);
    return [
      field,
      { fragments: lengths.length, fieldLength, overlapLength: sum(lengths), ratio: sum(lengths) / (fieldLength || 1) },
    ] as const;
  });
  return Object.fromEntries(entries);
}

function inContext(texts: Texts, { field, start, end }: Fragment, contextChars: number): object {
  const text = texts.get(field) ?? '';
  return {
    field,
    start,
    end,
    before: text.slice(Math.max(0, start - contextChars), start),
    text: text.slice(start, end),
    after: text.slice(end, end + contextChars),
  };
}

const EXCERPTS = { contextChars: integer(160), fields: link('contentFields', 'empty') };

export const DOCUMENT_OVERLAP = define(
  {
    documentPairs: link('documentPairs'),
    pairwiseSimilarity: link('pairwiseSimilarity', 'documentOverlapRatio'),
    alignedFragments: object({ ...EXCERPTS, maxFragments: limit() }),
    fragmentsInFields: object(EXCERPTS),
  },
  (
    { documentPairs, pairwiseSimilarity, alignedFragments: alignment, fragmentsInFields: inFields },
    { collection, task },
  ) => {
    const overlapOf =
      pairwiseSimilarity.overlap ?? refuse('documentOverlap needs pairwiseSimilarity:documentOverlapRatio.');
    for (const name of [...alignment.fields.keys(), ...inFields.fields.keys()]) collection.shownField(name);
    return task.map(documentPairs, ({ pair }) => {
      const { texts, fragments, aligned } = overlapOf(...pair);
      const bothSides = (describe: (side: number) => unknown): object => ({ a: describe(0), b: describe(1) });
      const alignedFragments = aligned
        .filter((sides) => sides.every(({ field }) => alignment.fields.has(field)))
        .sort(([a], [b]) => lengthOf(b) - lengthOf(a))
        .slice(0, alignment.maxFragments)
        .map((sides) => bothSides((side) => inContext(texts[side], sides[side], alignment.contextChars)));
      const fragmentsInFields = bothSides((side) =>
        fragments[side]
          .filter(({ field }) => inFields.fields.has(field))
          .sort((a, b) => lengthOf(b) - lengthOf(a))
          .map((fragment) => inContext(texts[side], fragment, inFields.contextChars)),
      );
      return {
        pair,
        stats: bothSides((side) => statsOf(texts[side], fragments[side])),
        ...(alignment.fields.size > 0 && { alignedFragments }),
        ...(inFields.fields.size > 0 && { fragmentsInFields }),
      };
    });
  },
);
