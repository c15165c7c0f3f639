import assert from 'node:assert/strict';
import { createCore } from '../support/server.ts';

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
