import assert from 'node:assert/strict';
import { pluginNotices } from '../../src/handlers/plugin-notices.ts';
import { configXml, createCore, schemaXml } from '../support/server.ts';
import { define } from './support.ts';

const inConfig = (declarations) => ({ 'solrconfig.xml': configXml(declarations) });
const inSchema = (declarations) => ({ 'managed-schema.xml': schemaXml(declarations) });
const dictionary = (component, tag, setting, className) =>
  inConfig(`<searchComponent name="words" class="solr.${component}">
    <lst name="${tag}"><str name="${setting}">${className}</str></lst></searchComponent>`);

describe("a configset's own classes", () => {
  const messages = (files) => pluginNotices(define(files)).map(({ message }) => message);

  for (const [place, files] of Object.entries({
    'a similarity': inSchema('<similarity class="com.example.Own"/>'),
    "a type's similarity": inSchema(
      '<fieldType name="t" class="solr.StrField"><similarity class="com.example.Own"/></fieldType>',
    ),
    'a query converter': inConfig('<queryConverter name="queryConverter" class="com.example.Own"/>'),
    'a stream function': inConfig('<expressible name="f" class="com.example.Own"/>'),
    'a spellchecker': dictionary('SpellCheckComponent', 'spellchecker', 'classname', 'com.example.Own'),
    'a lookup': dictionary('SuggestComponent', 'suggester', 'lookupImpl', 'com.example.Own'),
  })) {
    it(`bring a notice as ${place}`, () => assert.match(messages(files).join(), /com\.example\.Own/));
  }

  it("are not confused with Solr's", () => {
    assert.deepEqual(messages(inSchema('<similarity class="solr.SchemaSimilarityFactory"/>')), []);
    assert.deepEqual(messages(dictionary('SuggestComponent', 'suggester', 'lookupImpl', 'a.b.FSTLookup')), []);
  });

  it('fail a request that names them as its writer', async () => {
    const core = await createCore(inConfig('<queryResponseWriter name="own" class="com.example.Own"/>'));
    const { status, json } = await core.send('/select', { q: '*:*', wt: 'own' });
    assert.deepEqual([status, /wt=own has the class Own/.test(json.error.msg)], [400, true]);
  });

  it('fail a search where they replace the query component', async () => {
    const core = await createCore(inConfig('<searchComponent name="query" class="com.example.Own"/>'));
    assert.match(await core.error(400, '/select', { q: '*:*' }), /"query" has the class Own/);
  });
});

describe('rare declarations', () => {
  it('may list the component get, which a search does not use', async () => {
    const handler = `<requestHandler name="/h" class="solr.SearchHandler">
      <arr name="components"><str>query</str><str>get</str></arr></requestHandler>`;
    const core = await createCore(inConfig(handler), [{ id: 'a' }]);
    assert.equal((await core.get('/h', { q: '*:*' })).response.numFound, 1);
  });

  it('leave the highlighting component out of the Config API', async () => {
    const core = await createCore(inConfig('<searchComponent name="highlight" class="solr.HighlightComponent"/>'));
    assert.deepEqual((await core.get('/config/searchComponent')).config, { searchComponent: {} });
  });

  it('may copy one dynamic field to a pattern', async () => {
    const core = await createCore(inSchema('<copyField source="a_s" dest="*_ss"/>'), [{ id: 'a', a_s: 'x' }]);
    assert.deepEqual(await core.ids({ q: '_ss:x' }), ['a']);
  });
});
