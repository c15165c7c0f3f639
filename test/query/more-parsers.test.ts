import assert from 'node:assert/strict';
import { openShop } from './shop.ts';

let shop;

function finds(table) {
  for (const [q, expected, params] of table) {
    it(`${q} finds ${expected || 'nothing'}`, async () =>
      assert.equal(await shop.found({ q, df: 'name_t', sort: 'id asc', ...params }), expected));
  }
}

const scores = async (params) =>
  (await shop.select({ fl: 'id,score', ...params })).response.docs.map(({ id, score }) => [id, score]);

describe('the parsers named in local params', () => {
  before(async () => (shop = await openShop()));

  describe('of one field', () =>
    finds([
      ['{!term f=name_t}Lamp', ''],
      ['{!term f=price_f}5.5', 'b'],
      ['{!raw f=name_t}lamp', 'ad'],
      ['{!prefix f=kind_s}pa', 'c'],
      ['{!terms f=stock_i}0,40,7', 'bc'],
      ['{!terms f=kind_s separator=" "} part  desk', 'cd'],
      ['{!terms f=id}', ''],
      ['{!min_hash field=name_t sim=0.6}red desk lantern', 'ad'],
    ]));

  it('splits documents into hash ranges without loss or overlap', async () => {
    const low = await shop.found({ q: '{!hash_range f=id l=-2147483648 u=0}' });
    const high = await shop.found({ q: '{!hash_range f=id l=1 u=2147483647}' });
    assert.equal([...low, ...high].sort().join(''), 'abcd');
    assert.ok(low !== '' && high !== '');
  });

  describe('of other queries', () =>
    finds([
      ['{!bool must=red must_not=kind_s:desk}', 'a'],
      ['{!bool should=red should=lamp should=blue mm=2}', 'ad'],
      ['{!bool must=$f excludeTags=k}', 'ad', { f: ['red', '{!tag=k}blue'] }],
      ['{!filters param=$f}lamp', 'd', { f: ['red', 'kind_s:desk'] }],
      ['{!switch case.x=blue default=red} x ', 'b'],
      ['{!switch case.x=blue default=diode}y', 'c'],
      ['{!xmlparser}<SpanFirst end="1"><SpanTerm fieldName="name_t">lamp</SpanTerm></SpanFirst>', 'd'],
      [
        `{!xmlparser}<BooleanQuery fieldName="name_t">
          <Clause occurs="must"><TermsQuery>Red Blue</TermsQuery></Clause>
          <Clause occurs="mustNot"><PointRangeQuery fieldName="price_f" lowerTerm="50"/></Clause>
        </BooleanQuery>`,
        'ab',
      ],
    ]));

  it('takes a sort after a semicolon in lucenePlusSort', async () =>
    assert.equal(await shop.found({ q: 'name_t:lamp;id desc', defType: 'lucenePlusSort' }), 'da'));

  it('scores maxscore by the best clause', async () =>
    assert.deepEqual(await scores({ q: '{!maxscore tie=0.5}id:a^=4 kind_s:lamp^=2' }), [
      ['a', 5],
      ['b', 2],
    ]));

  describe('simple', () =>
    finds([
      ['{!simple}"red desk" + -for', 'a'],
      ['{!simple}lan* | diodd~1', 'bc'],
      ['{!simple}blue | red + lamp', 'ad'],
      ['{!simple}((blue "diode + |', 'bc'],
      ['{!simple q.operators=WHITESPACE}-blue', 'b'],
    ]));

  describe('of positions', () =>
    finds([
      ['{!surround}2w(red, lamp)', 'a'],
      ['{!surround}red 3n lam*', 'ad'],
      ['{!surround}(red or blue) w (lantern or lamp)', 'b'],
      ['{!surround}lamp not kind_s', 'ad'],
      ['{!complexphrase}"r* desc~1 (lamp lantern)"', 'a'],
      ['{!complexphrase inOrder=false}"desk r?d"', 'ad'],
      ['{!complexphrase}"red -desk lamp"', ''],
      ['{!payload_check f=prices payloads="6 7"}eur usd', 'b'],
      ['{!payload_check f=prices payloads="4 7"}eur usd', ''],
      ['{!payload_check f=prices payloads=5 op=gt}eur', 'b'],
    ]));

  it('scores by payloads', async () => {
    assert.deepEqual(await scores({ q: '{!payload_score f=prices func=average}eur' }), [['b', 5]]);
    assert.deepEqual(await scores({ q: '{!payload_score f=prices func=sum operator=or}eur usd' }), [['b', 17]]);
  });

  it('reranks only the best documents, and explains both passes', async () => {
    const params = { q: 'id:a^=4 id:b^=3 id:c^=2', rq: '{!rerank reRankQuery=$r reRankDocs=2}', r: 'id:(b c)^=5' };
    assert.deepEqual(await scores(params), [
      ['b', 13],
      ['a', 4],
      ['c', 2],
    ]);
    assert.deepEqual(await scores({ ...params, start: 1, rows: 1 }), [['a', 4]]);
    const { debug } = await shop.select({ ...params, debug: 'results' });
    assert.match(debug.explain.b, /^\n13.0 = combined.*3.0 = first pass.*5.0 = second pass/s);
  });

  for (const [q, message, params] of [
    ['{!switch case.a=x}b', /no case for "b"/],
    ['{!bool must=$q}', /100 levels/],
    [`{!simple}${'('.repeat(500)}`, /100 levels/],
    [`{!surround}${'('.repeat(500)}`, /100 levels/],
    ['{!surround maxBasicQueries=1}red w desk', /maxBasicQueries is 1/],
    ['{!surround}red w (a and b)', /no AND/],
    ['{!payload_score f=prices func=best}eur', /min, max, sum, average/],
    ['{!xmlparser}<!DOCTYPE a><a/>', /DOCTYPE/],
    ['{!xmlparser}<TermQuerry/>', /TermQuery/],
    ['{!rerank reRankQuery=a}', /belongs in the parameter rq/],
    ['a', /rq must be/, { rq: 'b' }],
  ]) {
    it(`refuses ${q.slice(0, 40)}`, async () =>
      assert.match(await shop.error(400, '/select', { q, ...params }), message));
  }
});
