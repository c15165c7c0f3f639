import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { packagePath } from '../../src/base/package.ts';
import {
  analysisCore,
  byQuery,
  learnedCore,
  PER_SUBJECT,
  query,
  subjectDocuments,
  SUBJECTS,
  textsOf,
  use,
  valuesOf,
} from '../support/explore.ts';
import { sharedServer } from '../support/server.ts';

const direct = (...labels) => ({ type: 'labels:direct', labels: labels.map((label) => ({ label })) });
const vectorOf = (label) => ({ type: 'vector:labelEmbedding', labels: direct(label) });
const EMBEDDINGS = { type: 'matrix:knnVectorsSimilarity', vectors: { type: 'vectors:precomputedDocumentEmbeddings' } };
const subjectOf = (label) =>
  Object.keys(SUBJECTS).find((subject) => SUBJECTS[subject].some((words) => words.includes(label)));
const distinct = (values) => [...new Set(values)];

describe('analyses of a learned core', () => {
  let core;
  before(async () => (core = await learnedCore()));

  it('collects, filters and scores labels', async () => {
    const exclude = [
      { type: 'dictionary:queryTerms', query: query('ovens') },
      { type: 'dictionary:glob', entries: ['* basket'] },
      { type: 'dictionary:regex', entries: ['cr.*'] },
    ];
    const result = await core.analyze({
      documents: byQuery('subject_s:bread'),
      all: { type: 'labels:fromDocuments' },
      some: {
        type: 'labels:filtered',
        labels: use('labels', 'all'),
        labelFilter: { type: 'labelFilter:dictionary', exclude },
      },
      scored: { type: 'labels:scored', labels: direct('keel', 'Ovens'), scorer: { type: 'labelScorer:df' } },
      prefixed: {
        type: 'labels:byPrefix',
        prefix: 'Sta',
        labelFilter: { type: 'labelFilter:tokenCount', minTokens: 2 },
      },
    });
    assert.deepEqual(textsOf(result.all).sort(), SUBJECTS.bread.toSorted());
    assert.deepEqual(textsOf(result.some).sort(), [
      'baker',
      'dough',
      'loaf',
      'rye flour',
      'sourdough starter',
      'yeast',
    ]);
    const ovens = (await core.ids({ q: 'body_t:oven title_t:oven' })).length;
    assert.deepEqual(result.scored.labels, [
      { label: 'Ovens', weight: ovens },
      { label: 'keel', weight: 0 },
    ]);
    assert.deepEqual(textsOf(result.prefixed).sort(), ['neutron star', 'sourdough starter']);
  });

  it('searches for labels and marks them', async () => {
    const fields = { type: 'featureFields:simple', fields: ['title_t$phrases'] };
    const labels = { type: 'labels:fromText', text: 'Red giants!' };
    const { found, content, written } = await core.analyze({
      found: { type: 'documents:byQuery', query: { type: 'query:forLabels', fields, labels, operator: 'AND' } },
      content: { type: 'documentContent', documents: use('documents', 'found') },
      written: byQuery('title_t$phrases:"red giant"'),
    });
    const expected = (await core.ids({ q: 'title_t:giant' })).length;
    assert.deepEqual([found.matches.value, written.matches.value], [expected, expected]);
    assert.deepEqual(content.documents[0].fields.title_t.values, ['The ⁌q⁍red giant⁌\\q⁍']);
  });

  it('finds labels and documents near a label', async () => {
    const result = await core.analyze({
      labels: { type: 'labels:embeddingNearestNeighbors', vector: vectorOf('keel') },
      near: valuesOf('subject_s', {
        type: 'documents:embeddingNearestNeighbors',
        vector: vectorOf('comet'),
        limit: 30,
      }),
      moved: valuesOf('subject_s', { type: 'documents:rwmd', labels: direct('yeast'), limit: 30 }),
      own: {
        type: 'documentLabels',
        documents: byQuery('id:bread0'),
        labelCollector: { type: 'labelCollector:topEmbeddingNearestNeighbors' },
      },
    });
    assert.deepEqual(distinct(textsOf(result.labels).map(subjectOf)), ['sailing']);
    assert.deepEqual([distinct(result.near.values), distinct(result.moved.values)], [['stars'], ['bread']]);
    assert.deepEqual(distinct(textsOf(result.own.documents[0]).map(subjectOf)), ['bread']);
  });

  for (const type of ['clusters:cd', 'clusters:ap']) {
    for (const matrix of [EMBEDDINGS, { type: 'matrix:keywordDocumentSimilarity' }]) {
      it(`keeps subjects apart with ${type} on ${matrix.type}`, async () => {
        const stages = {
          documents: byQuery('*:*'),
          subjects: valuesOf('subject_s'),
          clusters: { type, matrix },
          names: { type: 'labelClusters:documentClusterLabels' },
        };
        const { subjects, clusters, names } = await core.analyze(stages);
        assert.deepEqual(clusters.unclustered, []);
        assert.ok(
          clusters.clusters.length >= 3 && clusters.clusters.length <= 15,
          `${clusters.clusters.length} clusters`,
        );
        clusters.clusters.forEach(({ members }, i) =>
          assert.deepEqual(
            distinct(members.map(({ index }) => subjects.values[index])),
            distinct(textsOf(names.clusters[i]).map(subjectOf)),
          ),
        );
      });
    }
  }

  it('maps documents next to others of their subject', async () => {
    const { map, subjects } = await core.analyze({
      documents: byQuery('*:*'),
      subjects: valuesOf('subject_s'),
      map: { type: 'embedding2d:lv', matrix: EMBEDDINGS },
    });
    assert.equal(map.points.length, 3 * PER_SUBJECT);
    map.points.forEach(({ x, y }, i) => {
      const distances = map.points.map((other, j) => (i === j ? Infinity : Math.hypot(other.x - x, other.y - y)));
      assert.equal(subjects.values[distances.indexOf(Math.min(...distances))], subjects.values[i]);
    });
  });
});

