import assert from 'node:assert/strict';
import { createCore, schemaXml } from '../support/server.ts';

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

  it('takes the options of the fuzzy parser', async () => {
    const found = async (options, text) => (await core.ids({ q: `{!fuzzy f=body_t ${options}}${text}` })).join('');
    assert.equal(await found('maxEdits=1', 'PNIE'), 'cd');
    assert.equal(await found('maxEdits=1 transpositions=false', 'pnie'), '');
    assert.equal(await found('prefixLength=1', 'wine'), '');
    assert.equal(await found('maxExpansions=1', 'oask'), 'ba');
    assert.match(await core.error(400, '/select', { q: '{!fuzzy f=body_t maxEdits=3}oak' }), /maxEdits from 0 to 2/);
  });

  it('shares the documents out by a hash, keeping equal keys together', async () => {
    const share = (worker, partitionKeys) => core.ids({ q: `{!hash workers=2 worker=${worker}}`, partitionKeys });
    const [first, second] = [await share(0, 'id,d_i'), await share(1, 'id,d_i')];
    assert.deepEqual([...first, ...second].sort(), ['a', 'b', 'c', 'd']);
    assert.ok(first.length > 0 && second.length > 0);
    assert.ok([await share(0, 'd_i'), await share(1, 'd_i')].some((ids) => ids.includes('a') && ids.includes('b')));
  });

  it('matches nothing with a purely negative filter()', async () => {
    assert.deepEqual(await core.ids({ q: 'filter(-body_t:oak)' }), []);
    assert.deepEqual(await core.ids({ q: 'filter(*:* -body_t:oak)' }), ['c', 'd']);
  });

  it('scores a join only by the method that can', async () => {
    const best = async (method) =>
      (await core.select({ q: `{!join from=id to=id score=max ${method}}id:a^=3`, fl: 'score' })).response.maxScore;
    assert.deepEqual([await best(''), await best('method=index')], [3, 1]);
  });

  it('collapses without scores for a facet that excludes a filter', async () => {
    const fq = ['{!collapse field=d_i}', '{!tag=t}n_i:1'];
    const params = { q: 'body_t:oak', fq, facet: true, 'facet.field': '{!ex=t}id', 'facet.mincount': 1 };
    assert.deepEqual((await core.select(params)).facet_counts.facet_fields.id, ['a', 1]);
  });

  it('gives anonymous children their own field list, and no children of their own', async () => {
    const schema = schemaXml('<field name="_root_" type="string" stored="false"/>');
    const blocks = await createCore({ 'managed-schema.xml': schema }, [
      {
        id: 'p',
        _childDocuments_: [
          { id: 'c', n_i: 2 },
          { id: 'd', n_i: 3 },
        ],
      },
    ]);
    const { response } = await blocks.select({ q: 'id:(d p)', fl: 'id,[child fl=n_i]' });
    assert.deepEqual(response.docs, [{ id: 'd' }, { id: 'p', _childDocuments_: [{ n_i: 2 }, { n_i: 3 }] }]);
  });

  it('groups in a subquery', async () => {
    const params = {
      q: 'id:a',
      fl: 's:[subquery]',
      's.q': '*:*',
      's.fl': 'id',
      's.group': true,
      's.group.field': 'n_i',
    };
    const { response } = await core.select({ ...params, 's.group.main': true });
    assert.deepEqual(response.docs[0].s.docs, [{ id: 'a' }, { id: 'b' }]);
    assert.match(await core.error(400, '/select', params), /group.main=true/);
  });
});
