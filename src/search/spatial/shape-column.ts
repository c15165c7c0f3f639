import { decodeBounds, decodeShape, POINT_DOUBLES } from '../../geometry/shape-bytes.ts';
import type { Box, Shape } from '../../geometry/shapes.ts';
import type { BytesColumn } from '../../index/bytes-column.ts';
import type { SchemaField } from '../../schema/model.ts';
import type { Leaf } from '../leaf.ts';

/** A spatial field's values in one segment, by their numbers. Points are read in place. */
export class ShapeColumn {
  /** The number of each document's first value, and one more entry. */
  readonly docStarts: Int32Array;
  readonly #byteStarts: Int32Array;
  readonly #doubles: Float64Array;

  private constructor({ docStarts, valueStarts, data }: BytesColumn) {
    this.docStarts = docStarts;
    this.#byteStarts = valueStarts;
    this.#doubles = new Float64Array(data.buffer, data.byteOffset, data.length >>> 3);
  }

  static of({ segment }: Leaf, field: SchemaField): ShapeColumn | undefined {
    const column = segment.bytesColumn(field.name);
    return column && new ShapeColumn(column);
  }

  #start(value: number): number {
    return this.#byteStarts[value] >>> 3;
  }

  isPoint(value: number): boolean {
    return this.#start(value + 1) - this.#start(value) === POINT_DOUBLES;
  }

  x(point: number): number {
    return this.#doubles[this.#start(point)];
  }

  y(point: number): number {
    return this.#doubles[this.#start(point) + 1];
  }

  /** For a value that is not a point. It is much cheaper than `shape`. */
  bounds(value: number): Box {
    return decodeBounds(this.#doubles, this.#start(value));
  }

  shape(value: number): Shape {
    return decodeShape(this.#doubles, this.#start(value), this.#start(value + 1));
  }

  /** A document's points as doc values show them: "lat,lon", rounded up to seven decimals. */
  pointTexts(doc: number): string[] {
    const shown = (degrees: number): string => (Math.ceil(degrees * 1e7) / 1e7).toFixed(7).replace(/\.?0+$/, '');
    return this.shapesOf(doc).flatMap((shape) => (shape.kind === 'point' ? `${shown(shape.y)},${shown(shape.x)}` : []));
  }

  shapesOf(doc: number): Shape[] {
    const first = this.docStarts[doc];
    return Array.from({ length: this.docStarts[doc + 1] - first }, (_, i) => this.shape(first + i));
  }
}