describe('learning', () => {
  const descriptor = (json) => ({ 'analysis.json': JSON.stringify(json) });
  const labelsOf = (id, rest = {}) => ({
    type: 'documentLabels',
    documents: byQuery(`id:${id}`),
    labelCollector: { type: 'labelCollector:allFromFeatureFields', ...rest },
  });

  it('runs from the command line, outlasts a reload, and serves documents that come later', async () => {
    const core = await analysisCore(
      subjectDocuments(),
      descriptor({ indexer: { indexCompression: 'zip', embedding: { labels: { model: { model: 'CBOW' } } } } }),
    );
    const server = await sharedServer();
    const { stdout } = await promisify(execFile)(process.execPath, [
      packagePath('bin', 'sundog'),
      'learn',
      '-c',
      core.name,
      '-p',
      new URL(server.url).port,
    ]);
    assert.match(stdout, /Learned \d+ labels .* from 120 English documents/);
    await server.get('/admin/cores', { action: 'UNLOAD', core: core.name });
    await server.get('/admin/cores', { action: 'CREATE', name: core.name });
    await core.update([{ id: 'late', body_t: 'A comet, a quasar and one more comet.' }]);
    await core.update({ delete: { query: 'subject_s:stars' } });
    const { labels, near } = await core.analyze({
      labels: labelsOf('late'),
      near: valuesOf('id', { type: 'documents:embeddingNearestNeighbors', vector: vectorOf('galaxy'), limit: 1 }),
    });
    assert.deepEqual(labels.documents[0].labels, [
      { label: 'comet', weight: 2 },
      { label: 'quasar', weight: 1 },
    ]);
    assert.deepEqual(near.values, ['late']);
  });

  it('tells the language from the text, unless the descriptor names it', async () => {
    const texts = ["L'Islande est dans le nord et les volcans fument", "Le volcan de l'Islande est dans la mer"];
    const documents = texts.map((body_t, id) => ({ id: String(id), body_t }));
    const core = await analysisCore(documents);
    assert.equal((await core.learn()).language, 'French');
    const { labels } = await core.analyze({ labels: { type: 'labels:fromText', text: texts[1] } });
    assert.deepEqual(textsOf(labels).sort(), ['Islande', 'volcans']);
    assert.equal((await (await analysisCore(documents, descriptor({ language: 'it' }))).learn()).language, 'Italian');
  });

  it("follows the descriptor's extractors and dictionaries", async () => {
    const core = await analysisCore(
      [
        { id: 'a', body_t: 'Two foxes met a hound at the Bank of England.' },
        { id: 'b', body_t: 'Bank of England' },
      ],
      {
        'animals.json': JSON.stringify([
          { label: 'Animals', match: ['fox', 'hound'] },
          { label: 'Foxes', match: ['fox'] },
        ]),
        'junk.txt': '# Parts of names\nbank\n',
        ...descriptor({
          dictionaries: { junk: { type: 'glob', entries: ['england'], files: ['junk.txt'] } },
          indexer: {
            embedding: { labels: { enabled: false } },
            features: {
              phrases: { type: 'phrases', allowStopwordsInsideLabels: true },
              animals: { type: 'dictionary', labels: 'animals.json', targetFields: ['body_t'] },
            },
          },
        }),
      },
    );
    assert.deepEqual((await core.learn()).featureFields, ['body_t$phrases', 'body_t$animals']);
    const { labels } = await core.analyze({
      labels: labelsOf('a', { labelListFilter: { type: 'labelListFilter:acceptAll' } }),
    });
    assert.deepEqual(textsOf(labels.documents[0]), ['Animals', 'Bank of England', 'Foxes']);
    assert.equal((await core.submit({ stages: { vector: vectorOf('Foxes') } })).json.log[0].code, 'E080');
  });

  it('names the place of a fault in the descriptor', async () => {
    const core = await analysisCore([], descriptor({ indexer: { samplingRatio: 2 } }));
    assert.match((await core.submit({})).json.log[0].message, /^analysis.json: Property \$.indexer.samplingRatio must/);
  });
});
