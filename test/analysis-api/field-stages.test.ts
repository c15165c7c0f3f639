import assert from 'node:assert/strict';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { json } from 'node:stream/consumers';
import { ownServer } from '../safety/support.ts';
import { analysisCore, byQuery, query, use, valuesOf } from '../support/explore.ts';
import { schemaXml } from '../support/server.ts';

const round = (values) => values.map((value) => Number(value.toFixed(2)));
const direct = (columns, rows) => ({
  type: 'matrix:direct',
  columns,
  indices: rows.map((row) => Object.keys(row).map(Number)),
  values: rows.map(Object.values),
});
const rowsOf = (matrix) => ({ type: 'matrixRows:fromMatrix', matrix });
const ALL = byQuery('*:*');

describe("stages that read a document's own numbers, dates and vectors", () => {
  const vectorType = (name, more) =>
    `<fieldType name="${name}" class="solr.DenseVectorField" ${more}/><field name="${name}" type="${name}"/>`;
  const schema = schemaXml(
    vectorType('plane', 'vectorDimension="2" similarityFunction="cosine"') +
      vectorType('bytes', 'vectorDimension="3" vectorEncoding="BYTE"'),
  );
  const DOCUMENTS = [
    {
      id: 'a',
      at_dt: '2020-01-01T00:00:00Z',
      n_i: 5,
      plane: [4, 0],
      bytes: [0, 0, -2],
      body_t: 'One two. Three four.',
    },
    { id: 'b', at_dt: '2020-06-01T12:00:00Z', n_i: 7, plane: [4, 3], bytes: [0, 5, 0], body_t: 'Three four. One two.' },
    { id: 'c', at_dt: '2020-07-01T00:00:00Z', plane: [0, 2], body_t: 'one two! three four', tag_s: 'a' },
    { id: 'd', at_dt: '2022-01-01T00:00:00Z', n_i: 1, body_t: 'Four three two one.' },
  ];
  let core;
  before(async () => (core = await analysisCore(DOCUMENTS, { 'managed-schema.xml': schema })));
  const result = async (stage) => (await core.analyze({ stage })).stage;
  const ids = async (documents) => (await result(valuesOf('id', documents))).values.join('');
  const fault = async (stage) => (await core.submit({ stages: { stage } })).json.log[0];
  const fromField = (family, fieldName, documents = ALL) => ({
    type: `${family}:fromVectorField`,
    fieldName,
    documents,
  });

  it('takes a year, a month or a day for all of its time', async () => {
    for (const [dates, expected] of [
      ['[2020-01-01 TO 2020-06-01]', 'ab'],
      ['{2020-06-01 TO 2022}', 'c'],
      ['[2020-07 TO *]', 'cd'],
      ['2020', 'abc'],
      ['"2020-06-01T12:00:00Z"', 'b'],
    ])
      assert.equal(await ids(byQuery(`at_dt:${dates}`)), expected, dates);
  });

  it('scores documents by values', async () => {
    const scored = (values) => ({
      type: 'documents:scored',
      documents: ALL,
      scorer: { type: 'documentScorer:byValues', values },
    });
    const { documents } = await result(scored({ ...valuesOf('n_i', ALL), multipleValues: 'COLLECT_FIRST' }));
    assert.deepEqual(
      documents.map(({ weight }) => weight),
      [5, 7, 0, 1],
    );
    assert.match((await fault(scored(valuesOf('id', ALL)))).message, /numbers or dates, but has "a"/);
    assert.match((await fault(scored(valuesOf('n_i', byQuery('id:a'))))).message, /1 values for 4 documents/);
  });

  it('contrasts what follows a document with what precedes it', async () => {
    const times = valuesOf('at_dt', ALL);
    const contrast = (more) => ({
      type: 'documents:contrastScore',
      documents: ALL,
      matrixRows: rowsOf(direct(4, [{ 1: 1 }, { 0: 0.25, 2: 0.75, 3: 1 }, { 1: 1 }, {}])),
      documentTimestamps: times,
      contextTimestamps: times,
      ...more,
    });
    const weights = async (more) => (await result(contrast(more))).documents.map(({ id, weight }) => [id, weight]);
    assert.deepEqual(await weights({ minSimilarDocuments: 1 }), [
      [1, 0.5],
      [2, -1],
    ]);
    assert.deepEqual(await weights({ forceSymmetricalContext: false }), [
      [0, 1],
      [1, 0.75],
      [3, 0],
      [2, -1],
    ]);
    const one = valuesOf('at_dt', byQuery('id:a'));
    assert.equal((await fault(contrast({ matrixRows: rowsOf(direct(4, [])) }))).code, 'E070');
    assert.equal((await fault(contrast({ documentTimestamps: one }))).code, 'E071');
    assert.equal((await fault(contrast({ contextTimestamps: one }))).code, 'E072');
  });

  it('reads and searches vector fields', async () => {
    assert.deepEqual(await result(fromField('vector', 'bytes', byQuery('id:a'))), { values: [0, 0, -2] });
    assert.deepEqual(round((await result(fromField('vector', 'plane', byQuery('*:* -id:b')))).values), [0.71, 0.71]);
    assert.deepEqual(await result(fromField('vectors', 'plane')), { count: 4, undefined: [3] });
    const { values } = await result({ type: 'matrix:knnVectorsSimilarity', vectors: fromField('vectors', 'plane') });
    assert.deepEqual(values.map(round), [[0.8], [0.8, 0.6], [0.6], []]);
    const nearest = {
      type: 'documents:vectorFieldNearestNeighbors',
      fieldName: 'plane',
      vector: { type: 'vector:direct', vector: [0, 1] },
    };
    assert.equal(await ids(nearest), 'cba');
    assert.equal(await ids({ ...nearest, limit: 1, filterQuery: query('-id:c') }), 'b');
    assert.match((await fault(fromField('vectors', 'id'))).message, /DenseVectorField is needed/);
    const mixed = {
      type: 'matrixRows:knnVectorsSimilarity',
      rows: fromField('vectors', 'plane'),
      columns: fromField('vectors', 'bytes'),
    };
    assert.match((await fault(mixed)).message, /have 2 numbers, but those of the columns have 3/);
  });

  it('carries a vector into another space by its neighbours', async () => {
    const { values } = await result({
      type: 'vector:estimateFromContext',
      vector: { type: 'vector:direct', vector: [1, 0] },
      contextVectors: fromField('vectors', 'plane'),
      targetVectors: fromField('vectors', 'bytes'),
    });
    assert.deepEqual(round(values), [0, 0.62, -0.78]);
  });

  it('multiplies, weighs and joins matrices of one shape', async () => {
    const [a, b] = [direct(3, [{ 0: 2, 1: 3 }]), direct(3, [{ 1: 4, 2: 5 }])];
    const product = { type: 'matrix:elementWiseProduct', factorA: a, factorB: b };
    assert.deepEqual(await result(product), { columns: 3, indices: [[1]], values: [[12]] });
    const matrixRows = [rowsOf(a), { type: 'matrixRows:weighted', matrixRows: rowsOf(b), weight: 0.5 }];
    const joined = await result({ type: 'matrixRows:composite', matrixRows, maxNeighbors: 2 });
    assert.deepEqual(joined, { columns: 3, indices: [[1, 2]], values: [[5, 2.5]] });
    assert.equal((await fault({ ...product, factorB: direct(2, [{}]) })).code, 'E060');
    assert.equal((await fault({ type: 'matrixRows:composite' })).code, 'E060');
  });

  it('relates the points that lie together on a map', async () => {
    const { near } = await core.analyze({
      map: { type: 'embedding2d:lv', matrix: direct(5, [{ 2: 1 }, { 3: 1 }, { 0: 1 }, { 1: 1 }, {}]) },
      near: { type: 'matrix:knn2dDistanceSimilarity', embedding2d: use('embedding2d', 'map'), maxNeighbors: 1 },
    });
    assert.deepEqual(near.indices, [[2], [3], [0], [1], []]);
  });

  it('builds one query or another by what a document has', async () => {
    const variables = [{ variable: 'tag_s' }];
    const queryBuilder = {
      type: 'queryBuilder:if',
      variables,
      ifTrue: { type: 'queryBuilder:string', query: 'id:<tag_s>', variables },
      ifFalse: { type: 'queryBuilder:all' },
    };
    const like = (id) =>
      ids({
        type: 'documents:byQuery',
        query: { type: 'query:forDocumentFields', documents: byQuery(`id:${id}`), queryBuilder },
      });
    assert.deepEqual([await like('c'), await like('d')], ['a', 'abcd']);
  });

  it('finds duplicates by features that are grouped, flattened or counted', async () => {
    const from = (name, source, more) => ({ type: `featureSource:${name}`, source, ...more });
    const pairs = async (features) => {
      const pairwiseSimilarity = { type: 'pairwiseSimilarity:featureIntersectionToUnionRatio', features };
      const found = await result({
        type: 'documentPairs:duplicates',
        hashGrouping: { features },
        validation: { pairwiseSimilarity, min: 1 },
      });
      return found
        .map(({ pair }) => pair.map((doc) => DOCUMENTS[doc].id).join(''))
        .sort()
        .join(' ');
    };
    const sentences = from('sentences');
    assert.equal(await pairs(sentences), 'ab ac bc');
    assert.equal(await pairs(from('group', sentences)), 'ac');
    assert.equal(await pairs(from('flatten', sentences)), 'ab ac ad bc bd cd');
    assert.equal(await pairs(from('flatten', from('count', sentences, { minFeatureCount: 2 }))), 'ab ac bc');
    assert.equal(await pairs(from('chunks')), 'ac');
    assert.equal(await pairs(from('chunks', undefined, { modulo: 1, minCharacters: 0 })), 'ab ac ad bc bd cd');
  });

  it('has no embedding service unless the operator names one', async () => {
    assert.match((await fault({ type: 'vector:fromEmbeddingService', text: 'x' })).message, /SUNDOG_EMBEDDING_URL/);
  });
});

