import assert from 'node:assert/strict';
import { editSchema } from '../../src/schema/edit/edit-schema.ts';
import { configXml, createCore, schemaXml, sharedServer } from '../support/server.ts';
import { define } from './support.ts';

const post = (core, path, body, method?) => core.get(path, {}, { body, method });
const refusal = (core, path, body) => core.error(400, path, {}, { body });
const reload = async (core) => (await sharedServer()).get('/admin/cores', { action: 'RELOAD', core: core.name });

describe('the Schema API', () => {
  it('applies commands in order, and keeps the result through a reload', async () => {
    const core = await createCore();
    const analyzer = {
      charFilters: [{ name: 'patternReplace', pattern: '[<"&\n$${x}]', replacement: '' }],
      tokenizer: { name: 'keyword' },
    };
    await post(core, '/schema', {
      'add-field-type': { name: 'tidy', class: 'solr.TextField', analyzer },
      'add-field': [
        { name: 'a', type: 'tidy', stored: false },
        { name: 'b', type: 'string' },
      ],
      'add-copy-field': { source: 'a', dest: ['b'], maxChars: 2 },
    });
    await reload(core);
    assert.deepEqual((await core.get('/schema/fieldtypes/tidy')).fieldType.analyzer, analyzer);
    assert.deepEqual((await core.get('/schema/fields/a')).field, { name: 'a', type: 'tidy', stored: false });
    await core.update([{ id: '1', a: 'long' }]);
    assert.deepEqual((await core.select({ q: '*:*', fl: 'a,b' })).response.docs, [{ b: 'lo' }]);
  });

  it('changes nothing when one command fails', async () => {
    const core = await createCore();
    const before = (await core.get('/schema')).schema;
    const failing = [
      [{ 'delete-field': { name: 'id' } }, /unique key/],
      [{ 'delete-field-type': { name: 'string' } }, /field type of 'id'/],
      [{ 'replace-field': { name: 'text', type: 'text', storde: true } }, /Did you mean "stored"/],
      [{ 'add-field-type': { name: 'x', class: 'solr.Nope' } }, /not supported/],
      [{ 'add-dynamic-field': { name: '*_x', type: 'string', 'a="b" c': 1 } }, /cannot be the name/],
      [{ 'add-feild': {} }, /Did you mean "add-field"/],
    ];
    for (const [commands, message] of failing) {
      assert.match(
        await refusal(core, '/schema', { 'add-field': { name: 'fine', type: 'string' }, ...commands }),
        message,
      );
    }
    assert.deepEqual((await core.get('/schema')).schema, before);
  });

  it("takes Solr 4's forms", async () => {
    const core = await createCore();
    await post(core, '/schema/fields/a', { type: 'string', copyFields: ['text'] }, 'PUT');
    await post(core, '/schema/fields', [{ name: 'b', type: 'int' }]);
    await post(core, '/schema/copyfields', [{ source: 'b', dest: 'text' }]);
    assert.deepEqual(
      (await core.get('/schema/copyfields')).copyFields.map(({ source }) => source),
      ['a', 'b'],
    );
  });

  it('sets a hand-written schema aside at the first edit', () => {
    const definition = define({ 'managed-schema.xml': null, 'schema.xml': schemaXml() });
    const changes = editSchema(definition, [{ name: 'add-field', value: { name: 'a', type: 'string' } }]);
    assert.match(changes.get('managed-schema.xml'), /<field name="a" type="string"\/>/);
    assert.deepEqual([changes.get('schema.xml'), String(changes.get('schema.xml.bak'))], [null, schemaXml()]);
  });

  it('leaves a classic schema alone', async () => {
    const core = await createCore({
      'solrconfig.xml': configXml('<schemaFactory class="ClassicIndexSchemaFactory"/>'),
      'schema.xml': schemaXml(),
    });
    assert.match(await refusal(core, '/schema', { 'add-field': { name: 'a', type: 'string' } }), /not editable/);
  });
});

