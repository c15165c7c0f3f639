// Functions of a spatial field's values.
import { badRequest } from '../../base/errors.ts';
import { formatDouble } from '../../base/value-text.ts';
import { decodeGeohash, encodeGeohash } from '../../geometry/grid.ts';
import { boundsOf, type Box, centerOf, distanceFrom, GLOBE, type Point, RADIANS } from '../../geometry/shapes.ts';
import type { SpatialField } from '../../schema/types/spatial.ts';
import {
  type BlockReader,
  call,
  derived,
  noNumbers,
  numberAt,
  perDocument,
  textAt,
  type ValueSource,
  type ValueType,
} from '../functions/value-source.ts';
import { ShapeColumn } from './shape-column.ts';

/** In degrees, about 7 cm: Lucene's points are this precise, and those nearer than it are at the same place. */
export const POINT_PRECISION = 6e-7;
/** Further away than so many cells, it no longer shows in a float's first digits where in its cell a point lies. */
const NEAR_CELLS = 1e5;

/** The distance in degrees to a point as Solr's index has it: rounded, or at the centre of a prefix tree's cell. */
function indexedDistance({ type }: SpatialField, from: Point): (x: number, y: number) => number {
  const { world } = type.maker;
  const exact = distanceFrom(world, from.x, from.y);
  const cells = type.tree && !type.tree.isExact ? type.tree.grid.level(type.tree.grid.maxLevel) : undefined;
  return (x, y) => {
    const degrees = exact(x, y);
    if (type.form === 'point') return degrees < POINT_PRECISION ? 0 : degrees;
    if (!cells || degrees > NEAR_CELLS * cells.width) return degrees;
    const center = centerOf(world, cells.cellAt(x, y));
    return exact(center.x, center.y);
  };
}

/** The distance to a document's nearest value, or to the centre of one that is not a point. */
export function distanceSource(field: SpatialField, from: Point, unitsPerDegree: number): ValueSource {
  const { form, maker } = field.type;
  const { world } = maker;
  const distance = indexedDistance(field, from);
  const farthest = world.isGlobe ? 180 * unitsPerDegree : Number.MAX_VALUE;
  const missing = form === 'shape' || form === 'box' ? farthest : Infinity;
  const nearest = (column: ShapeColumn, doc: number): number => {
    let least = Infinity;
    for (let value = column.docStarts[doc]; value < column.docStarts[doc + 1]; value++) {
      const center = column.isPoint(value) ? undefined : centerOf(world, column.bounds(value));
      least = Math.min(least, center ? distance(center.x, center.y) : distance(column.x(value), column.y(value)));
    }
    return least === Infinity ? missing : least * unitsPerDegree;
  };
  return {
    type: form === 'pair' ? 'double' : 'float',
    parts: call('geodist', [field.name, ...[from.y, from.x, unitsPerDegree].map(formatDouble)]),
    bind: () => (leaf) => {
      const column = ShapeColumn.of(leaf, field);
      return { numbers: perDocument((doc) => (column ? nearest(column, doc) : missing)) };
    },
  };
}

/** A number that follows from the bounds of a document's first value. */
export function boundsSource(
  field: SpatialField,
  type: ValueType,
  description: string,
  measure: (box: Box) => number,
): ValueSource {
  return {
    type,
    parts: [description],
    bind: () => (leaf) => {
      const column = ShapeColumn.of(leaf, field);
      const read = (compute: (column: ShapeColumn, value: number) => number): BlockReader =>
        perDocument((doc) =>
          column && column.docStarts[doc] < column.docStarts[doc + 1] ? compute(column, column.docStarts[doc]) : 0,
        );
      return {
        numbers: read((shapes, value) => measure(boundsOf(field.type.maker.world, shapes.shape(value)))),
        exists: read(() => 1),
      };
    },
  };
}

export function geohashSource(latitude: ValueSource, longitude: ValueSource): ValueSource {
  return derived('string', call('geohash', [latitude, longitude]), [latitude, longitude], ([y, x]) => ({
    numbers: noNumbers('A geohash'),
    value: (doc) => encodeGeohash(numberAt(x.numbers, doc), numberAt(y.numbers, doc)),
  }));
}

/** The distance between two geohashes on a sphere; the greatest double where one is missing. */
export function geohashDistance(radius: number, a: ValueSource, b: ValueSource): ValueSource {
  return derived('double', call('ghhsin', [a, b, formatDouble(radius)]), [a, b], (values) => ({
    numbers: perDocument((doc) => {
      const [from, to] = [a, b].map((source, i) => placeOf(textAt(source, values[i], doc)));
      return from && to ? distanceFrom(GLOBE, from.x, from.y)(to.x, to.y) * RADIANS * radius : Number.MAX_VALUE;
    }),
  }));
}

function placeOf(hash: string | undefined): Point | undefined {
  const place = hash === undefined ? undefined : decodeGeohash(hash);
  if (hash !== undefined && !place) throw badRequest(`ghhsin() needs geohashes, but got "${hash}".`);
  return place;
}
