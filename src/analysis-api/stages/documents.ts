import { seededRandom } from '../../base/random.ts';
import { encodeVector, vectorField } from '../../schema/types/vector.ts';
import type { Query } from '../../search/query.ts';
import { topCollector } from '../../search/top-docs.ts';
import { NearestQuery } from '../../search/vectors/vector-queries.ts';
import type { Collection } from '../collection.ts';
import { fail, refuse } from '../log.ts';
import { LabelQuery } from '../queries/label-query.ts';
import { flag, integer, limit, list, number, object, ratio, text } from '../request/properties.ts';
import { membersOf } from './clusters.ts';
import { CONTRAST_SCORE } from './contrast.ts';
import { define, type Documents, idsOf, link, type Member, required, type TypesOf } from './model.ts';
import { heaviestFirst, join, operator, sortOrder, topMass, weightAggregation } from './weights.ts';

type List = Documents['documents'];

export const DEFAULT_LIMIT = 10_000;
/** How many more nodes than it needs a walk through a graph of vectors keeps. */
const WIDER_WALK = 64;
const idOf = ({ id }: List[number]): number => id;
const unique = (documents: List): Documents => ({
  documents: join([documents], idOf, { weightAggregation: 'MAX', sortOrder: 'UNSPECIFIED' }),
});

export function search({ searcher }: Collection, query: Query, most: number): Documents {
  const top = topCollector(searcher, { sort: [], limit: Math.min(most, searcher.numDocs), wantsScores: true });
  const { matches } = searcher.search(query, [top]);
  const documents = top.hits().map(({ doc, score }) => ({ id: doc, weight: score }));
  return { documents, matches: { value: matches, relation: 'EXACT' }, query };
}

export function documentAt({ documents }: Documents, index: number): number {
  return (
    documents.at(index)?.id ??
    refuse(
      `There is no position ${index} among ${documents.length} documents. Use the documents that the matrix was made from.`,
    )
  );
}

const ofMembers = (members: readonly Member[], documents: Documents): Documents =>
  unique(members.map(({ index, weight }) => ({ id: documentAt(documents, index), weight })));

