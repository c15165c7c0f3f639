import assert from 'node:assert/strict';
import { openShop } from './shop.ts';

let shop;

function parses(common, table) {
  for (const [q, expected, params] of table) {
    it(`reads ${q} ${JSON.stringify(params) ?? ''}`, async () =>
      assert.equal(await shop.parsed({ ...common, q, ...params }), expected));
  }
}

describe('query parsers', () => {
  before(async () => (shop = await openShop()));

  describe('lucene', () => {
    parses({}, [
      ['a b -c', '(text:a text:b) -text:c'],
      ['a b -c', 'text:a text:b -text:c', { sow: true }],
      ['a b OR c d', '+text:a text:b text:c +text:d', { 'q.op': 'AND' }],
      ['name_t:(A AND "b c"~2)^3', '(+name_t:a +name_t:"b c"~2)^3.0'],
      ['La* l?mp /l.*/ lamb~1 /* not this */', 'text:la* text:l?mp text:/l.*/ text:lamb~1'],
      ['{!df=kind_s v=$w}', 'kind_s:a b', { w: 'a\\ b' }],
      ['syn:lamp', 'Synonym(syn:lamp syn:lantern)'],
      ['red led', 'syn:red ((+syn:light +syn:emitting +syn:diode) syn:led)', { df: 'syn' }],
      ['red led', 'syn_phrase:red (syn_phrase:"light emitting diode" | syn_phrase:led)', { df: 'syn_phrase' }],
      ['syn:"red led"', 'syn:"red light emitting diode" syn:"red led"'],
    ]);

    it('searches numbers, dates and missing values', async () => {
      assert.equal(await shop.found({ q: 'price_f:{5.5 TO *]' }), 'ad');
      assert.equal(await shop.found({ q: 'big_l:9007199254740993 big_l:9007199254740992' }), 'c');
      assert.equal(await shop.found({ q: 'made_dt:[NOW/MONTH TO NOW]', NOW: Date.UTC(2024, 2, 9) }), 'd');
      assert.equal(await shop.found({ q: '-price_f:*' }), 'c');
    });

    it('takes any number of values in a filter, but limits scored clauses', async () => {
      const list = `id:(${Array.from({ length: 1100 }, (_, i) => `x${i}`).join(' ')} b)`;
      assert.equal(await shop.found({ fq: list }), 'b');
      assert.match(await shop.error(400, '/select', { q: list }), /maxBooleanClauses/);
    });

    for (const [q, message] of [
      ['a AND (b', /position 9: expected "\)"/],
      ['a "b', /position 3: this quote is never closed/],
      ['price_f:[1 2]', /position 9: a range is written/],
      ['stock_i:many', /stock_i/],
      ['{!lucen}a', /Did you mean "lucene"/],
      ['{!query v=$q}', /refers to itself/],
      [`${'('.repeat(200)}a${')'.repeat(200)}`, /100 levels/],
    ]) {
      it(`refuses ${q.slice(0, 20)}`, async () => assert.match(await shop.error(400, '/select', { q }), message));
    }
  });

  describe('dismax', () => {
    parses({ defType: 'dismax', qf: 'name_t^2 text' }, [
      ['+a "b', '+(+((name_t:a)^2.0 | text:a) ((name_t:b)^2.0 | text:b)) ()'],
      ['a b c', '+(((text:a) (text:b) (text:c))~2) (text:"a b c"~1)', { qf: 'text', mm: '-1', pf: 'text', ps: 1 }],
    ]);
  });

  describe('edismax', () => {
    parses({ defType: 'edismax', qf: 'text' }, [
      ['a b', '+(((text:a | name_t:a) (text:b | name_t:b))~2)', { qf: 'text name_t', mm: '100%' }],
      ['the a', '+((text:the text:a) | stop:a)', { qf: 'text stop' }],
      [
        'the a',
        '+(((text:the) (text:a | stop:a))~1)',
        { qf: 'text stop', sow: true, mm: '100%', 'mm.autoRelax': true },
      ],
      ['the', '+(stop:the)', { qf: 'stop' }],
      ['a b c', '+((text:a) (text:b) (text:c)) ((text:"a b"~1) (text:"b c"~1))', { pf2: 'text', ps2: 1 }],
      ['title:a', '+((name_t:a)^2.0)', { 'f.title.qf': 'name_t^2' }],
      ['kind_s:a', '+(kind_s:a)^3.0', { uf: '*_s^3' }],
      ['id:7', '+((text:id text:7))', { uf: '* -id' }],
      ['a AND', '+((text:a) (text:and))'],
      ['a or b', '+((text:a) (text:b))', { lowercaseOperators: true, 'q.op': 'AND' }],
    ]);

    it('multiplies scores by boost', async () => {
      const params = { defType: 'edismax', qf: 'name_t', q: 'desk' };
      assert.equal(await shop.found(params), 'ad');
      assert.equal(await shop.found({ ...params, boost: 'price_f' }), 'da');
    });

    it('refuses aliases in a cycle, and a malformed mm', async () => {
      const params = { defType: 'edismax', qf: 'text', q: 'a b' };
      assert.match(await shop.error(400, '/select', { ...params, 'f.x.qf': 'y', 'f.y.qf': 'x' }), /cycle/);
      assert.match(await shop.error(400, '/select', { ...params, mm: 'most' }), /Invalid mm/);
    });
  });
});
