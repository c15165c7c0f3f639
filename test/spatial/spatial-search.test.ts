import assert from 'node:assert/strict';
import { inflateSync } from 'node:zlib';
import { createCore, schemaXml } from '../support/server.ts';

const SCHEMA = schemaXml(`
  <fieldType name="location" class="solr.LatLonPointSpatialField"/>
  <fieldType name="pair" class="solr.LatLonType" subFieldType="double"/>
  <fieldType name="hash" class="solr.GeoHashField"/>
  <fieldType name="tree" class="solr.SpatialRecursivePrefixTreeFieldType"/>
  <fieldType name="bbox" class="solr.BBoxField" numberType="double"/>
  <fieldType name="xy" class="solr.PointType" subFieldSuffix="_d"/>
  <field name="location" type="location" stored="false"/>
  <field name="pair" type="pair"/>
  <field name="stops" type="pair" multiValued="true"/>
  <field name="hash" type="hash"/>
  <field name="tree" type="tree"/>
  <field name="area" type="tree" multiValued="true"/>
  <field name="box" type="bbox"/>
  <field name="xy" type="xy"/>
  <copyField source="id" dest="text"/>`);
const POINT_FIELDS = ['location', 'pair', 'hash', 'tree'];
const place = (id, at) => ({ id, xy: at, ...Object.fromEntries(POINT_FIELDS.map((name) => [name, at])) });

