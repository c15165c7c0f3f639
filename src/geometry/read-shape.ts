// Reads a shape in any of Solr's notations: "lat,lon", "x y", WKT, GeoJSON, and the rectangles and circles of Solr 4.
import { badRequest } from '../base/errors.ts';
import { parseDecimal } from '../base/params.ts';
import { readGeoJson } from './geo-json.ts';
import type { ShapeMaker } from './shape-maker.ts';
import type { Point, Shape } from './shapes.ts';
import { readWkt } from './wkt.ts';

const OLD_CIRCLE = /^circle\(([^=]*)\s(?:d|distance)=([^)]*)\)$/i;

function numbersIn(text: string, separator: string | RegExp): number[] {
  const numbers = text.trim().split(separator).map(parseDecimal);
  return numbers.every((number) => number !== undefined) ? numbers : [];
}

export function readPoint(text: string, maker: ShapeMaker): Point {
  const numbers = text.includes(',') ? numbersIn(text, ',').reverse() : numbersIn(text, /\s+/);
  if (numbers.length !== 2) throw badRequest(`A point must be written as "lat,lon" or "x y", but is "${text}".`);
  return maker.point(numbers[0], numbers[1]);
}

export function readShape(given: string, maker: ShapeMaker): Shape {
  const text = given.trim();
  if (text.startsWith('{')) return readGeoJson(text, maker);
  const circle = OLD_CIRCLE.exec(text);
  if (circle) return maker.buffer(readPoint(circle[1], maker), parseDecimal(circle[2]) ?? NaN);
  if (/^[a-z]/i.test(text)) return readWkt(text, maker);
  const corners = text.includes(',') ? [] : numbersIn(text, /\s+/);
  return corners.length === 4 ? maker.box(corners[0], corners[2], corners[1], corners[3]) : readPoint(text, maker);
}
