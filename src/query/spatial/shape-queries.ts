// Queries on fields of shapes: `Intersects(…)`, ranges, and the scores that `score=` chooses.
import { badRequest, withPlace } from '../../base/errors.ts';
import { Params } from '../../base/params.ts';
import { readPoint, readShape } from '../../geometry/read-shape.ts';
import {
  areaOf,
  boundsOf,
  centerOf,
  distanceFrom,
  overlapRatio,
  pointAt,
  type Shape,
  widened,
} from '../../geometry/shapes.ts';
import type { SchemaField } from '../../schema/model.ts';
import { DISTANCE_UNITS, isSpatial, quantized, type SpatialField } from '../../schema/types/spatial.ts';
import { mapped } from '../../search/functions/arithmetic.ts';
import { BoostedQuery, FunctionQuery } from '../../search/functions/function-queries.ts';
import { call, derived, type ValueSource } from '../../search/functions/value-source.ts';
import type { Range } from '../../search/queries/multi-term-query.ts';
import type { Query } from '../../search/query.ts';
import { type Relation, ShapeQuery } from '../../search/spatial/shape-query.ts';
import { boundsSource, distanceSource, POINT_PRECISION } from '../../search/spatial/shape-sources.ts';
import type { FieldQueries, QueryContext } from '../model.ts';

const RELATIONS: ReadonlyMap<string, Relation> = new Map<string, Relation>([
  ['intersects', 'Intersects'],
  ['bboxintersects', 'Intersects'],
  ['iswithin', 'Within'],
  ['within', 'Within'],
  ['coveredby', 'Within'],
  ['bboxwithin', 'Within'],
  ['contains', 'Contains'],
  ['covers', 'Contains'],
  ['isdisjointto', 'Disjoint'],
  ['disjoint', 'Disjoint'],
  ['isequalto', 'Equals'],
  ['equals', 'Equals'],
  ['overlaps', 'Overlaps'],
]);

/** A little more than a geohash of twelve digits moves a point, in degrees. */
const GEOHASH_ERROR = 2e-7;

export function spatialField(field: SchemaField): SpatialField {
  if (isSpatial(field)) return field;
  throw badRequest(`Field ${field.name} has the class ${field.type.className}, which is not spatial.`);
}

/** 1 at the shape's centre, and a half at a tenth of the way to its corner. */
function reciprocalDistance(field: SpatialField, shape: Shape): ValueSource {
  const { world } = field.type.maker;
  const { minX, minY, maxX, maxY } = boundsOf(world, shape);
  const tenth = distanceFrom(world, minX, minY)(maxX, maxY) / 2 / 10;
  const distance = distanceSource(field, centerOf(world, shape), 1);
  return derived('float', call('recip', [distance, String(tenth)]), [distance], ([{ numbers }]) => ({
    numbers: mapped(numbers, (degrees) => tenth / (degrees + tenth)),
  }));
}

function scoreSource(field: SpatialField, shape: Shape, mode: string, params: Params): ValueSource {
  const { maker, unitsPerDegree, form } = field.type;
  const { world } = maker;
  const units = mode === 'distance' ? unitsPerDegree : DISTANCE_UNITS.get(mode);
  if (units) return distanceSource(field, centerOf(world, shape), units);
  if (mode === 'recipDistance') return reciprocalDistance(field, shape);
  if (form === 'box' && (mode === 'area' || mode === 'area2D')) {
    const surface = { isGlobe: world.isGlobe && mode === 'area' };
    return boundsSource(field, 'double', `${mode}(${field.name})`, (box) => areaOf(surface, box) * unitsPerDegree ** 2);
  }
  if (form === 'box' && mode === 'overlapRatio') {
    const [weight, shortestSide] = [params.float('queryTargetProportion', 0.25), params.float('minSideLength', 0)];
    if (!(weight >= 0 && weight <= 1)) throw badRequest(`queryTargetProportion must be from 0 to 1, but is ${weight}.`);
    const query = boundsOf(world, shape);
    const description = `overlapRatio(${field.name},${Object.values(query).join()},${weight},${shortestSide})`;
    return boundsSource(field, 'double', description, (box) => overlapRatio(query, box, weight, shortestSide));
  }
  const modes = `none, distance, recipDistance, degrees, kilometers, miles${form === 'box' ? ', area, area2D, overlapRatio' : ''}`;
  throw badRequest(`score must be one of ${modes} for the field ${field.name}, but is "${mode}".`);
}