describe('spatial search', () => {
  let core;
  const found = (fq) => core.ids({ q: '*:*', fq });
  const values = async (params) => (await core.select(params)).response.docs.map((doc) => Object.values(doc)[0]);

  before(async () => {
    core = await createCore({ 'managed-schema.xml': SCHEMA }, [
      place('origin', '0.1,0.1'),
      place('north', '1.1,0.1'),
      place('corner', '1.1,1.1'),
      place('east', '10,179.5'),
      place('west', '10,-179.5'),
      { id: 'route', stops: ['5,5', '20,20'] },
      { id: 'small', box: 'ENVELOPE(0, 10, 10, 0)', area: 'POLYGON((0 0, 10 0, 0 10, 0 0))' },
      { id: 'large', box: 'ENVELOPE(0, 20, 20, 0)', area: ['ENVELOPE(1, 2, 2, 1)', 'ENVELOPE(40, 50, 2, 1)'] },
    ]);
  });

  for (const field of POINT_FIELDS) {
    it(`filters and sorts the points of a ${field} field`, async () => {
      assert.deepEqual(await found(`{!geofilt sfield=${field} pt=0.1,0.1 d=120}`), ['origin', 'north']);
      assert.deepEqual(await found(`{!geofilt sfield=${field} pt=0.1,0.1 d=75 sphere_radius=3959}`), [
        'origin',
        'north',
      ]);
      assert.deepEqual(await found(`{!bbox sfield=${field} pt=0.1,0.1 d=120}`), ['origin', 'north', 'corner']);
      assert.deepEqual(await found(`${field}:[9,179 TO 11,-179]`), ['east', 'west']);
      assert.deepEqual(await found(`${field}:"Intersects(POINT(0.1 1.1))"`), ['north']);
      assert.deepEqual(await found(`${field}:"IsWithin(POLYGON((179 9, -179 9, 179 10.5, 179 9)))"`), ['east']);
      const sorted = await core.ids({ q: '*:*', sfield: field, pt: '10,-179', sort: 'geodist() asc', rows: 2 });
      assert.deepEqual(sorted, ['west', 'east']);
      const [distance] = await values({ q: 'id:north', fl: `geodist(${field},0.1,0.1)` });
      assert.ok(Math.abs(distance - 111.195) < 0.001);
    });
  }

  it('scores by distance, to the nearest of several points', async () => {
    const [degrees] = await values({ q: '{!geofilt sfield=stops pt=19,20 d=500 score=degrees}', fl: 'score' });
    assert.ok(Math.abs(degrees - 1) < 1e-5);
    assert.equal((await core.ids({ q: '{!geofilt sfield=stops pt=19,20 d=1 score=distance filter=false}' })).length, 8);
  });

  it('blurs a prefix tree by distErrPct', async () => {
    const nearMiss = 'Intersects(ENVELOPE(0.11, 60, 60, 0))';
    assert.deepEqual(await found(`{!field f=tree}${nearMiss}`), ['origin', 'north', 'corner']);
    assert.deepEqual(await found(`{!field f=tree}${nearMiss} distErrPct=0`), ['corner']);
  });

  it("takes a document's shapes together", async () => {
    assert.deepEqual(await found('{!field f=area}Intersects(POINT(6 6))'), []);
    assert.deepEqual(await found('{!field f=area}Contains(POINT(1.5 1.5))'), ['small', 'large']);
    assert.deepEqual(await found('{!field f=area}IsWithin(ENVELOPE(-1, 30, 30, -1))'), ['small']);
    assert.deepEqual(await found('{!field f=area}IsDisjointTo(BUFFER(POINT(45 0), 2))'), ['small']);
  });

  it('scores boxes, and searches their sides', async () => {
    const q = '{!field f=box score=overlapRatio}Intersects(ENVELOPE(0, 10, 10, 0))';
    assert.deepEqual(await values({ q, fl: 'score' }), [1, 0.25 + 0.75 / 4]);
    assert.deepEqual(await found('{!field f=box}IsEqualTo(ENVELOPE(0, 20, 20, 0))'), ['large']);
    assert.deepEqual(await found('box__maxX:[15 TO *]'), ['large']);
  });

  it('searches a PointType by its coordinates', async () => {
    assert.deepEqual(await found('xy:[1,0 TO 2,1]'), ['north']);
    assert.deepEqual(await found('xy:"1.1,1.1"'), ['corner']);
    assert.deepEqual(await values({ q: 'id:east', fl: 'dist(2,xy,vector(13,175.5))' }), [5]);
  });

  it('shows points from doc values, and shapes in another notation', async () => {
    assert.deepEqual(await values({ q: 'id:north', fl: 'location' }), ['1.1,0.1']);
    assert.deepEqual(await values({ q: 'id:north', fl: '[geo f=tree]' }), [{ type: 'Point', coordinates: [0.1, 1.1] }]);
    assert.deepEqual(await values({ q: 'id:north', fl: '[geo f=tree w=WKT]' }), ['POINT (0.1 1.1)']);
  });

  it('counts documents in the cells of a heatmap', async () => {
    const geom = '["1 1" TO "80 40"]';
    const params = {
      q: '*:*',
      facet: true,
      'facet.heatmap': 'area',
      'facet.heatmap.geom': geom,
      'facet.heatmap.gridLevel': 1,
    };
    const json = JSON.stringify({ map: { type: 'heatmap', field: 'area', geom, gridLevel: 1, format: 'png' } });
    const { facet_counts: counts, facets } = await core.select({ ...params, 'json.facet': json });
    const expected = {
      gridLevel: 1,
      columns: 2,
      rows: 1,
      minX: 0,
      maxX: 90,
      minY: 0,
      maxY: 45,
      counts_ints2D: [[2, 1]],
    };
    assert.deepEqual(counts.facet_heatmaps.area, expected);
    const png = Buffer.from(facets.map.counts_png, 'base64');
    assert.deepEqual([...inflateSync(png.subarray(png.indexOf('IDAT') + 4))], [0, 0, 0, 2, 255, 0, 0, 1, 255]);
  });

  it("starts a heatmap that goes all the way round at the world's edge", async () => {
    const map = { type: 'heatmap', field: 'tree', geom: 'ENVELOPE(100, 95, 40, 1)', gridLevel: 1 };
    const { facets } = await core.select({ q: '*:*', 'json.facet': JSON.stringify({ map }) });
    const { minX, maxX, counts_ints2D: counts } = facets.map;
    assert.deepEqual([minX, maxX, counts], [-180, 180, [[1, 0, 0, 0, 3, 0, 0, 1]]]);
  });

  for (const [box, flag] of [
    ['storeSubFields="true"', ''],
    ['', 'uninvertible="false"'],
  ]) {
    it(`returns a box's sides without its flag for the date line, with ${box}${flag}`, async () => {
      const schema = schemaXml(`<fieldType name="side" class="solr.DoublePointField" docValues="true"/>
        <fieldType name="flag" class="solr.BoolField" docValues="true" ${flag}/>
        <fieldType name="bbox" class="solr.BBoxField" numberType="side" booleanType="flag" ${box}/>
        <field name="box" type="bbox"/>`);
      const boxes = await createCore({ 'managed-schema.xml': schema }, [{ id: '1', box: 'ENVELOPE(170, -170, 1, 0)' }]);
      const [doc] = (await boxes.select({ q: 'box__xdl:true' })).response.docs;
      assert.deepEqual([doc.box__minX, doc.box__xdl], [170, undefined]);
    });
  }

  it('names what is wrong', async () => {
    const problem = (params) => core.error(400, '/select', { q: '*:*', ...params });
    assert.match(await problem({ fq: '{!geofilt sfield=location pt=95,0 d=1}' }), /pt.*latitude 95/);
    assert.match(await problem({ fq: '{!geofilt sfield=id pt=5,0 d=1}' }), /not spatial/);
    assert.match(await problem({ sort: 'location asc' }), /geodist/);
    assert.match(
      await problem({ facet: true, 'facet.heatmap': 'tree', 'facet.heatmap.gridLevel': 7 }),
      /Too many cells/,
    );
    assert.match(
      await core.error(400, '/update', {}, { body: [{ id: 'x', location: 'ENVELOPE(0, 1, 1, 0)' }] }),
      /only points/,
    );
  });
});
