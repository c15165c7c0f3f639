import assert from 'node:assert/strict';
import { configXml, createCore, schemaXml, sharedServer } from '../support/server.ts';

const SCHEMA = schemaXml(`<field name="whole" type="whole"/>
  <fieldType name="whole" class="solr.TextField"><analyzer><tokenizer name="keyword"/></analyzer></fieldType>
  <fieldType name="tint" class="solr.TrieIntField" precisionStep="8"/>`);

const coreOfVersion = (version, declarations) =>
  createCore({ 'solrconfig.xml': configXml(declarations).replace('9.12', version), 'managed-schema.xml': SCHEMA }, [
    { id: 'both', whole: 'sun dog' },
    { id: 'one', whole: 'sun' },
  ]);

describe('configs of older versions', () => {
  const query = { q: 'sun dog', df: 'whole' };

  it('gives a 4.x config XML, and splits its queries at white space', async () => {
    const core = await coreOfVersion('4.10.3');
    assert.match((await core.send('/select', query)).text, /^<\?xml/);
    for (const defType of ['lucene', 'edismax']) {
      assert.deepEqual(await core.ids({ ...query, defType, wt: 'json' }), ['one']);
      assert.deepEqual(await core.ids({ ...query, defType, wt: 'json', sow: false }), ['both']);
    }
  });

  it('knows a config of Solr 1 by its sections, and pings its dismax handler', async () => {
    const config = `<config><mainIndex/>
      <requestHandler name="dismax" class="solr.DisMaxRequestHandler">
        <lst name="defaults"><str name="qf">text</str></lst>
      </requestHandler></config>`;
    const schema = schemaXml('<fieldType name="day" class="solr.LegacyDateField"/><field name="day" type="day"/>');
    const core = await createCore({ 'solrconfig.xml': config, 'managed-schema.xml': schema }, [
      { id: 'a', text: 'sun', day: '2009-11-10T00:00:00Z' },
    ]);
    assert.match((await core.send('/select', { qt: 'dismax', q: 'sun' })).text, /^<\?xml.*numFound="1"/s);
    const ping = await core.get('/admin/ping', { qt: 'dismax', wt: 'json' });
    assert.equal(ping.responseHeader.params.qf, 'text');
  });

  it("answers an update in the body's format", async () => {
    const core = await coreOfVersion('4.10.3');
    assert.equal((await core.send('/update', {}, { body: [] })).json.responseHeader.status, 0);
    assert.match((await core.send('/update', {}, { body: 'id', type: 'text/csv' })).text, /^<\?xml/);
  });

  it('takes the order of complex phrases from the declaration of their parser', async () => {
    const parser = `<queryParser name="loose" class="solr.ComplexPhraseQParserPlugin"><bool name="inOrder">false</bool></queryParser>`;
    const core = await createCore({ 'solrconfig.xml': configXml(parser) }, [{ id: 'a', text: 'sun dog' }]);
    assert.deepEqual(await core.ids({ q: '{!loose}"dog sun"~2' }), ['a']);
    assert.deepEqual(await core.ids({ q: '{!loose inOrder=true}"dog sun"~2' }), []);
  });

  it("returns a Trie field's doc values without repeats, unlike a point field's", async () => {
    const fields = `<fieldType name="tint" class="solr.TrieIntField"/>
      <field name="trie" type="tint" stored="false" multiValued="true"/>
      <field name="point" type="int" stored="false" multiValued="true"/>`;
    const core = await createCore({ 'managed-schema.xml': schemaXml(fields) }, [
      { id: 'a', trie: [2, 1, 2], point: [2, 1, 2] },
    ]);
    assert.deepEqual((await core.select({ q: '*:*', fl: 'trie,point' })).response.docs, [
      { trie: [1, 2], point: [1, 2, 2] },
    ]);
  });

  it("gives any later one Solr 9's defaults", async () => {
    assert.deepEqual(await (await coreOfVersion('6.5.0')).ids(query), ['both']);
  });

  it("exports through Solr 4.10's declaration of /export", async () => {
    const handler = `<requestHandler name="/export" class="solr.SearchHandler">
      <lst name="invariants"><str name="rq">{!xport}</str><str name="wt">xsort</str></lst>
    </requestHandler>`;
    const core = await coreOfVersion('4.10.3', handler);
    const { response } = await core.get('/export', { q: '*:*', fl: 'id', sort: 'id desc' });
    assert.deepEqual(response.docs, [{ id: 'one' }, { id: 'both' }]);
  });

  it("lets mm overrule a schema's default operator, which leaves a lone group as it is", async () => {
    const core = await createCore({ 'managed-schema.xml': schemaXml('<solrQueryParser defaultOperator="AND"/>') }, [
      { id: 'both', text: 'sun dog' },
      { id: 'one', text: 'sun' },
    ]);
    assert.deepEqual(await core.ids({ q: 'sun dog', defType: 'edismax' }), ['both']);
    assert.deepEqual(await core.ids({ q: 'sun dog', defType: 'edismax', mm: 1 }), ['both', 'one']);
    assert.deepEqual(await core.ids({ q: '*:*', fq: '(-text:dog)' }), ['one']);
  });

  it('takes the last of two analyzers for one use', async () => {
    const analyzer = (name) => `<analyzer type="index"><tokenizer name="${name}"/></analyzer>`;
    const schema = schemaXml(`<field name="twice" type="twice"/>
      <fieldType name="twice" class="solr.TextField">${analyzer('keyword')}${analyzer('whitespace')}</fieldType>`);
    const core = await createCore({ 'managed-schema.xml': schema }, [{ id: 'a', twice: 'sun dog' }]);
    assert.deepEqual(await core.ids({ q: 'twice:dog' }), ['a']);
  });

  it('warns at load of each class that it lacks', async () => {
    const tags = [
      'requestHandler',
      'searchComponent',
      'queryParser',
      'valueSourceParser',
      'queryResponseWriter',
      'transformer',
    ];
    const core = await coreOfVersion(
      '9.12',
      tags.map((tag) => `<${tag} name="own" class="example.Own${tag}"/>`).join(''),
    );
    const { text } = await (await sharedServer()).send('/admin/info/logging', { since: 0 });
    for (const tag of tags) assert.match(text, new RegExp(`example.Own${tag} of the ${tag}`));
    assert.deepEqual(await core.ids(query), ['both']);
  });

  it('describes what a config and its schema have and lack', async () => {
    const core = await coreOfVersion('9.12');
    assert.deepEqual((await core.get('/config/initParams')).config, { initParams: null });
    assert.equal((await core.get('/schema/fieldtypes/tint', { showDefaults: true })).fieldType.tokenized, false);
    const { fields } = await core.get('/schema/fields', { includeDynamic: true });
    assert.ok(fields.some(({ name }) => name === '*_s'));
  });
});
