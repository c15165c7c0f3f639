import assert from 'node:assert/strict';
import { configXml, createCore } from '../support/server.ts';

const stylesheet = (body) =>
  `<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">${body}</xsl:stylesheet>`;

describe('formats over HTTP', () => {
  it("runs the configset's stylesheets on updates and answers", async () => {
    const core = await createCore({
      'xslt/in.xsl': stylesheet(
        '<xsl:template match="book"><add><doc><field name="id"><xsl:value-of select="@isbn"/></field></doc></add></xsl:template>',
      ),
      'xslt/out.xsl': stylesheet(
        '<xsl:output method="text"/><xsl:template match="/">Found <xsl:value-of select="//doc/str"/></xsl:template>',
      ),
    });
    await core.get('/update', { tr: 'in.xsl', commit: true }, { body: '<book isbn="42"/>', type: 'text/xml' });
    const { text, headers } = await core.send('/select', { q: '*:*', fl: 'id', wt: 'xslt', tr: 'out.xsl' });
    assert.deepEqual([text, headers.get('content-type')], ['Found 42', 'text/plain;charset=utf-8']);
  });

  it('sends the content type that a writer is declared with', async () => {
    const writer = `<queryResponseWriter name="json" class="solr.JSONResponseWriter">
      <str name="content-type">text/plain; charset=UTF-8</str></queryResponseWriter>`;
    const core = await createCore({ 'solrconfig.xml': configXml(writer) });
    assert.match((await core.send('/select', { q: '*:*' })).headers.get('content-type'), /^text\/plain/);
  });

  it("serializes a document's lists last for PHP", async () => {
    const core = await createCore({}, [{ a_ss: ['x'], id: '1' }]);
    assert.match((await core.send('/select', { q: '*:*', fl: 'a_ss,id', wt: 'phps' })).text, /"id".*"a_ss"/);
  });

  it('reads XML with namespace prefixes, and refuses a field that is half an atomic update', async () => {
    const core = await createCore();
    const add = (fields) => ({
      body: `<s:add xmlns:s="urn:s"><s:doc><s:field name="id">1</s:field>${fields}</s:doc></s:add>`,
      type: 'text/xml',
    });
    await core.get('/update', { commit: true }, add(''));
    assert.deepEqual(await core.ids({ q: '*:*' }), ['1']);
    const mixed = '<field name="a_ss" update="add">x</field><field name="a_ss">y</field>';
    assert.match(await core.error(400, '/update', {}, add(mixed)), /both with and without/);
  });

  it('follows the query of a delete that also has an id', async () => {
    const core = await createCore({}, [{ id: '1' }, { id: '2' }]);
    await core.update({ delete: { id: '1', query: 'id:2' } });
    assert.deepEqual(await core.ids({ q: '*:*' }), ['1']);
  });

  it('echoes records without indexing them', async () => {
    const core = await createCore();
    const { docs } = await core.get(
      '/update/json/docs',
      { echo: true, commit: true },
      { body: { id: '1', a: { b: 2 } } },
    );
    assert.deepEqual(docs, [{ id: '1', 'a.b': 2 }]);
    assert.deepEqual(await core.ids({ q: '*:*' }), []);
  });
});
