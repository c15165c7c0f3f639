import assert from 'node:assert/strict';
import { createCore, schemaXml } from '../support/server.ts';

const ROOT = '<field name="_root_" type="string" stored="false"/>';
const PATH = '<fieldType name="path" class="solr.NestPathField"/><field name="_nest_path_" type="path"/>';
const SORTABLE = `<field name="title" type="sortable"/>
  <fieldType name="sortable" class="solr.SortableTextField"><analyzer><tokenizer name="standard"/></analyzer></fieldType>`;

const coreWith = (declarations, documents) => createCore({ 'managed-schema.xml': schemaXml(declarations) }, documents);

describe('links between documents', () => {
  it('leaves out the children of a deleted child', async () => {
    const core = await coreWith(ROOT + PATH, [{ id: 'a', parts: [{ id: 'b', bits: [{ id: 'c' }] }, { id: 'd' }] }]);
    await core.get('/update', { commit: true }, { body: { delete: { query: 'id:b' } } });
    const { response } = await core.select({ q: 'id:a', fl: 'id,parts,bits,[child]' });
    assert.deepEqual(response.docs, [{ id: 'a', parts: [{ id: 'd' }] }]);
  });

  it('refuses a parentFilter that matches nothing', async () => {
    const core = await coreWith(ROOT, [{ id: 'a', _childDocuments_: [{ id: 'b' }] }]);
    const params = { q: 'id:a', fl: 'id,[child parentFilter=kind_s:none]' };
    assert.match(await core.error(400, '/select', params), /matches no document/);
  });

  it('joins a sortable text on its words', async () => {
    const titles = ['red fox', 'blue fox', 'owl'];
    const core = await coreWith(
      SORTABLE,
      titles.map((title, i) => ({ id: `${i}`, title })),
    );
    assert.deepEqual(await core.ids({ q: '{!join from=title to=title}id:0' }), ['0', '1']);
  });
});
