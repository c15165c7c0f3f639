import assert from 'node:assert/strict';
import { configXml, createCore, schemaXml } from '../support/server.ts';

const DECLARATIONS = `
  <fieldType name="path" class="solr.NestPathField"/>
  <fieldType name="area" class="solr.SpatialRecursivePrefixTreeFieldType"/>
  <fieldType name="trie" class="solr.TrieIntField" multiValued="true"/>
  <fieldType name="grams" class="solr.TextField">
    <analyzer type="query">
      <tokenizer name="nGram" minGramSize="2" maxGramSize="2"/><filter name="trim"/><filter name="trim"/>
    </analyzer>
  </fieldType>
  <fieldType name="weights" class="solr.TextField">
    <analyzer><tokenizer name="whitespace"/><filter name="delimitedPayload" encoder="float"/></analyzer>
  </fieldType>
  <fieldType name="tokens" class="solr.PreAnalyzedField">
    <analyzer type="query"><tokenizer name="whitespace"/></analyzer>
  </fieldType>
  <fieldType name="stopped" class="solr.TextField">
    <analyzer><tokenizer name="keyword"/><filter name="managedStop" managed="sky"/></analyzer>
  </fieldType>
  <field name="years" type="trie"/><field name="grams" type="grams"/><dynamicField name="*" type="weights"/>`;

describe('what the APIs say of a schema', () => {
  let core;
  before(async () => {
    core = await createCore({ 'managed-schema.xml': schemaXml(DECLARATIONS) }, [
      { id: '1', years: [5, 6], tags: 'a|2' },
      { id: '2', years: [1, 9] },
    ]);
  });
  const type = async (name, params = {}) => (await core.get(`/schema/fieldtypes/${name}`, params)).fieldType;

  it("shows a class's own settings, and a lone query analyzer as the analyzer", async () => {
    assert.equal((await type('path')).stored, false);
    assert.equal((await type('area', { showDefaults: true })).omitPositions, true);
    assert.equal((await type('grams')).analyzer.tokenizer.name, 'nGram');
    assert.equal((await type('tokens')).queryAnalyzer.tokenizer.name, 'whitespace');
  });

  it('finds a managed word that was encoded twice', async () => {
    const path = '/schema/analysis/stopwords/sky';
    await core.get(path, {}, { body: ['sun dög', 'c++'] });
    assert.equal((await core.get(`${path}/c++`))['c++'], 'c++');
    await core.get(`${path}/sun+d%25C3%25B6g`, {}, { method: 'DELETE' });
    assert.deepEqual((await core.get(path)).wordSet.managedList, ['c++']);
  });

  it('takes the parameters of a real-time get as JSON', async () => {
    assert.deepEqual(await core.get('/get', {}, { body: { params: { id: '2', fl: 'id' } } }), { doc: { id: '2' } });
  });

  it('gives Luke whole class names, repeated filters and no inner columns', async () => {
    const { text } = await core.send('/admin/luke', { show: 'schema' });
    assert.equal(text.match(/org.apache.lucene.analysis.miscellaneous.TrimFilterFactory/g).length, 4);
    assert.match(JSON.parse(text).schema.similarity.details, /BM25/);
    assert.deepEqual(Object.keys((await core.get('/admin/luke')).fields), ['_version_', 'id', 'tags', 'years']);
  });

  it('analyzes a document against a query that is no number', async () => {
    const params = { 'analysis.query': 'sun', 'analysis.showmatch': true };
    const { analysis } = await core.get('/analysis/document', params, { body: [{ id: '1', years: 5 }] });
    assert.deepEqual(Object.keys(analysis[1].years), ['index']);
  });

  it('sorts a document without Trie numbers before one with several, even negative ones', async () => {
    const mixed = await createCore({ 'managed-schema.xml': schemaXml(DECLARATIONS) }, [
      { id: '1', years: [-5, -6] },
      { id: '2' },
    ]);
    assert.deepEqual(await mixed.ids({ q: '*:*', sort: 'years asc' }), ['2', '1']);
  });

  it('sorts by the least or greatest of several Trie numbers', async () => {
    for (const sort of ['years asc', 'years desc']) assert.deepEqual(await core.ids({ q: '*:*', sort }), ['2', '1']);
  });

  it('ends a boosting phrase with a space', async () => {
    const { debug } = await core.select({ q: 'sun', defType: 'edismax', qf: 'id', pf: 'grams', debug: 'query' });
    assert.match(debug.parsedquery, /grams:"su un n"/);
  });

  it('refuses properties that contradict each other, and empty copy rules', async () => {
    for (const [body, message] of [
      [{ 'add-field': { name: 'a', type: 'text', indexed: false, omitNorms: false } }, /not indexed/],
      [{ 'add-field': { name: 'a', type: 'text', omitTermFreqAndPositions: true, omitPositions: false } }, /conflicts/],
      [{ 'add-copy-field': { source: 'id', dest: [] } }, /at least one/],
      [{ 'add-copy-field': { source: 'id', dest: 'grams', maxChars: -1 } }, /negative/],
    ]) {
      assert.match(await core.error(400, '/schema', {}, { body }), message);
    }
  });
});

describe('what the Config API says of its own changes', () => {
  it('shows caches, lists of objects, and the count of changes to a parameter set', async () => {
    const core = await createCore();
    const cache = { name: 'mine', class: 'solr.CaffeineCache', regions: [{ size: 1 }, { size: 2 }] };
    await core.get('/config', {}, { body: { 'add-cache': cache, 'unset-property': 'query.filterCache.size' } });
    assert.deepEqual((await core.get('/config/cache')).config.cache, { mine: cache });
    assert.equal((await core.get('/config/overlay')).overlay.props, undefined);
    await core.get('/config/params', {}, { body: { set: [{ few: { rows: 1 } }, { few: { rows: 2 } }] } });
    assert.deepEqual((await core.get('/config/params')).response.params.few, { rows: 2, '': { v: 1 } });
  });
});

describe('an implicit handler', () => {
  it('can be switched off', async () => {
    const handler = '<requestHandler name="/admin/file" class="solr.NotFoundRequestHandler"/>';
    const core = await createCore({ 'solrconfig.xml': configXml(handler) });
    assert.match(await core.error(404, '/admin/file'), /switched off/);
  });
});

describe('the list of copy rules', () => {
  it('starts with those into declared fields, by source', async () => {
    const rules = [
      ['*_t', 'text'],
      ['b_s', 'c_ss'],
      ['id', 'text'],
      ['a_s', 'text'],
    ];
    const declared = rules.map(([source, dest]) => `<copyField source="${source}" dest="${dest}"/>`).join('');
    const core = await createCore({ 'managed-schema.xml': schemaXml(declared) });
    const { copyFields } = await core.get('/schema/copyfields');
    assert.deepEqual(
      copyFields.map(({ source }: { source: string }) => source),
      ['a_s', 'id', '*_t', 'b_s'],
    );
  });
});