describe('the Config API', () => {
  const documents = ['1', '2', '3'].map((id) => ({ id }));

  it('adds, changes and removes handlers, settings and properties', async () => {
    const rows = '<initParams path="/select"><lst name="defaults"><int name="rows">${rows:1}</int></lst></initParams>';
    const core = await createCore({ 'solrconfig.xml': configXml(rows) }, documents);
    await post(core, '/config', {
      'add-requesthandler': { name: '/all', class: 'solr.SearchHandler', defaults: { q: '*:*' } },
      'set-property': { 'updateHandler.autoCommit.maxDocs': '50' },
      'set-user-property': { rows: 2 },
    });
    assert.equal((await core.get('/all')).response.numFound, 3);
    assert.equal((await core.select({ q: '*:*' })).response.docs.length, 2);
    assert.equal((await core.get('/config/updateHandler')).config.updateHandler.autoCommit.maxDocs, 50);
    await post(core, '/config', { 'delete-requesthandler': '/all' });
    await core.error(404, '/all');
  });

  it('refuses what would not load, and keeps the overlay as it was', async () => {
    const core = await createCore();
    assert.match(
      await refusal(core, '/config', { 'set-property': { 'query.maxBooleanClauses': 'many' } }),
      /whole number/,
    );
    assert.match(
      await refusal(core, '/config', { 'add-requesthandler': { name: '/x', class: 'org.example.X' } }),
      /not supported/,
    );
    assert.match(await refusal(core, '/config', { 'delete-requesthandler': '/select' }), /solrconfig.xml/);
    assert.deepEqual((await core.get('/config/overlay')).overlay, { znodeVersion: -1 });
  });

  it('keeps parameter sets', async () => {
    const core = await createCore({}, documents);
    await post(core, '/config/params', { set: { few: { rows: 1, fl: 'id' } }, update: { few: { rows: 2 } } });
    assert.deepEqual((await core.get('/config/params/few')).response.params, {
      few: { rows: 2, fl: 'id', '': { v: 1 } },
    });
    assert.deepEqual((await core.select({ q: '*:*', useParams: 'few' })).response.docs, documents.slice(0, 2));
  });
});

describe('managed resources', () => {
  const schema = schemaXml(`<fieldType name="managed" class="solr.TextField"><analyzer><tokenizer name="whitespace"/>
    <filter class="solr.ManagedStopFilterFactory" managed="en"/></analyzer></fieldType><field name="m" type="managed"/>`);
  const [STOP, SYNONYMS] = ['/schema/analysis/stopwords/en', '/schema/analysis/synonyms/spare'];

  it('saves stop words at once, and applies them from the next reload', async () => {
    const core = await createCore({ 'managed-schema.xml': schema }, [{ id: '1', m: 'déjà vu' }]);
    await post(core, STOP, ['déjà', 'b'], 'PUT');
    await post(core, `${STOP}/b`, undefined, 'DELETE');
    assert.deepEqual((await core.get(STOP)).wordSet.managedList, ['déjà']);
    assert.equal((await core.get(`${STOP}/déjà`)).déjà, 'déjà');
    assert.deepEqual(await core.ids({ q: 'm:déjà' }), ['1']);
    await reload(core);
    assert.deepEqual(await core.ids({ q: 'm:déjà' }), []);
    await core.error(403, STOP, {}, { method: 'DELETE' });
  });

  it('creates, fills and deletes a resource that nothing uses', async () => {
    const core = await createCore();
    await post(
      core,
      SYNONYMS,
      { class: 'org.apache.solr.rest.schema.analysis.ManagedSynonymGraphFilterFactory$SynonymManager' },
      'PUT',
    );
    await post(core, SYNONYMS, ['a', 'b']);
    await post(core, SYNONYMS, { a: 'c' });
    assert.deepEqual((await core.get(SYNONYMS)).synonymMappings.managedMap, { a: ['a', 'b', 'c'], b: ['a', 'b'] });
    await post(core, SYNONYMS, undefined, 'DELETE');
    assert.deepEqual((await core.get('/schema/managed')).managedResources, []);
  });
});
