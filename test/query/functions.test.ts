import assert from 'node:assert/strict';
import { openShop } from './shop.ts';

const _ = undefined;

describe('functions', () => {
  let shop;
  before(async () => (shop = await openShop()));

  for (const [expression, expected] of [
    ['sum(price_f,stock_i)', [23, 5.5, _, _]],
    ['max(price_f,stock_i)', [20, 5.5, 40, 90]],
    ['def(price_f,-1)', [20, 5.5, -1, 90]],
    ['rint(div(price_f,8))', [2, 1, 0, 11]],
    ['map(stock_i,0,5,1,0)', [1, 1, 0, 1]],
    ['scale(stock_i,0,10)', [0.75, 0, 10, _]],
    ['if(gt(stock_i,0),kind_s,"none")', ['lamp', 'none', 'part', 'none']],
    ['concat(id,"-",stock_i)', ['a-3', 'b-0', 'c-40', _]],
    ['field(sizes_is,max)', [9, _, _, _]],
    ['ord(kind_s)', [1, 1, 2, _]],
    ['rord(kind_s)', [1, 1, 0, 2]],
    ['ms(2024-03-01T00:00:01Z,made_dt)', [_, _, _, 1000]],
    ['termfreq(name_t,RED)', [1, 0, 0, 1]],
    ['query({!v="kind_s:lamp^=3"},7)', [3, 3, 7, 7]],
    ['payload(prices,eur,-1)', [-1, 5, -1, -1]],
    ['strdist(kind_s,"damp",edit)', [0.75, 0.75, 0.25, 0.25]],
    ['dist(1,stock_i,0,1,2)', [4, 3, 41, 3]],
  ]) {
    it(`computes ${expression}`, async () => {
      const { response } = await shop.select({ q: '*:*', fl: `v:${expression}` });
      assert.deepEqual(
        response.docs.map(({ v }) => v),
        expected,
      );
    });
  }

  it('keeps 64-bit values exact', async () => {
    assert.match((await shop.send('/select', { q: 'id:c', fl: 'v:def(big_l,0)' })).text, /9007199254740993/);
  });

  it('sorts, scores and filters', async () => {
    assert.equal(await shop.found({ sort: 'abs(sub(price_f, $near)) asc, id desc', near: 18 }), 'abcd');
    assert.equal(await shop.found({ q: '{!func}stock_i' }), 'cabd');
    assert.equal(await shop.found({ fq: '{!frange l=0 u=60 incl=false}mul(price_f,stock_i)' }), 'a');
    assert.equal(await shop.found({ fq: '{!frange l=e}kind_s' }), 'abc');
  });

  for (const [params, message] of [
    [{ q: '{!func}sqr(1)' }, /Did you mean "sqrt"/],
    [{ q: '{!func}div(1)' }, /div\(\) needs more than 1 argument/],
    [{ q: '{!func}sum(sizes_is,1)' }, /field\(sizes_is,min\)/],
    [{ q: '{!func}sum(kind_s,1)' }, /kind_s is not a number/],
    [{ q: '{!func}$x', x: 'sum($x,1)' }, /refers to itself/],
    [{ q: '*:*', sort: 'price_f' }, /asc or desc/],
  ]) {
    it(`refuses ${JSON.stringify(params)}`, async () =>
      assert.match(await shop.error(400, '/select', params), message));
  }
});
