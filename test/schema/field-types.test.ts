import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createCore, schemaXml, sharedServer } from '../support/server.ts';

const declare = (name, className, attributes = '') =>
  `<fieldType name="${name}" class="solr.${className}" ${attributes}/><field name="${name}" type="${name}"/>`;

describe('special field types', () => {
  let core;
  before(async () => {
    const declarations = [
      declare('price', 'CurrencyField', 'currencyConfig="rates.xml" defaultCurrency="EUR"'),
      declare('size', 'EnumFieldType', 'enumsConfig="enums.xml" enumName="size"'),
      declare('open', 'DateRangeField', 'multiValued="true"'),
      declare('name', 'ICUCollationField', 'locale="da" strength="primary"'),
      declare('views', 'ExternalFileField', 'defVal="1"'),
      declare('fame', 'RankField'),
      declare('pre', 'PreAnalyzedField', 'parserImpl="simple"'),
    ];
    const files = {
      'managed-schema.xml': schemaXml(declarations.join('')),
      'rates.xml': '<currencyConfig><rates><rate from="EUR" to="JPY" rate="100"/></rates></currencyConfig>',
      'enums.xml':
        '<enumsConfig><enum name="size"><value>S</value><value>M</value><value>L</value></enum></enumsConfig>',
    };
    core = await createCore(files, [
      { id: 'a', price: '10', size: 'L', open: ['2020-02', '2020-01'], name: 'Aalborg', fame: 1, pre: '1 =Shown=one' },
      { id: 'b', price: '500,JPY', size: 'S', open: '[2020-01-15 TO *]', name: 'Viborg', fame: 3, pre: '1 one' },
      { id: 'c', size: 'M', name: 'Assens' },
    ]);
  });
  const sorted = (sort) => core.ids({ q: '*:*', sort });
  const docs = async (q, fl) => (await core.select({ q, fl })).response.docs;

  it('converts money in ranges, sorts and functions', async () => {
    assert.deepEqual(await core.ids({ q: 'price:[4 TO 10}' }), ['b']);
    assert.deepEqual(await core.ids({ q: 'price:"1000,JPY"' }), ['a']);
    assert.deepEqual(await sorted('price desc'), ['a', 'b', 'c']);
    assert.deepEqual(await docs('price:*', 'price,e:currency(price)'), [
      { price: '10,EUR', e: 10 },
      { price: '500,JPY', e: 5 },
    ]);
    assert.deepEqual(await docs('id:c', 'e:currency(price)'), [{ e: 0 }]);
    assert.match(await core.error(400, '/select', { q: 'price:"1,GBP"' }), /No available conversion rate/);
  });

  it('orders an enum as its file does', async () => {
    assert.deepEqual(await sorted('size asc'), ['b', 'c', 'a']);
    assert.deepEqual(await core.ids({ q: 'size:{S TO *] OR size:XXL' }), ['a', 'c']);
    assert.match(await core.error(400, '/update', {}, { body: [{ id: 'x', size: 'XL' }] }), /not a value of the enum/);
  });

  it('finds spans of time by any part of them', async () => {
    assert.deepEqual(await core.ids({ q: 'open:2020-01-14' }), ['a']);
    assert.deepEqual(await core.ids({ q: 'open:{2020-03 TO *]' }), ['b']);
    assert.deepEqual(await core.ids({ q: '{!field f=open op=Contains}[2020-01-10 TO 2020-02-10]' }), ['a']);
    assert.deepEqual(await core.ids({ q: '{!field f=open op=Within}2020' }), ['a']);
  });

  it("sorts and matches by a language's alphabet", async () => {
    assert.deepEqual(await sorted('name asc'), ['c', 'b', 'a']);
    assert.deepEqual(await core.ids({ q: 'name:ålborg' }), ['a']);
  });

  it('reads an external file again when it changes', async () => {
    const file = join((await sharedServer()).home, core.name, 'data', 'external_views');
    writeFileSync(file, 'b=5\nc=0.5\n');
    assert.deepEqual(await sorted('field(views) desc'), ['b', 'a', 'c']);
    writeFileSync(file, 'c=9\n');
    assert.deepEqual(await sorted('field(views) desc'), ['c', 'a', 'b']);
  });

  it('scores by a rank feature', async () => {
    assert.deepEqual(await docs('{!rank f=fame pivot=1 weight=2}', 'id,score'), [
      { id: 'b', score: 1.5 },
      { id: 'a', score: 1 },
    ]);
  });

  it('measures a field without frequencies by its distinct terms', async () => {
    const schema = schemaXml('<field name="f" type="text" omitTermFreqAndPositions="true"/>');
    const other = await createCore({ 'managed-schema.xml': schema }, [
      { id: 'a', f: 'x y' },
      { id: 'b', f: 'x x x x' },
    ]);
    assert.deepEqual(await other.ids({ q: 'f:x' }), ['b', 'a']);
  });

  it('takes a _version_ that is declared as a string', async () => {
    const schema = schemaXml().replace(/"_version_" [^>]*/, '"_version_" type="string"/');
    const other = await createCore({ 'managed-schema.xml': schema }, [{ id: 'a' }]);
    assert.match((await other.select({ q: '*:*' })).response.docs[0]._version_, /^\d+$/);
  });

  it('returns only the stored part of pre-analyzed text', async () => {
    assert.deepEqual(await docs('pre:"1 one"', 'pre'), [{ pre: 'Shown' }, {}]);
  });
});