export const DOCUMENTS: TypesOf<'documents'> = {
  byId: define({ documents: list(object({ id: number(), weight: number(1) })) }, ({ documents }, { collection }) => {
    const seen = new Set<number>();
    for (const { id } of documents) {
      if (!Number.isInteger(id) || id < 0 || id >= collection.searcher.maxDoc)
        fail('E112', `Document id out of range: ${id}.`);
      if (!collection.isLive(id)) fail('E112', `Document ${id} has been deleted.`);
      if (seen.has(id)) fail('E111', `Duplicate document id: ${id}.`);
      seen.add(id);
    }
    return { documents };
  }),
  byQuery: define(
    { query: link('query'), limit: limit(DEFAULT_LIMIT), accurateHitCount: flag(false), requireScores: flag(true) },
    ({ query, limit }, { collection, task }) =>
      task.add('Selecting documents (byQuery)').run((selecting) => {
        const found = search(collection, query, limit);
        selecting.note('Limit', limit === Infinity ? 'unlimited' : limit);
        selecting.note('Total hits', found.matches?.value ?? 0);
        return found;
      }),
  ),
  byWeight: define({ documents: link('documents'), minWeight: number(0) }, ({ documents, minWeight }) => ({
    documents: documents.documents.filter(({ weight }) => weight >= minWeight),
  })),
  byWeightMass: define({ documents: link('documents'), minWeightMass: ratio(1) }, ({ documents, minWeightMass }) => ({
    documents: topMass(heaviestFirst(documents.documents), minWeightMass),
  })),
  composite: define(
    { selectors: list(required('documents')), operator, weightAggregation: weightAggregation('SUM'), sortOrder },
    ({ selectors, ...how }) => ({
      documents: join(
        selectors.map(({ documents }) => documents),
        idOf,
        how,
      ),
    }),
  ),
  contrastScore: CONTRAST_SCORE,
  embeddingNearestNeighbors: define(
    {
      vector: link('vector'),
      filterQuery: link('query', 'all'),
      limit: limit(100),
      failIfEmbeddingsNotAvailable: flag(true),
    },
    ({ vector, filterQuery, limit, failIfEmbeddingsNotAvailable }, { collection: { searcher }, features }) => {
      if (!features.has('document', failIfEmbeddingsNotAvailable) || !vector) return { documents: [] };
      const allowed = new Set(searcher.docSet(filterQuery).toArray());
      const found = features.nearestDocuments(vector, limit, (doc) => allowed.has(doc));
      return { documents: found.map(({ node, closeness }) => ({ id: node, weight: closeness })) };
    },
  ),
  fromClusterExemplars: define(
    { clusters: link('clusters'), documents: link('documents') },
    ({ clusters, documents }) =>
      ofMembers(
        clusters.clusters.flatMap(({ exemplar }) => exemplar ?? []),
        documents,
      ),
  ),
  fromClusterMembers: define({ clusters: link('clusters'), documents: link('documents') }, ({ clusters, documents }) =>
    ofMembers(clusters.clusters.flatMap(membersOf), documents),
  ),
  fromDocumentPairs: define({ documentPairs: link('documentPairs') }, ({ documentPairs }) =>
    unique(documentPairs.flatMap(({ pair, similarity = 1 }) => pair.map((id) => ({ id, weight: similarity })))),
  ),
  fromMatrixColumns: define(
    {
      matrixRows: link('matrixRows'),
      documents: link('documents'),
      limit: limit(DEFAULT_LIMIT),
      weightAggregation: weightAggregation('SUM'),
      sortOrder,
    },
    ({ matrixRows, documents, limit, ...how }) => {
      const rows = matrixRows.rows.map(({ indices, values }) =>
        indices.map((index, i) => ({ id: documentAt(documents, index), weight: values[i] })),
      );
      return { documents: join(rows, idOf, how).slice(0, limit) };
    },
  ),
  rwmd: define(
    {
      labels: link('labels'),
      fields: link('featureFields'),
      labelFilter: link('labelFilter'),
      limit: limit(100),
      maxSimilarLabels: integer(10),
      minSimilarity: ratio(0.5),
      failIfEmbeddingsNotAvailable: flag(true),
    },
    (settings, { collection, features }) => {
      if (!features.has('label', settings.failIfEmbeddingsNotAvailable)) return { documents: [] };
      // Each label "moves" to the most similar one that a document has.
      const clauses = settings.labels.map(({ label, weight }) => {
        const vector = features.labelVector(label);
        const similar = vector ? features.nearestLabels(vector, settings.maxSimilarLabels, settings.labelFilter) : [];
        return [{ label, weight: 1 }, ...similar]
          .filter((one) => one.weight >= settings.minSimilarity)
          .map((one) => ({ ...one, weight: one.weight * weight }));
      });
      return search(
        collection,
        new LabelQuery(features, { fields: settings.fields, clauses, minMatches: 1, weighsFrequency: false }),
        settings.limit,
      );
    },
  ),
  sample: define(
    { query: link('query'), limit: limit(DEFAULT_LIMIT), samplingRatio: ratio(1), randomSeed: number(0) },
    ({ query, limit, samplingRatio, randomSeed }, { collection }) => {
      const all = collection.searcher.docSet(query).toArray();
      const random = seededRandom(randomSeed);
      const documents: List[number][] = [];
      const wanted = Math.min(limit, Math.round(all.length * samplingRatio));
      all.forEach(
        (id, passed) =>
          random() * (all.length - passed) < wanted - documents.length && documents.push({ id, weight: 1 }),
      );
      return { documents, matches: { value: all.length, relation: 'EXACT' as const }, query };
    },
  ),
  scored: define({ documents: link('documents'), scorer: link('documentScorer') }, ({ documents, scorer }) => ({
    ...documents,
    documents: scorer(documents.documents),
  })),
  vectorFieldNearestNeighbors: define(
    { vector: link('vector'), fieldName: text(), filterQuery: link('query', 'all'), limit: limit(100) },
    ({ vector, fieldName, filterQuery, limit }, { collection }) => {
      const field = vectorField(collection.field(fieldName));
      const most = Math.min(limit, collection.searcher.numDocs);
      if (!vector || most === 0) return { documents: [] };
      const target = encodeVector([...vector], field.type.options);
      const query = new NearestQuery({ field, target, filters: [filterQuery] }, most, most + WIDER_WALK);
      return { documents: search(collection, query, most).documents };
    },
  ),
};

export const STATS: TypesOf<'stats'> = {
  documents: define({ documents: link('documents') }, ({ documents }) => ({
    count: idsOf(documents).length,
    matches: documents.matches,
  })),
};
