// Gives documents new weights, and finds the neighbours that some of those come from.
import { dotProduct } from '../../mining/embeddings/vectors.ts';
import { refuse } from '../log.ts';
import { choice, flag, limit, optional, ratio, threads } from '../request/properties.ts';
import { numbersOf } from './contrast.ts';
import { define, type Documents, link, type TypesOf } from './model.ts';
import { join, weightAggregation } from './weights.ts';
import { DEFAULT_LIMIT, search } from './documents.ts';

type List = Documents['documents'];

export const DOCUMENT_SCORERS: TypesOf<'documentScorer'> = {
  byDocumentNeighbors: define(
    {
      documentNeighbors: link('documentNeighbors'),
      limit: optional(limit()),
      threads,
      weightAggregation: weightAggregation('COUNT'),
    },
    ({ documentNeighbors, limit, weightAggregation }) =>
      (documents: List) =>
        documents.map(({ id }) => ({
          id,
          weight: join([documentNeighbors(id).slice(0, limit)], () => id, { weightAggregation }).at(0)?.weight ?? 0,
        })),
  ),
  byValues: define({ values: link('values') }, ({ values }) => {
    const numbers = numbersOf(values, 'values', 'E044');
    return (documents: List) =>
      documents.length === numbers.length
        ? documents.map(({ id }, position) => ({ id, weight: numbers[position] ?? 0 }))
        : refuse(`There are ${numbers.length} values for ${documents.length} documents. Take both from one list.`);
  }),
  byVectorSimilarity: define({ vector: link('vector') }, ({ vector }, { features }) => {
    features.has('document', true);
    return (documents: List) =>
      documents.map(({ id }) => {
        const own = features.documentVector(id);
        return { id, weight: own && vector ? dotProduct(own, features.checked(vector)) : 0 };
      });
  }),
};

const byQueryBuilder = define(
  { queryBuilder: link('queryBuilder'), limit: limit(DEFAULT_LIMIT) },
  ({ queryBuilder, limit }, { collection }) =>
    (doc: number) =>
      search(
        collection,
        queryBuilder((name) => collection.values(doc, name)),
        limit + 1,
      )
        .documents.filter(({ id }) => id !== doc)
        .slice(0, limit),
);

export const DOCUMENT_NEIGHBORS: TypesOf<'documentNeighbors'> = {
  byQuery: byQueryBuilder,
  fromQueryBuilder: byQueryBuilder,
  filteredByEmbeddingVectorSimilarity: define(
    {
      documentNeighbors: link('documentNeighbors'),
      failIfEmbeddingsNotAvailable: flag(true),
      ifVectorUndefined: choice('REJECT', 'ACCEPT'),
      minSimilarity: ratio(0.7),
    },
    ({ documentNeighbors, failIfEmbeddingsNotAvailable, ifVectorUndefined, minSimilarity }, { features }) => {
      features.has('document', failIfEmbeddingsNotAvailable);
      return (doc: number) =>
        documentNeighbors(doc).filter(({ id }) => {
          const [a, b] = [features.documentVector(doc), features.documentVector(id)];
          return a && b ? dotProduct(a, b) >= minSimilarity : ifVectorUndefined === 'ACCEPT';
        });
    },
  ),
};
