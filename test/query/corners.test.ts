import assert from 'node:assert/strict';
import { createCore } from '../support/server.ts';

const DOCUMENTS = [
  { id: 'a', body_t: 'oak desk', n_i: 0, d_i: 0 },
  { id: 'b', body_t: 'oak', n_i: 1, d_i: 0 },
  { id: 'c', body_t: 'pine', n_i: 0, d_i: -1 },
  { id: 'd', body_t: 'pine', n_i: 0, d_i: 1 },
];

describe('corners of a search', () => {
  let core;
  before(async () => void (core = await createCore({}, DOCUMENTS)));

  it('sorts NaN above infinity, and negative zero below zero', async () => {
    assert.deepEqual(await core.ids({ q: '*:*', sort: 'div(n_i,d_i) asc' }), ['c', 'd', 'b', 'a']);
    assert.deepEqual(await core.ids({ q: '*:*', sort: 'div(n_i,d_i) desc' }), ['a', 'b', 'd', 'c']);
  });

  it('takes xor to mean that its operands differ', async () => {
    const { response } = await core.select({ q: 'id:a', fl: 'x:xor(true,true,false),y:xor(true,true,true)' });
    assert.deepEqual(response.docs, [{ x: true, y: false }]);
  });

  it('shows the score before reranking', async () => {
    const plain = (await core.select({ q: 'body_t:oak', fl: 'id,was:score' })).response.docs;
    const rq = '{!rerank reRankQuery=body_t:desk}';
    const { response } = await core.select({ q: 'body_t:oak', rq, fl: 'id,was:originalScore()' });
    assert.deepEqual(response.docs, plain.toReversed());
  });

  it('warns of parameters that change nothing', async () => {
    const warningsOf = async (params) => (await core.select({ q: '*:*', ...params })).responseHeader.warnings;
    const grouped = { group: true, 'group.field': 'id', rq: '{!rerank reRankQuery=id:a}' };
    assert.match((await warningsOf(grouped))[0], /^rq was ignored/);
    assert.match((await warningsOf({ hl: true, 'f.body_t.hl.bs.language': 'th' }))[0], /^hl.bs.language was ignored/);
    assert.equal(await warningsOf({ hl: true }), undefined);
  });
});
