import { BoundedMap } from '../../base/bounded-map.ts';
import { collidingPairs } from '../../mining/fingerprints.ts';
import { findOverlap, lengthOf, type Overlap, type Texts } from '../../mining/overlap.ts';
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
import { hashOf } from './feature-sources.ts';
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

const MOST_DOCUMENTS_TO_PAIR = 2000;
const MOST_REMEMBERED_SETS = 5000;

function setSimilarity(
  measure: (shared: number, a: number, b: number) => number,
): ComponentType<Families['pairwiseSimilarity']> {
  return define({ features: link('featureSource', 'ngrams') }, ({ features }) => {
    const sets = new BoundedMap<number, Set<number>>(MOST_REMEMBERED_SETS);
    const setOf = (doc: number): Set<number> => sets.get(doc) ?? sets.keep(doc, new Set(features(doc).map(hashOf)));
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
      const fields = collection.tokenized(settings.fields);
      const textsOf = (doc: number): Texts =>
        new Map(fields.map((name) => [name, collection.values(doc, name).join('\n')]));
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
        features: {
          ...link('featureSource'),
          fallback: { type: 'featureSource:minhash', source: { type: 'featureSource:ngrams' } },
        },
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
        .run((hashing) => hashing.map(ids, (id) => new Set(hashGrouping.features(id).map(hashOf))));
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
