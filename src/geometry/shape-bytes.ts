// A shape in the index is a whole number of doubles, so that a column of them can be read in place.
import { boundsOf, type Box, boxOf, pointAt, type Shape, type World } from './shapes.ts';

export const POINT_DOUBLES = 2;
const BOX_DOUBLES = 4;
const DOUBLE_BYTES = 8;

/** A point is x and y. Any other shape starts with its bounds, after which all but a box have their JSON. */
export function encodeShape(world: World, shape: Shape): Uint8Array {
  if (shape.kind === 'point') return new Uint8Array(Float64Array.of(shape.x, shape.y).buffer);
  const { minX, maxX, minY, maxY } = boundsOf(world, shape);
  const json = shape.kind === 'box' ? '' : JSON.stringify(shape);
  const padded = json.padEnd(Math.ceil(json.length / DOUBLE_BYTES) * DOUBLE_BYTES);
  return Buffer.concat([new Uint8Array(Float64Array.of(minX, maxX, minY, maxY).buffer), Buffer.from(padded)]);
}

/** The bounds of a shape that is not a point. */
export function decodeBounds(doubles: Float64Array, from: number): Box {
  return boxOf(doubles[from], doubles[from + 1], doubles[from + 2], doubles[from + 3]);
}

export function decodeShape(doubles: Float64Array, from: number, to: number): Shape {
  if (to - from === POINT_DOUBLES) return pointAt(doubles[from], doubles[from + 1]);
  if (to - from === BOX_DOUBLES) return decodeBounds(doubles, from);
  const { buffer, byteOffset, byteLength } = doubles.subarray(from + BOX_DOUBLES, to);
  return JSON.parse(Buffer.from(buffer, byteOffset, byteLength).toString()) as Shape;
}
