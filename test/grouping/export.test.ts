import assert from 'node:assert/strict';
import fc from 'fast-check';
import { JavabinDecoder } from '../../src/formats/javabin/decoder.ts';
import { homeWithCore, startProcess } from '../support/process.ts';
import { createCore } from '../support/server.ts';
import { catalogCore, idsOf, PRODUCTS } from './catalog.ts';

describe('/export', () => {
  let core;
  before(async () => void (core = await catalogCore()));

  it('gives what a search of all rows gives', () => {
    const clause = fc.tuple(fc.constantFrom('brand_s', 'shelf_i', 'price_f', 'id'), fc.constantFrom('asc', 'desc'));
    return fc.assert(
      fc.asyncProperty(
        fc.constantFrom('*:*', 'text:red'),
        fc.array(clause, { minLength: 1, maxLength: 3 }),
        async (q, clauses) => {
          const params = { q, sort: clauses.map((one) => one.join(' ')).join(), fl: 'id,brand_s,price_f,tags_ss' };
          const { numFound, docs } = (await core.select({ ...params, rows: 1000 })).response;
          assert.deepEqual((await core.get('/export', params)).response, { numFound, docs });
        },
      ),
      { seed: 1, numRuns: 25 },
    );
  });

  it('finds the matches of a slow query in a worker, within the time limit', async () => {
    const home = homeWithCore();
    const params = { q: 'id:*7* OR {!frange u=0 v="mod(n_i,1000)"}', fl: 'n_i', sort: 'n_i asc' };
    const documents = Array.from({ length: 5000 }, (_, n_i) => ({ id: `d${n_i}`, n_i }));
    const exportWithin = async (searchMs, updates) => {
      const env = { SUNDOG_LIMIT_QUICK_SEARCH_MS: '1', SUNDOG_LIMIT_SEARCH_MS: searchMs };
      const server = await startProcess(home, { env });
      try {
        for (const update of updates) await server.core.update(update);
        return (await server.core.get('/export', params)).response.docs;
      } finally {
        await server.stop();
      }
    };
    const expected = documents.slice(1).filter(({ id, n_i }) => id.includes('7') || n_i % 1000 === 0);
    assert.deepEqual(
      await exportWithin('60s', [documents.slice(0, 4001), documents.slice(4001), { delete: 'd0' }]),
      expected.map(({ n_i }) => ({ n_i })),
    );
    assert.match((await exportWithin('1', []))[0].EXCEPTION, /searchMs/);
  });

  it('streams many documents, in JSON and in javabin', async () => {
    const documents = Array.from({ length: 1700 }, (_, i) => ({ id: `d${i}`, rank_i: -i }));
    const large = await createCore({}, documents);
    const expected = idsOf(documents).reverse();
    const params = { q: '*:*', fl: 'id', sort: 'rank_i asc' };
    assert.deepEqual(idsOf((await large.get('/export', params)).response.docs), expected);

    const reply = await fetch(`${large.url}/export?${new URLSearchParams({ ...params, wt: 'javabin' })}`);
    const decoder = new JavabinDecoder();
    decoder.refill([new Uint8Array(await reply.arrayBuffer())]);
    decoder.nextMessage();
    const docs = decoder.value().get('response').get('docs');
    assert.deepEqual(
      docs.map((doc) => doc.get('id')),
      expected,
    );

    const expr = `search(${large.name}, fl=id, sort="rank_i asc", qt=/export)`;
    assert.deepEqual(idsOf((await large.get('/stream', { expr }))['result-set'].docs.slice(0, -1)), expected);
  });

  it('passes its documents through an expr', async () => {
    const { response } = await core.get('/export', { q: '*:*', fl: 'id', sort: 'id asc', expr: 'null(input())' });
    assert.equal(response.docs[0].nullCount, PRODUCTS.length);
  });

  it('reports a fault among its documents', async () => {
    const fault = async (params) => {
      const { status, json } = await core.send('/export', { q: '*:*', ...params });
      return `${status} ${json.responseHeader.status} ${json.response.docs[0].EXCEPTION}`;
    };
    assert.match(await fault({ fl: 'id' }), /^200 400 .*needs a sort/);
    assert.match(await fault({ fl: 'text', sort: 'id asc' }), /^200 400 Field text must have docValues/);
    assert.match(await fault({ fl: 'id', sort: 'nothing asc' }), /^400 400 .*nothing/);
  });
});
