import assert from 'node:assert/strict';
import { openShop } from './shop.ts';

let shop;

const post = (body, params = {}) => shop.get('/select', { fl: 'id', ...params }, { body });
const found = async (body, params) => (await post(body, params)).response.docs.map(({ id }) => id).join('');

describe('JSON requests', () => {
  before(async () => (shop = await openShop()));

  it('merge the body with parameters', async () => {
    const body = { query: '*:*', filter: 'price_f:*', sort: 'id desc', limit: 1 };
    assert.equal(await found(body), 'd');
    assert.equal(await found(body, { 'json.limit': 5, 'json.filter': '"kind_s:lamp"', fq: '-id:b' }), 'a');
  });

  it('rank a params block between the URL and the defaults', async () => {
    const body = { query: 'red', params: { df: 'name_t' } };
    assert.equal(await found(body), 'ad');
    assert.equal(await found(body, { df: 'text' }), 'c');
  });

  it('take queries as objects, whatever their values hold', async () => {
    const query = {
      bool: {
        must: { param: 'red' },
        must_not: [{ term: { f: 'kind_s', query: 'desk' } }, { term: { f: 'id', query: `\\"} $x'` } }],
      },
    };
    assert.equal(
      await found({ query, queries: { red: { edismax: { query: 'red', qf: 'name_t' } } } }, { defType: 'dismax' }),
      'a',
    );
  });

  it('tag queries for facets', async () => {
    const facet = { kinds: { type: 'terms', field: 'kind_s', domain: { excludeTags: 'k' } } };
    const { response, facets } = await post({ query: '*:*', filter: { '#k': '{!term f=kind_s}desk' }, facet });
    assert.deepEqual([response.numFound, facets.kinds.buckets.length], [1, 3]);
  });

  it('name what is wrong', async () => {
    const error = (body, type) => shop.error(400, '/select', {}, { body, type });
    assert.match(await error({ filters: 'a' }), /"filters".*filter/);
    assert.match(await error({ query: { a: {}, b: {} } }), /one key/);
    assert.match(await error('a', 'text/plain'), /application\/json/);
  });
});

describe('macros', () => {
  before(async () => (shop = await openShop()));

  it('expand in turn, with defaults', async () => {
    assert.equal(await shop.found({ q: '${clause}', clause: '${f:id}:${v}', v: 'b' }), 'b');
    assert.equal(await found('{query: "id:${v}", params: {v: c}}'), 'c');
    assert.equal(await shop.found({ q: '{!term f=id}${v}', v: 'b', expandMacros: false }), '');
  });

  it('stop at a loop and at an explosion', async () => {
    assert.match(await shop.error(400, '/select', { q: '${a}', a: '${q}' }), /25 levels/);
    const doubling = Object.fromEntries(Array.from({ length: 20 }, (_, i) => [`m${i}`, `\${m${i + 1}}`.repeat(9)]));
    assert.match(await shop.error(400, '/select', doubling), /more than 100000 values/);
  });
});