describe("the operator's embedding service", () => {
  const calls = [];
  const service = createServer(async (request, reply) => {
    const { model, input } = await json(request);
    calls.push([request.headers.authorization, ...input]);
    reply.statusCode = model === 'absent' ? 404 : 200;
    const data = input.map((text) => ({ embedding: text.includes('fox') ? [2, 0] : [0, 2] }));
    reply.end(model === 'mute' ? '{}' : JSON.stringify({ data }));
  });
  const server = ownServer(async () => {
    await once(service.listen(0, '127.0.0.1'), 'listening');
    return { env: { SUNDOG_EMBEDDING_URL: `http://127.0.0.1:${service.address().port}/`, SUNDOG_EMBEDDING_KEY: 'k' } };
  });
  after(() => service.close());
  const submit = async (stages) =>
    (await server.root.send('/api/v2/analysis', { core: 'core', async: false }, { body: { stages } })).json;
  const serviceWith = (settings) => ({ type: 'embeddingService:configured', ...settings });

  it('gets each distinct text once, in batches and without highlights', async () => {
    await server.core.update(['red fox', 'red hen', 'red fox', 'red fox cub'].map((body_t, id) => ({ id, body_t })));
    const { result } = await submit({
      documents: byQuery('red'),
      content: { type: 'documentContent', fields: { type: 'contentFields:simple', fields: { body_t: {} } } },
      vectors: { type: 'vectors:fromEmbeddingService', embeddingService: serviceWith({ batchSize: 2, prompt: '> ' }) },
      alike: { type: 'matrix:knnVectorsSimilarity' },
    });
    assert.deepEqual(calls, [
      ['Bearer k', '> red fox', '> red hen'],
      ['Bearer k', '> red fox cub'],
    ]);
    assert.deepEqual(result.alike.values, [[1, 1], [], [1, 1], [1, 1]]);
  });

  it('embeds one text, and reports what the service does wrong', async () => {
    const embed = (model) =>
      submit({ one: { type: 'vector:fromEmbeddingService', text: 'hen', embeddingService: serviceWith({ model }) } });
    assert.deepEqual((await embed()).result.one, { values: [0, 2] });
    assert.match((await embed('absent')).log[0].message, /status 404/);
    assert.match((await embed('mute')).log[0].message, /lacks a "data" list/);
  });
});
