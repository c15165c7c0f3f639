import assert from 'node:assert/strict';
import { createCore, schemaXml } from '../support/server.ts';

const GRAMS = `<field name="grams" type="grams"/>
  <fieldType name="grams" class="solr.TextField">
    <analyzer><tokenizer name="nGram" minGramSize="2" maxGramSize="2"/></analyzer>
  </fieldType>`;

describe('the original highlighter on n-grams', () => {
  it('marks distant matches apart, although all tokens between them overlap', async () => {
    const gap = '.'.repeat(70);
    const core = await createCore({ 'managed-schema.xml': schemaXml(GRAMS) }, [{ id: 'a', grams: `sun${gap}sun` }]);
    const { highlighting } = await core.select({ q: 'grams:sun', hl: true, 'hl.method': 'original', 'hl.fl': 'grams' });
    assert.deepEqual(highlighting.a.grams, [`<em>sun</em>${gap}<em>sun</em>`]);
  });
});
