import assert from 'node:assert/strict';
import { createCore, schemaXml } from '../support/server.ts';

const PLACE = '51.5074,-0.1278';
const SCHEMA = schemaXml(`
  <fieldType name="point" class="solr.LatLonPointSpatialField"/><field name="point" type="point"/>
  <fieldType name="tree" class="solr.SpatialRecursivePrefixTreeFieldType" maxDistErr="1" distanceUnits="kilometers"/>
  <field name="tree" type="tree"/>`);

describe('the precision of indexed points', () => {
  let core;
  const distance = async (sfield) =>
    (await core.select({ q: 'id:a', fl: 'd:geodist()', sfield, pt: PLACE })).response.docs[0].d;
  before(async () => {
    const documents = [
      { id: 'a', point: PLACE, tree: PLACE },
      { id: 'b', point: '51.50741,-0.1278' },
    ];
    core = await createCore({ 'managed-schema.xml': SCHEMA }, documents);
  });

  it('finds a point at no distance from itself', async () => {
    assert.deepEqual(await core.ids({ q: `{!geofilt sfield=point pt=${PLACE} d=0}` }), ['a']);
    assert.equal(await distance('point'), 0);
  });

  it("measures to the centre of a prefix tree's cell", async () => {
    const kilometers = await distance('tree');
    assert.ok(kilometers > 0.001 && kilometers < 1, `${kilometers}`);
  });
});
