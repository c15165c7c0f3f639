import assert from 'node:assert/strict';
import { passagesAround, queryWords } from '../../src/components/clustering/query-context.ts';
import { languageNamed } from '../../src/mining/languages.ts';
import { configXml, createCore } from '../support/server.ts';
import { TITLES, TOPICS } from './results.ts';

const PADDING = 'Subscribe to our weekly newsletter today. ';
const documents = TITLES.map((title, index) => ({
  id: String(index),
  text: title,
  lang_s: index < 8 ? 'en' : 'deutsch',
}));
const byLabel = (clusters) => Object.fromEntries(clusters.map(({ labels, docs }) => [labels[0], docs.map(Number)]));
const search = async (core, params = {}, path = '/select') =>
  (await core.get(path, { q: '*:*', queryHint: 'mercury', rows: 20, clustering: true, ...params })).clusters;

const ENGINES = `
  <searchComponent name="groups" class="org.apache.solr.handler.clustering.ClusteringComponent">
    <lst name="engine">
      <str name="name">new</str>
      <str name="clustering.algorithm">STC</str>
      <str name="clustering.fields">text</str>
      <str name="clustering.resources">words</str>
      <int name="maxClusters">3</int>
    </lst>
    <lst name="engine">
      <str name="name">old</str>
      <str name="carrot.algorithm">org.carrot2.clustering.stc.STCClusteringAlgorithm</str>
    </lst>
  </searchComponent>
  <requestHandler name="/clustering" class="solr.SearchHandler">
    <arr name="last-components"><str>groups</str></arr>
  </requestHandler>`;

describe('the clustering component', () => {
  let plain, configured;
  before(async () => {
    plain = await createCore({}, documents);
    configured = await createCore(
      {
        'solrconfig.xml': configXml(ENGINES),
        'words/english.word-filters.json': '{"exact": ["rock"]}',
        'clustering/carrot2/stoplabels.en': '# Not these\n(?i).*metal',
        'clustering/carrot2/old-attributes.xml': `<attribute-sets><attribute-set><value-set>
          <attribute key="STCClusteringAlgorithm.maxClusters"><value value="2"/></attribute>
        </value-set></attribute-set></attribute-sets>`,
      },
      documents,
    );
  });

  it('needs no set-up, and gathers the rest as Other Topics', async () => {
    const clusters = await search(plain);
    assert.deepEqual(byLabel(clusters), { ...TOPICS, 'Other Topics': [12] });
    assert.deepEqual(clusters.at(-1), { labels: ['Other Topics'], score: 0, 'other-topics': true, docs: ['12'] });
    assert.deepEqual(byLabel(await search(plain, { 'clustering.includeOtherTopics': false })), TOPICS);
    assert.deepEqual(await search(plain, { rows: 0 }), []);
    assert.equal(await search(plain, { clustering: false }), undefined);
  });

  it('takes dotted parameters, and shows subclusters unless told not to', async () => {
    const nested = { 'hierarchy.minClusterSizeForSubclusters': 4 };
    assert.ok((await search(plain, nested)).some(({ clusters }) => clusters));
    assert.ok(
      (await search(plain, { ...nested, 'carrot.outputSubClusters': false })).every(({ clusters }) => !clusters),
    );
  });

  it('uses declared engines and their files, in both dialects', async () => {
    assert.ok(!('Rock Singer' in byLabel(await search(configured, {}, '/clustering'))));
    const old = await search(configured, { 'clustering.engine': 'old', 'carrot.title': 'text' }, '/clustering');
    assert.deepEqual(Object.keys(byLabel(old)).sort(), ['Other Topics', 'Rock Singer', 'Smallest Planet']);
  });

  it('clusters each language apart', async () => {
    const params = { 'carrot.lang': 'lang_s', 'carrot.lcmap': 'deutsch:de', 'clusters.maxClusterSize': 1 };
    const { English, German } = byLabel(await search(plain, params));
    assert.deepEqual([English, German], [[0, 1, 2, 3, 4, 5, 6, 7], TOPICS['Rock Singer']]);
  });

  it('tells the language from the text when none is given', async () => {
    const texts = [
      'Die Bahn der Kometen',
      'Ein Komet und die Sonne',
      'Die Ringe sind aus Eis',
      'Der Ring ist nicht fest',
    ];
    const core = await createCore(
      {},
      texts.map((text, id) => ({ id: String(id), text })),
    );
    const params = { 'clusters.maxClusterSize': 1 };
    assert.deepEqual(byLabel(await search(core, params)), { Kometen: [0, 1], Ringe: [2, 3] });
    assert.ok('Die' in byLabel(await search(core, { ...params, 'clustering.language': 'en' })));
  });

  it('takes only the words of a query', () => {
    const words = queryWords('{!lucene df=text}title:(red planet)^2 AND dust~1').trim().split(/ +/);
    assert.deepEqual(words, ['red', 'planet', 'dust']);
  });

  it('cuts passages at words, in time that grows with the text alone', () => {
    const passages = (text, count) => passagesAround(text, 'comet', languageNamed('English'), { size: 16, count });
    assert.deepEqual(passages('far away the comets fly by at night, unseen', 3), ['the comets']);
    assert.deepEqual(passages('nothing here is like the query', 3), ['nothing here is']);
    assert.deepEqual(passages('-'.repeat(20), 3), []);
    assert.equal(passages('a comet in the sky, '.repeat(50_000), Infinity).length, 50_000);
  });

  it('clusters the passages around the query', async () => {
    const padded = documents.map(({ id, text }) => ({ id, text: `${id % 4 ? '' : PADDING}${'- '.repeat(99)}${text}` }));
    const core = await createCore({}, padded);
    const labels = async (params) =>
      Object.keys(byLabel(await search(core, { 'clustering.algorithm': 'STC', ...params })));
    assert.match((await labels({})).join(), /Newsletter/);
    const near = (await labels({ 'clustering.preferQueryContext': true, 'clustering.contextSize': 120 })).join();
    assert.doesNotMatch(near, /Newsletter/);
    assert.match(near, /Toxic Metal/);
  });

  for (const [name, value, message] of [
    ['clustering.engine', 'none', /unknown or not loaded: none/],
    ['clustering.algorithm', 'none', /algorithm "none"/],
    ['clustering.language', 'Englsh', /Did you mean "English"/],
    ['clustering.fields', 'none', /none/],
    ['clusters.maxClusterSize', 2, /must be <= 1/],
  ]) {
    it(`refuses ${name}=${value}`, async () => {
      assert.match(await plain.error(400, '/select', { q: '*:*', clustering: true, [name]: value }), message);
    });
  }
});
