import assert from 'node:assert/strict';
import fc from 'fast-check';
import { readGeoJson, writeGeoJson } from '../../src/geometry/geo-json.ts';
import { decodeGeohash, encodeGeohash } from '../../src/geometry/grid.ts';
import { readShape } from '../../src/geometry/read-shape.ts';
import { boxHolds, covers, intersects, pointTest } from '../../src/geometry/relations.ts';
import { decodeShape, encodeShape } from '../../src/geometry/shape-bytes.ts';
import { ShapeMaker } from '../../src/geometry/shape-maker.ts';
import { boundsOf, distanceFrom, GLOBE, outlineOf, wrapLongitude } from '../../src/geometry/shapes.ts';
import { writeWkt } from '../../src/geometry/wkt.ts';

const maker = new ShapeMaker(GLOBE);
const shape = (text) => readShape(text, maker);
const check = (...parts) => fc.assert(fc.property(...parts), { seed: 7, numRuns: 300 });
const between = (min, max) => fc.integer({ min, max });

// All lie about the date line, so that they often meet it and each other.
const boxes = fc
  .tuple(between(160, 195), between(1, 30), between(40, 70), between(1, 19))
  .map(([x, width, y, height]) => maker.box(wrapLongitude(x + 0.5), wrapLongitude(x + width + 0.5), y, y + height));
const circles = fc
  .tuple(between(160, 200), between(40, 89), between(1, 25))
  .map(([x, y, radius]) => maker.buffer(maker.point(wrapLongitude(x), y), radius + 0.3));
const asPolygon = (box) => maker.path('polygon', [outlineOf(box)]);
const samples = Array.from({ length: 4000 }, (_, i) => [
  wrapLongitude(140 + (i % 80) * 1.13),
  30 + Math.floor(i / 80) * 1.21,
]);

describe('geometry', () => {
  it('relates polygons as it relates the boxes that they outline', () => {
    check(boxes, boxes, (a, b) => {
      assert.equal(intersects(GLOBE, asPolygon(a), asPolygon(b)), intersects(GLOBE, a, b));
      assert.equal(covers(GLOBE, asPolygon(a), asPolygon(b)), covers(GLOBE, a, b));
    });
  });

  it('agrees with sampled points on what meets and what covers', () => {
    const shapes = fc.oneof(boxes, circles, boxes.map(asPolygon));
    check(shapes, shapes, (a, b) => {
      const [inA, inB] = [pointTest(GLOBE, a), pointTest(GLOBE, b)];
      const inner = samples.filter(([x, y]) => inB(x, y));
      if (inner.some(([x, y]) => inA(x, y))) assert.ok(intersects(GLOBE, a, b));
      if (inner.some(([x, y]) => !inA(x, y))) assert.ok(!covers(GLOBE, a, b));
    });
  });

  it("keeps all of a circle inside the circle's bounds", () => {
    check(circles, (circle) => {
      const [bounds, distance] = [boundsOf(GLOBE, circle), distanceFrom(GLOBE, circle.x, circle.y)];
      return samples.every(([x, y]) => distance(x, y) > circle.radius || boxHolds(bounds, x, y));
    });
  });

  it('minds holes and bays', () => {
    const frame = shape('POLYGON((0 0, 10 0, 10 10, 0 10, 0 0), (4 4, 6 4, 6 6, 4 6, 4 4))');
    const bay = shape('POLYGON((0 0, 10 0, 10 10, 6 10, 6 2, 4 2, 4 10, 0 10, 0 0))');
    assert.ok(!intersects(GLOBE, frame, shape('BUFFER(POINT(5 5), 0.5)')));
    assert.ok(intersects(GLOBE, frame, shape('POINT(4 5)')));
    assert.ok(!covers(GLOBE, frame, shape('ENVELOPE(3, 7, 7, 3)')));
    assert.ok(!covers(GLOBE, frame, shape('ENVELOPE(4, 6, 6, 4)')));
    assert.ok(covers(GLOBE, frame, frame));
    assert.ok(covers(GLOBE, frame, shape('BUFFER(POINT(2 2), 1)')));
    assert.ok(!covers(GLOBE, bay, shape('LINESTRING(1 5, 9 5)')));
    assert.ok(covers(GLOBE, bay, shape('LINESTRING(1 5, 1 1, 9 1)')));
  });

  it('gives back the shape that it wrote', () => {
    const texts = [
      'POINT (1.5 2)',
      'LINESTRING (170 0, -170 5)',
      'POLYGON ((0 0, 4 0, 0 3, 0 0))',
      'GEOMETRYCOLLECTION (POINT (1 2),POINT (3 4))',
    ];
    for (const text of [...texts, 'ENVELOPE (170, -170, 5, 1)', 'BUFFER (POINT (1 2), 3)']) {
      const doubles = new Float64Array(new Uint8Array(encodeShape(GLOBE, shape(text))).buffer);
      assert.equal(writeWkt(decodeShape(doubles, 0, doubles.length), true), text);
    }
    for (const text of texts.slice(1))
      assert.deepEqual(readGeoJson(JSON.stringify(writeGeoJson(shape(text), true)), maker), shape(text));
  });

  it('reads the shapes of Solr 4', () => {
    assert.deepEqual(shape('-10 40 10 60'), shape('ENVELOPE(-10, 10, 60, 40)'));
    assert.deepEqual(shape('Circle(50,4 d=1)'), shape('BUFFER(POINT(4 50), 1)'));
  });

  it('says what is wrong with a shape', () => {
    assert.throws(() => shape('POLYGON((0 0, 1 0, 1 1, 0 1))'), /last repeats the first/);
    assert.throws(() => shape('POINT(1 2) x'), /expected the end at position 11/);
    assert.throws(() => shape('91,0'), /latitude 91/);
    assert.throws(() => shape('{"type":"Point"}'), /list of coordinates/);
    assert.throws(() => shape('GEOMETRYCOLLECTION('.repeat(100)), /nested at most/);
  });

  it('makes and reads geohashes', () => {
    assert.equal(encodeGeohash(10.40744, 57.64911).slice(0, 11), 'u4pruydqqvj');
    check(between(-18000, 18000), between(-9000, 9000), (x, y) => {
      const center = decodeGeohash(encodeGeohash(x / 100, y / 100));
      return Math.abs(center.x - x / 100) < 2e-7 && Math.abs(center.y - y / 100) < 2e-7;
    });
  });
});
