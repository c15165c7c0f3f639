// GeoJSON geometries, with Solr's Circle.
import { badRequest, messageOf } from '../base/errors.ts';
import { Double, type Value, type ValueObject } from '../base/values.ts';
import type { ShapeMaker } from './shape-maker.ts';
import { KILOMETERS_PER_DEGREE, outlineOf, type Position, type Shape, wrapLongitude } from './shapes.ts';
import { DEEPEST_SHAPE, rounded } from './wkt.ts';

interface Geometry {
  readonly type?: unknown;
  readonly coordinates?: unknown;
  readonly geometry?: unknown;
  readonly geometries?: unknown;
  readonly radius?: unknown;
  readonly properties?: { readonly radius_units?: unknown } | null;
}

function listOf<T>(given: unknown, read: (item: unknown) => T): T[] {
  if (!Array.isArray(given)) throw badRequest('The GeoJSON lacks a list of coordinates or geometries.');
  return given.map(read);
}

function positionOf(given: unknown): Position {
  const [x, y] = listOf(given, (item) => item);
  if (typeof x !== 'number' || typeof y !== 'number') throw badRequest('A GeoJSON position must be two numbers.');
  return [x, y];
}

function shapeOf(given: unknown, maker: ShapeMaker, depth: number): Shape {
  if (depth > DEEPEST_SHAPE) throw badRequest(`Shapes may be nested at most ${DEEPEST_SHAPE} deep.`);
  const { type, coordinates, geometry, geometries, radius, properties } = (given ?? {}) as Geometry;
  const run = (item: unknown): Position[] => listOf(item, positionOf);
  const point = (item: unknown): Shape => maker.point(...positionOf(item));
  const line = (item: unknown): Shape => maker.path('line', [run(item)]);
  const polygon = (item: unknown): Shape => maker.path('polygon', listOf(item, run));
  switch (type) {
    case 'Point':
      return point(coordinates);
    case 'LineString':
      return line(coordinates);
    case 'Polygon':
      return polygon(coordinates);
    case 'MultiPoint':
      return maker.collection(listOf(coordinates, point));
    case 'MultiLineString':
      return maker.collection(listOf(coordinates, line));
    case 'MultiPolygon':
      return maker.collection(listOf(coordinates, polygon));
    case 'GeometryCollection':
      return maker.collection(listOf(geometries, (member) => shapeOf(member, maker, depth + 1)));
    case 'Feature':
      return shapeOf(geometry, maker, depth + 1);
    case 'Circle':
      return maker.buffer(
        point(coordinates),
        Number(radius) / (properties?.radius_units === 'km' ? KILOMETERS_PER_DEGREE : 1),
      );
    default:
      throw badRequest(`${JSON.stringify(type)} is not a type of GeoJSON geometry, such as "Point" or "Polygon".`);
  }
}

export function readGeoJson(text: string, maker: ShapeMaker): Shape {
  let parsed: unknown;
  try {
    parsed = JSON.parse(text);
  } catch (error) {
    throw badRequest(`The shape is not valid GeoJSON: ${messageOf(error)}`);
  }
  return shapeOf(parsed, maker, 0);
}

export function writeGeoJson(shape: Shape, isGlobe: boolean): ValueObject {
  const number = (value: number): Value =>
    Number.isInteger(rounded(value)) ? rounded(value) : new Double(rounded(value));
  const position = ([x, y]: Position): Value => [number(isGlobe ? wrapLongitude(x) : x), number(y)];
  switch (shape.kind) {
    case 'point':
      return { type: 'Point', coordinates: position([shape.x, shape.y]) };
    case 'box':
      return { type: 'Polygon', coordinates: [outlineOf(shape).map(position)] };
    case 'circle': {
      const circle = { type: 'Circle', coordinates: position([shape.x, shape.y]) };
      if (!isGlobe) return { ...circle, radius: number(shape.radius) };
      return { ...circle, radius: number(shape.radius * KILOMETERS_PER_DEGREE), properties: { radius_units: 'km' } };
    }
    case 'line':
      return { type: 'LineString', coordinates: shape.runs[0].map(position) };
    case 'polygon':
      return { type: 'Polygon', coordinates: shape.runs.map((run) => run.map(position)) };
    case 'collection':
      return { type: 'GeometryCollection', geometries: shape.members.map((member) => writeGeoJson(member, isGlobe)) };
  }
}
