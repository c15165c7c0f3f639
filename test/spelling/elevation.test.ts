import assert from 'node:assert/strict';
import { createCore } from '../support/server.ts';
import { configWith, settings } from './declarations.ts';

const FILES = {
  'solrconfig.xml': configWith(
    'QueryElevationComponent',
    settings({ queryFieldType: 'text', 'config-file': 'rules.xml', editorialMarkerFieldName: 'pinned' }),
  ),
  'rules.xml': `<elevate>
    <query text="Tea"><doc id="mug"/><doc id="gone"/><doc id="green"/><doc id="iced" exclude="true"/></query>
    <query text="gift hot" match="subset"><doc id="mug"/></query>
  </elevate>`,
};
const DOCUMENTS = [
  { id: 'black', text: 'tea', price_i: 1 },
  { id: 'iced', text: 'iced tea', price_i: 2 },
  { id: 'green', text: 'fine green tea', price_i: 3 },
  { id: 'mug', text: 'mug', price_i: 4 },
];

describe('elevation', () => {
  let core;
  before(async () => (core = await createCore(FILES, DOCUMENTS)));
  const docs = async (params) => (await core.get('/with', { q: 'TEA', fl: 'id', ...params })).response.docs;
  const ids = async (params) => (await docs(params)).map(({ id }) => id).join(' ');

  for (const [params, expected] of [
    [{}, 'mug green black'],
    [{ enableElevation: false }, 'black iced green'],
    [{ exclusive: true }, 'mug green'],
    [{ useConfiguredElevatedOrder: false }, 'green mug black'],
    [{ elevateOnlyDocsMatchingQuery: true }, 'green black'],
    [{ sort: 'price_i asc' }, 'black green mug'],
    [{ sort: 'price_i asc', forceElevation: true }, 'mug green black'],
    [{ elevateIds: 'iced', excludeIds: 'black' }, 'iced green'],
    [{ fq: '{!tag=cheap}price_i:1' }, 'black'],
    [{ fq: '{!tag=cheap}price_i:1', 'elevate.excludeTags': 'cheap' }, 'mug green black'],
    [{ q: 'hot little gift' }, 'mug'],
    [{ q: 'gift' }, ''],
  ]) {
    it(`orders ${JSON.stringify(params)}`, async () => assert.equal(await ids(params), expected));
  }

  it('explains that being elevated adds nothing to a score', async () => {
    const { debug } = await core.get('/with', { q: 'tea', debug: 'results' });
    assert.match(debug.explain.green, /0\.0 = ConstantScore\(id:mug id:gone id:green\)\^0\.0/);
  });

  it('marks elevated and excluded documents', async () => {
    const marked = await docs({ markExcludes: true, fl: 'id,up:[pinned],out:[excluded]' });
    assert.deepEqual(
      marked.filter(({ up }) => up).map(({ id }) => id),
      ['mug', 'green'],
    );
    assert.deepEqual(
      marked.filter(({ out }) => out).map(({ id }) => id),
      ['iced'],
    );
  });
});
