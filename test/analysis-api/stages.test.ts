import assert from 'node:assert/strict';
import { byQuery, learnedCore, PER_SUBJECT, query, SUBJECTS, textsOf, use, valuesOf } from '../support/explore.ts';

const direct = (...labels) => ({ type: 'labels:direct', labels: labels.map((label) => ({ label })) });
const distinct = (values) => [...new Set(values)];
const sameSubject = {
  type: 'queryBuilder:string',
  query: 'subject_s:<subject_s>',
  variables: [{ variable: 'subject_s' }],
};

describe('stages that build on other stages', () => {
  let core;
  before(async () => (core = await learnedCore()));

  it('joins and cuts lists of documents', async () => {
    const weighed = (weights) => ({
      type: 'documents:byId',
      documents: Object.entries(weights).map(([id, weight]) => ({ id: Number(id), weight })),
    });
    const selectors = [weighed({ 1: 1, 2: 2 }), weighed({ 2: 4, 3: 3 })];
    const { union, common, heavy } = await core.analyze({
      union: { type: 'documents:composite', selectors },
      common: { type: 'documents:composite', selectors, operator: 'AND', weightAggregation: 'MEAN' },
      heavy: { type: 'documents:byWeightMass', documents: use('documents', 'union'), minWeightMass: 0.8 },
    });
    assert.deepEqual(
      union.documents.map(({ weight }) => weight),
      [6, 3, 1],
    );
    assert.deepEqual(common.documents, [{ id: 2, weight: 3 }]);
    assert.deepEqual(heavy.documents, union.documents.slice(0, 2));
  });

  it('scores documents by their neighbours, and explains scores', async () => {
    const documentNeighbors = {
      type: 'documentNeighbors:filteredByEmbeddingVectorSimilarity',
      minSimilarity: 0.5,
      documentNeighbors: { type: 'documentNeighbors:fromQueryBuilder', queryBuilder: { type: 'queryBuilder:all' } },
    };
    const documents = byQuery('keel', { limit: 1 });
    const { found, scored, why } = await core.analyze({
      found: documents,
      scored: {
        type: 'documents:scored',
        documents,
        scorer: { type: 'documentScorer:byDocumentNeighbors', documentNeighbors },
      },
      why: { type: 'debug:explain', documents },
    });
    assert.equal(scored.documents[0].weight, PER_SUBJECT - 1);
    assert.equal(why.documents[0].explanation.value, found.documents[0].weight);
  });

  it('names clusters of values from fields or through an aggregator', async () => {
    const { clusters, byField, aggregated, moved } = await core.analyze({
      documents: byQuery('*:*'),
      clusters: { type: 'clusters:byValues', values: valuesOf('subject_s') },
      byField: {
        type: 'labelClusters:documentClusterLabels',
        clusters: use('clusters', 'clusters'),
        labelCollector: {
          type: 'labelCollector:allFromContentFields',
          fields: { type: 'contentFields:simple', fields: { subject_s: {} } },
        },
      },
      aggregated: {
        type: 'labelClusters:documentClusterLabels',
        clusters: use('clusters', 'clusters'),
        maxLabels: 10,
        labelAggregator: { type: 'labelAggregator:topWeight' },
      },
      moved: { type: 'clusters:withRemappedDocuments', from: use('documents', 'documents'), to: byQuery('id:stars3') },
    });
    assert.deepEqual(
      clusters.clusters.map(({ label }) => label),
      Object.keys(SUBJECTS),
    );
    assert.deepEqual(byField.clusters[1].labels, [{ label: 'sailing', weight: PER_SUBJECT }]);
    assert.deepEqual(textsOf(aggregated.clusters[2]).sort(), SUBJECTS.stars.toSorted());
    assert.deepEqual(
      moved.clusters.map(({ members }) => members),
      [[], [], [{ index: 0, weight: 1 }]],
    );
  });

  it('links the clusters of exemplars that choose each other, if softening lets them', async () => {
    // Two stars, whose centres 0 and 4 are alike.
    const indices = [[1, 2, 3, 4], [], [], [], [5, 6], [], []];
    const matrix = { type: 'matrix:direct', columns: 7, indices, values: indices.map((row) => row.map(() => 1)) };
    const outline = ({ exemplar, members, clusters }) => [exemplar.index, members.length, ...clusters.map(outline)];
    const outlines = async (softening) =>
      (await core.analyze({ found: { type: 'clusters:ap', matrix, softening } })).found.clusters.map(outline);
    assert.deepEqual(await outlines(0), [
      [0, 4],
      [4, 3],
    ]);
    assert.deepEqual(await outlines(0.5), [[0, 4, [4, 3]]]);
  });

  it('relates rows to the columns of their own subject', async () => {
    const [rows, columns] = [byQuery('id:bread1'), byQuery('*:*')];
    const embeddings = (documents) => ({ type: 'vectors:precomputedDocumentEmbeddings', documents });
    for (const matrixRows of [
      { type: 'matrixRows:byQuery', rows, columns, queryBuilder: sameSubject },
      {
        type: 'matrixRows:keywordDocumentSimilarity',
        index: { rows: { documents: rows }, columns: { documents: columns } },
      },
      { type: 'matrixRows:knnVectorsSimilarity', rows: embeddings(rows), columns: embeddings(columns) },
    ]) {
      const { found } = await core.analyze({
        found: valuesOf('subject_s', { type: 'documents:fromMatrixColumns', matrixRows, documents: columns }),
      });
      assert.deepEqual([found.values.length, distinct(found.values)], [10, ['bread']], matrixRows.type);
    }
  });

  it('relates labels that occur together, and puts them on a map of documents', async () => {
    const { together, map, overlay } = await core.analyze({
      documents: { type: 'documents:sample', query: query('*:*') },
      labels: direct('keel', 'comet', 'mast', 'unheard of'),
      together: { type: 'matrix:cooccurrenceLabelSimilarity' },
      map: { type: 'embedding2d:lv', maxIterations: 50, matrix: { type: 'matrix:keywordDocumentSimilarity' } },
      overlay: { type: 'embedding2d:lvOverlay', matrix: { type: 'matrix:keywordLabelDocumentSimilarity' } },
    });
    assert.deepEqual(together.indices, [[2], [], [0], []]);
    const subjects = overlay.points.map(
      ({ x }) => Object.keys(SUBJECTS)[Math.floor(map.points.findIndex((point) => point.x === x) / PER_SUBJECT)],
    );
    assert.deepEqual(subjects, ['sailing', 'stars', 'sailing', undefined]);
  });
});
