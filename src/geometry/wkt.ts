// Well-Known Text, with Solr's ENVELOPE and BUFFER.
import { badRequest } from '../base/errors.ts';
import type { ShapeMaker } from './shape-maker.ts';
import { type Position, type Shape, wrapLongitude } from './shapes.ts';

export const DEEPEST_SHAPE = 32;
const WORD = /\s*[a-z]+/iy;
const NUMBER = /\s*[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?/iy;
const MARKS: Readonly<Record<'(' | ')' | ',', RegExp>> = { '(': /\s*\(/y, ')': /\s*\)/y, ',': /\s*,/y };
const KINDS = 'POINT, ENVELOPE, LINESTRING, POLYGON, a MULTI form, GEOMETRYCOLLECTION or BUFFER';

class WktReader {
  #offset = 0;

  constructor(
    private readonly text: string,
    private readonly maker: ShapeMaker,
  ) {}

  whole(): Shape {
    const shape = this.#shape(0);
    return this.text.slice(this.#offset).trim() === '' ? shape : this.#fail('the end');
  }

  #fail(expected: string): never {
    throw badRequest(
      `Cannot read the shape "${this.text.slice(0, 80)}": expected ${expected} at position ${this.#offset + 1}.`,
    );
  }

  #match(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.#offset;
    const found = pattern.exec(this.text)?.[0];
    this.#offset += found?.length ?? 0;
    return found?.trim();
  }

  #expect(mark: keyof typeof MARKS): void {
    if (!this.#match(MARKS[mark])) this.#fail(`"${mark}"`);
  }

  #number(): number {
    return Number(this.#match(NUMBER) ?? this.#fail('a number'));
  }

  #position(): Position {
    const position = [this.#number(), this.#number()] as const;
    while (this.#match(NUMBER)); // Heights and measures are not used.
    return position;
  }

  #enclosed<T>(read: () => T): T {
    this.#expect('(');
    const value = read();
    this.#expect(')');
    return value;
  }

  #list<T>(read: () => T): T[] {
    return this.#enclosed(() => {
      const items = [read()];
      while (this.#match(MARKS[','])) items.push(read());
      return items;
    });
  }

  #shape(depth: number): Shape {
    if (depth > DEEPEST_SHAPE) this.#fail(`shapes nested at most ${DEEPEST_SHAPE} deep`);
    const { maker } = this;
    const point = (): Shape => maker.point(...this.#position());
    const run = (): Position[] => this.#list(() => this.#position());
    const line = (): Shape => maker.path('line', [run()]);
    const polygon = (): Shape => maker.path('polygon', this.#list(run));
    const start = this.#offset;
    const kind = this.#match(WORD)?.toUpperCase();
    this.#match(/\s*(?:zm|z|m)\b/iy);
    switch (kind) {
      case 'POINT':
        return this.#enclosed(point);
      case 'LINESTRING':
        return line();
      case 'POLYGON':
        return polygon();
      case 'MULTIPOINT':
        return maker.collection(
          this.#list(() => (this.#match(/\s*(?=\()/y) === undefined ? point() : this.#enclosed(point))),
        );
      case 'MULTILINESTRING':
        return maker.collection(this.#list(line));
      case 'MULTIPOLYGON':
        return maker.collection(this.#list(polygon));
      case 'GEOMETRYCOLLECTION':
        return maker.collection(this.#list(() => this.#shape(depth + 1)));
      case 'ENVELOPE': {
        const sides = this.#list(() => this.#number());
        if (sides.length !== 4) this.#fail('ENVELOPE(minX, maxX, maxY, minY)');
        return maker.box(sides[0], sides[1], sides[3], sides[2]);
      }
      case 'BUFFER':
        return this.#enclosed(() => this.#buffer(depth));
      default:
        this.#offset = start;
        return this.#fail(KINDS);
    }
  }

  /** Buffering the pieces of a buffered path again would multiply them without bound. */
  #buffer(depth: number): Shape {
    const start = this.#offset;
    const shape = this.#shape(depth + 1);
    if (shape.kind === 'collection' && /buffer/i.test(this.text.slice(start, this.#offset))) {
      this.#fail('one BUFFER around a line, polygon or collection, not several,');
    }
    this.#expect(',');
    return this.maker.buffer(shape, this.#number());
  }
}

export function readWkt(text: string, maker: ShapeMaker): Shape {
  return new WktReader(text, maker).whole();
}

/** Shapes are written with six decimals, which is a tenth of a metre. */
export const rounded = (value: number): number => Number(value.toFixed(6));

export function writeWkt(shape: Shape, isGlobe: boolean): string {
  const position = ([x, y]: Position): string => `${rounded(isGlobe ? wrapLongitude(x) : x)} ${rounded(y)}`;
  const run = (positions: readonly Position[]): string => `(${positions.map(position).join(', ')})`;
  switch (shape.kind) {
    case 'point':
      return `POINT ${run([[shape.x, shape.y]])}`;
    case 'box':
      return `ENVELOPE (${[shape.minX, shape.maxX, shape.maxY, shape.minY].map(rounded).join(', ')})`;
    case 'circle':
      return `BUFFER (POINT ${run([[shape.x, shape.y]])}, ${rounded(shape.radius)})`;
    case 'line':
      return `LINESTRING ${run(shape.runs[0])}`;
    case 'polygon':
      return `POLYGON (${shape.runs.map(run).join(', ')})`;
    case 'collection':
      return `GEOMETRYCOLLECTION (${shape.members.map((member) => writeWkt(member, isGlobe)).join(',')})`;
  }
}