/** The level of the cells to which a prefix tree blurs the shape. `precision` may have distErr or distErrPct. */
function levelOf({ type }: SpatialField, shape: Shape, precision: Params): number | undefined {
  if (!type.tree || type.tree.isExact) return undefined;
  const { grid, errorShare } = type.tree;
  const error = precision.float('distErr');
  const share = precision.float('distErrPct', errorShare);
  if (!(share >= 0 && share <= 0.5)) throw badRequest(`distErrPct must be from 0 to 0.5, but is ${share}.`);
  return error === undefined ? grid.levelForShare(shape, share) : grid.levelFor(error / type.unitsPerDegree);
}

/** Moves or widens a shape as the field moves its values, so that a value finds itself. */
function snapped({ type }: SpatialField, shape: Shape): Shape {
  const { world } = type.maker;
  if (shape.kind === 'circle' && type.form === 'point')
    return { ...shape, radius: Math.max(shape.radius, POINT_PRECISION) };
  if (shape.kind !== 'point' && shape.kind !== 'box') return shape;
  const box = boundsOf(world, shape);
  if (type.form === 'geohash') return widened(world, box, GEOHASH_ERROR);
  if (type.form !== 'point') return shape;
  if (shape.kind === 'point') return quantized(shape);
  const low = quantized(pointAt(box.minX, box.minY));
  return { ...box, minX: low.x, minY: low.y };
}

export function shapeQuery(
  field: SpatialField,
  relation: Relation,
  shape: Shape,
  params: Params,
  precision: Params = Params.EMPTY,
): Query {
  if (!field.indexed && !field.docValues)
    throw badRequest(`Field ${field.name} is neither indexed nor has docValues, so it cannot be searched.`);
  const query = new ShapeQuery(field, relation, snapped(field, shape), levelOf(field, shape, precision));
  const mode = params.get('score') || 'none';
  if (mode === 'none') return query;
  const source = scoreSource(field, shape, mode, params);
  return params.bool('filter', true) ? new BoostedQuery(query, source) : new FunctionQuery(source);
}

function readPrecision(text: string): Params {
  const pairs = text
    .split(/[\s;]+/)
    .filter(Boolean)
    .map((setting) => {
      const [name, value] = setting.split('=');
      if (value !== undefined && (name === 'distErr' || name === 'distErrPct')) return [name, value] as const;
      throw badRequest(`Only distErr or distErrPct may follow the shape, not "${setting}".`);
    });
  return Params.fromPairs(pairs);
}

/** `Relation(shape) distErrPct=0`, or a bare point for the classes of Solr 4. */
function shapeValueQuery(given: SchemaField, text: string, params: Params): Query {
  const field = spatialField(given);
  const { maker, form } = field.type;
  return withPlace(`Field ${field.name}`, () => {
    const [open, close] = [text.indexOf('('), text.lastIndexOf(')')];
    if (open < 0 && (form === 'pair' || form === 'geohash'))
      return shapeQuery(field, 'Intersects', readPoint(text, maker), params);
    const name = text.slice(0, Math.max(open, 0)).trim().toLowerCase();
    const relation = RELATIONS.get(name);
    if (!relation || close < open) {
      throw badRequest(
        `Write Intersects(…), IsWithin(…), Contains(…), IsDisjointTo(…) or IsEqualTo(…), not "${text}".`,
      );
    }
    const shape = readShape(text.slice(open + 1, close), maker);
    const used = name.startsWith('bbox') ? boundsOf(maker.world, shape) : shape;
    return shapeQuery(field, relation, used, params, readPrecision(text.slice(close + 1)));
  });
}

/** From the lower left corner to the upper right. */
function shapeRangeQuery(given: SchemaField, range: Range<string>, { params }: QueryContext): Query {
  const field = spatialField(given);
  const { maker, form } = field.type;
  return withPlace(`Field ${field.name}`, () => {
    const { lower, upper, includesLower, includesUpper } = range;
    if (lower === undefined || upper === undefined || (form !== 'pair' && !(includesLower && includesUpper))) {
      throw badRequest('A spatial range needs both corners and square brackets, as in [45,-94 TO 46,-93].');
    }
    const [from, to] = [readPoint(lower, maker), readPoint(upper, maker)];
    return shapeQuery(field, 'Intersects', maker.box(from.x, to.x, from.y, to.y), params);
  });
}

export const SHAPE_QUERIES: FieldQueries = {
  value: (field, text, { params }, localParams) =>
    shapeValueQuery(field, text, localParams?.withDefaults(params) ?? params),
  range: shapeRangeQuery,
};
