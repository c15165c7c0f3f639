import assert from 'node:assert/strict';
import { configXml, createCore } from '../support/server.ts';

let core;

const first = async (fl, params) => (await core.select({ q: 'id:a', fl, ...params })).response.docs[0];

describe('transformers and debugging', () => {
  before(async () => {
    const declared =
      '<transformer name="five" class="solr.ValueAugmenterFactory"><int name="value">5</int></transformer>';
    core = await createCore({ 'solrconfig.xml': configXml(declared) }, [
      { id: 'a', text: 'red lamp', good_s: '{"n":[1]}', xml_s: '<b>x</b>', bad_s: '</raw>}', on_b: true },
      { id: 'b', text: 'blue lamp' },
    ]);
  });

  it('add values', async () =>
    assert.deepEqual(await first('n:[value v=2 t=int],[five],[core]'), { n: 2, '[five]': 5, '[core]': core.name }));

  it('embed only well-formed text, and only in its own format', async () => {
    assert.deepEqual(await first('good_s:[json],bad_s:[json],xml_s:[xml]'), {
      good_s: { n: [1] },
      bad_s: '</raw>}',
      xml_s: '<b>x</b>',
    });
    const { text } = await core.send('/select', { q: 'id:a', fl: 'xml_s:[xml],bad_s:[xml]', wt: 'xml' });
    assert.match(text, /<raw name="xml_s"><b>x<\/b><\/raw>\s*<str name="bad_s">&lt;/);
  });

  it('warn of an unknown name', async () => {
    const { responseHeader } = await core.select({ q: 'id:a', fl: 'id,[explian]' });
    assert.match(responseHeader.warnings[0], /\[explian\].*explain/);
  });

  it('explain a score as it was computed', async () => {
    const { score, why } = await first('score,why:[explain style=nl]', { q: 'red lamp' });
    assert.deepEqual([why.value, why.description, why.details.length], [score, 'sum of:', 2]);
  });

  it('show the parsed query', async () => {
    const { debug } = await core.select({ q: '+(on_b:true "a b")^2 -*:*', fq: 'id:a', debug: 'query' });
    assert.equal(debug.parsedquery, '+(on_b:true PhraseQuery(text:"a b"))^2.0 -MatchAllDocsQuery(*:*)');
    assert.deepEqual([debug.parsed_filter_queries, debug.explain, debug.timing], [['id:a'], undefined, undefined]);
  });

  it('explain why another document is missing, and time each component', async () => {
    const { debug } = await core.select({ q: '+red +lamp', explainOther: 'id:b', debugQuery: true });
    assert.match(debug.explainOther.b, /no match on required clause \(text:red\)/);
    assert.ok(debug.timing.time >= debug.timing.process.query.time);
    assert.equal(debug.timing.process.facet.time, 0);
  });
});
