import assert from 'node:assert/strict';
import { createCore, schemaXml } from '../support/server.ts';

describe('writers that know of field types, and binary ones', () => {
  let core;
  before(async () => {
    const schema = schemaXml(`
      <fieldType name="place" class="solr.LatLonPointSpatialField"/><field name="place" type="place"/>
      <fieldType name="pair" class="solr.PointType" subFieldSuffix="_d"/><field name="pair" type="pair"/>`);
    core = await createCore({ 'managed-schema.xml': schema }, [
      { id: 'a', place: '60,10', pair: '1,2', n_i: -500, big_l: 2 ** 32, x_f: 1.5, on_b: true },
      { id: 'b' },
    ]);
  });

  it('writes documents as GeoJSON features', async () => {
    const params = { q: '*:*', fl: 'id,place', wt: 'geojson', 'geojson.field': 'place' };
    const bare = await core.select({ ...params, omitHeader: true });
    assert.equal(bare.type, 'FeatureCollection');
    assert.deepEqual(bare.features, [
      { type: 'Feature', geometry: { type: 'Point', coordinates: [10, 60] }, properties: { id: 'a' } },
      { type: 'Feature', properties: { id: 'b' } },
    ]);
    assert.deepEqual((await core.select(params)).response, bare);
    assert.equal((await core.send('/select', { q: '*:*', wt: 'geojson' })).status, 400);
  });

  it('escapes the comma of a point in CSV', async () => {
    assert.equal(
      (await core.send('/select', { q: '*:*', fl: 'id,pair,place', wt: 'csv' })).text,
      'id,pair,place\na,"1\\,2","60\\,10"\nb,,\n',
    );
  });

  it('writes CBOR', async () => {
    const expected = { n_i: '3901f3', big_l: '1b0000000100000000', x_f: 'fa3fc00000', on_b: 'f5', id: '6161' };
    for (const [name, hex] of Object.entries(expected)) {
      const reply = await fetch(`${core.url}/get?id=a&wt=cbor&fl=v:${name}`);
      assert.equal(Buffer.from(await reply.arrayBuffer()).toString('hex'), `a163646f63a16176${hex}`);
    }
  });

  it('writes Smile', async () => {
    const expected = {
      n_i: '240fa7',
      big_l: '254000000080',
      x_f: '28037e000000',
      on_b: '23',
      id: '4061',
      '[value v=-3 t=int]': 'c5',
      '[value v=é]': '80c3a9',
      [`[value v=${'a'.repeat(65)}]`]: `e0${'61'.repeat(65)}fc`,
    };
    for (const [name, hex] of Object.entries(expected)) {
      const reply = await fetch(`${core.url}/get?id=a&wt=smile&fl=v:${name}`);
      assert.equal(Buffer.from(await reply.arrayBuffer()).toString('hex'), `3a290a04fa82646f63fa8076${hex}fbfb`);
    }
  });

  it('refuses a format of Solr that it lacks', async () => {
    const { status, json } = await core.send('/select', { q: '*:*', wt: 'graphml' });
    assert.equal(status, 400);
    assert.match(json.error.msg, /graphml is not supported/);
  });

  it('refuses an empty XML or CSV update, and takes an empty JSON one', async () => {
    for (const type of ['text/xml', 'text/csv']) await core.error(400, '/update', { commit: true }, { body: '', type });
    await core.get('/update', {}, { body: '' });
  });
});
