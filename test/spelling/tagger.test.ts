import assert from 'node:assert/strict';
import { configXml, createCore, schemaXml } from '../support/server.ts';

const WORDS = '<charFilter name="htmlStrip"/><tokenizer name="standard"/><filter name="lowercase"/>';
const FILES = {
  'solrconfig.xml': configXml('<requestHandler name="/tag" class="solr.TaggerRequestHandler"/>'),
  'managed-schema.xml': schemaXml(`<field name="name" type="tag"/>
    <fieldType name="tag" class="solr.TextField">
      <analyzer type="index">${WORDS}<filter name="concatenateGraph"/></analyzer>
      <analyzer type="query">${WORDS}</analyzer>
    </fieldType>`),
};

describe('the tagger', () => {
  let core;
  before(async () => {
    core = await createCore(FILES, [
      { id: 'a', name: 'Red Sea' },
      { id: 'b', name: 'Sea' },
    ]);
    await core.update([
      { id: 'c', name: 'Sea Eagle' },
      { id: 'd', name: 'sea' },
    ]);
  });
  const tag = (body, params) =>
    core.get('/tag', { field: 'name', matchText: true, ...params }, { body, type: 'text/plain' });
  const found = async (body, params) =>
    (await tag(body, params)).tags.map(({ matchText, ids }) => `${matchText}=${ids}`);

  it('resolves overlaps in three ways', async () => {
    assert.deepEqual(await found('a red sea eagle', { overlaps: 'ALL' }), ['red sea=a', 'sea=b,d', 'sea eagle=c']);
    assert.deepEqual(await found('a red sea eagle'), ['red sea=a', 'sea eagle=c']);
    assert.deepEqual(await found('a red sea eagle', { overlaps: 'LONGEST_DOMINANT_RIGHT' }), ['sea eagle=c']);
  });

  it('heeds filters and limits', async () => {
    assert.deepEqual(await found('red sea', { fq: 'id:d' }), ['sea=d']);
    const { tagsCount, response } = await tag('sea, red sea', { tagsLimit: 1, rows: 1 });
    assert.deepEqual([tagsCount, response.numFound, response.docs.length], [1, 2, 1]);
  });

  it('keeps XML balanced', async () => {
    assert.deepEqual(await found('<p><b>Red</b> Sea</p>', { xmlOffsetAdjust: true }), ['<b>Red</b> Sea=a']);
    assert.deepEqual(await found('<p><b>Deep Red</b> Sea</p>', { xmlOffsetAdjust: true }), []);
  });

  it('asks for a text', async () => assert.match(await core.error(400, '/tag', { field: 'name' }), /POST/));
});
