import assert from 'node:assert/strict';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { FACTORIZATIONS } from '../../src/mining/factorization.ts';
import { Client, sharedServer } from '../support/server.ts';
import { TITLES, TOPICS } from './results.ts';

const ALGORITHMS = ['Bisecting K-Means', 'Lingo', 'Lingo3G', 'STC', 'Sundog'];
const documents = TITLES.map((title) => ({ title }));
const byLabel = (clusters) => Object.fromEntries(clusters.map(({ labels, documents }) => [labels[0], documents]));

describe('the clustering service', () => {
  let service, home;
  before(async () => {
    const server = await sharedServer();
    [service, home] = [new Client(new URL('/service', server.url).href), server.home];
  });
  const cluster = async (algorithm, parameters = {}, request = {}) => {
    const body = {
      language: 'English',
      algorithm,
      parameters: { queryHint: 'mercury', ...parameters },
      documents,
      ...request,
    };
    return (await service.get('/cluster', {}, { body })).clusters;
  };

  it('gives the shared word of three tiny documents', async () => {
    const tiny = ['foo bar', 'bar', 'baz'].map((field) => ({ field }));
    assert.deepEqual(await cluster('Lingo3G', { clusters: { maxClusterSize: 1 } }, { documents: tiny }), [
      { labels: ['Bar'], documents: [0, 1], clusters: [], score: 1 },
    ]);
  });

  it('finds and names the topics', async () => {
    assert.deepEqual(byLabel(await cluster('Sundog')), TOPICS);
    assert.deepEqual(byLabel(await cluster('STC', { maxClusters: 3 })), TOPICS);
    const groups = (await cluster('Bisecting K-Means', { clusterCount: 3 })).map(({ documents }) => documents);
    assert.deepEqual(new Set(groups), new Set(Object.values(TOPICS)));
  });

  for (const type of Object.keys(FACTORIZATIONS)) {
    it(`finds them with Lingo and ${type}`, async () => {
      const matrixReducer = { factorizationFactory: { '@type': type } };
      assert.deepEqual(byLabel(await cluster('Lingo', { desiredClusterCount: 3, matrixReducer })), TOPICS);
    });
  }

  it('nests clusters', async () => {
    const clusters = await cluster('Sundog', { hierarchy: { minClusterSizeForSubclusters: 4 } });
    const planet = clusters.find(({ labels }) => labels[0] === 'Smallest Planet');
    assert.deepEqual(byLabel(planet.clusters)['Solar Orbit'], [0, 3]);
  });

  it('weighs labels and joins synonyms', async () => {
    const labels = [{ weight: 10, glob: ['{animal}'] }];
    assert.ok(
      'Fish' in
        byLabel(await cluster('Lingo3G', { dictionaries: { labels, tags: [{ tag: 'animal', words: ['fish'] }] } })),
    );
    const dictionaries = { synonyms: [{ label: 'Cars', phrases: ['car', 'automobile'] }] };
    const few = ['cars', 'automobiles', 'tea', 'rain', 'moss'].map((title) => ({ title }));
    assert.deepEqual(byLabel(await cluster('Lingo3G', { dictionaries }, { documents: few })), { Cars: [0, 1] });
  });

  for (const algorithm of ALGORITHMS) {
    it(`${algorithm} repeats itself, obeys dictionaries and takes empty input`, async () => {
      assert.deepEqual(await cluster(algorithm), await cluster(algorithm));
      const dictionaries = {
        wordFilters: [{ exact: ['toxic'] }],
        labelFilters: [{ glob: ['* planet *'], regexp: ['Sing'] }],
      };
      const labels = (await cluster(algorithm, { dictionaries })).flatMap(({ labels }) => labels);
      assert.ok(labels.length > 0);
      assert.doesNotMatch(labels.join(), /Toxic|Planet|Singer/);
      for (const empty of [undefined, [{}], [{ title: '' }, { title: ['the', '?'] }]]) {
        assert.deepEqual(await cluster(algorithm, {}, { documents: empty }), []);
      }
    });
  }

  it('lays a request over a template', async () => {
    mkdirSync(join(home, 'clustering/templates'), { recursive: true });
    const template = '{"language": "English", /* few */ "algorithm": "STC", "parameters": {"maxClusters": 1}}';
    writeFileSync(join(home, 'clustering/templates/02 few.json'), template);
    const { algorithms, templates } = await service.get('/list');
    assert.deepEqual(Object.keys(algorithms), ALGORITHMS);
    assert.deepEqual(templates.few, { language: 'English', algorithm: 'STC' });
    const ask = (parameters) =>
      service.get('/cluster', { template: 'few', serviceInfo: '' }, { body: { documents, parameters } });
    assert.equal((await ask({})).clusters.length, 1);
    const { clusters, serviceInfo } = await ask({ maxClusters: 2 });
    assert.equal(clusters.length, 2);
    assert.ok(serviceInfo.requestHandlingTimeMillis >= serviceInfo.clusteringTimeMillis);
  });

  const stc = { algorithm: 'STC', language: 'English' };
  for (const [body, message, query] of [
    ['{', 'Template not available: none', { template: 'none' }],
    ['{', 'Could not parse request body.'],
    [{ documents: [{ year: 1 }] }, 'Could not parse request body.'],
    [{}, 'Algorithm must not be empty.'],
    [{ algorithm: 'X' }, 'Algorithm not available: X'],
    [{ algorithm: 'STC', parameters: { x: 1 } }, 'Unrecognized extra attributes with keys: x'],
    [{ ...stc, parameters: { maxClusters: '10' } }, "Value at key 'maxClusters' should be an instance of 'Number'"],
    [{ ...stc, parameters: { maxClusters: 0 } }, 'Value must be >= 1: 0'],
    [{ algorithm: 'STC' }, 'Clustering language must not be empty.'],
    [{ ...stc, language: 'Elvish' }, 'Language not available: Elvish'],
    [{ ...stc, documents: Array(50_001).fill({}) }, 'Clustering takes at most 50000 documents'],
  ]) {
    it(`says: ${message}`, async () => {
      const { status, json } = await service.send('/cluster', query, { body });
      assert.deepEqual([status, json.type, json.message.slice(0, message.length)], [400, 'BAD_REQUEST', message]);
    });
  }

  it('describes itself to any page', async () => {
    const { text, headers } = await service.send('/openapi/dcs.yaml');
    assert.match(text, /^openapi: 3[^]*\n {2}\/cluster:\n {4}post:[^]*desiredClusterCount: 30/);
    assert.equal(headers.get('access-control-allow-origin'), '*');
  });
});
