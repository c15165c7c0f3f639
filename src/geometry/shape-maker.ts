import { badRequest } from '../base/errors.ts';
import { sleevesOf } from './paths.ts';
import {
  type Box,
  boxOf,
  type Path,
  type Point,
  pointAt,
  type Position,
  type Shape,
  widened,
  type World,
  wrapLongitude,
} from './shapes.ts';

/** Makes the shapes of one world, and refuses those that do not fit it. */
export class ShapeMaker {
  constructor(
    readonly world: World,
    private readonly wrapsLongitude: boolean = false,
  ) {}

  point(givenX: number, y: number): Point {
    const { isGlobe, bounds } = this.world;
    const x = isGlobe && this.wrapsLongitude ? wrapLongitude(givenX) : givenX;
    checkRange(isGlobe ? 'longitude' : 'x value', x, bounds.minX, bounds.maxX);
    checkRange(isGlobe ? 'latitude' : 'y value', y, bounds.minY, bounds.maxY);
    return pointAt(x, y);
  }

  box(left: number, right: number, bottom: number, top: number): Box {
    let [minX, maxX] = [this.point(left, bottom).x, this.point(right, top).x];
    if (bottom > top) throw badRequest(`A rectangle's top, ${top}, is below its bottom, ${bottom}.`);
    if (!this.world.isGlobe && minX > maxX)
      throw badRequest(`A rectangle's right, ${right}, is below its left, ${left}.`);
    // An edge on the date line does not cross it.
    if (minX > maxX && minX === 180) minX = -180;
    else if (minX > maxX && maxX === -180) maxX = 180;
    return boxOf(minX, maxX, bottom, top);
  }

  path(kind: Path['kind'], runs: readonly (readonly Position[])[]): Path {
    const isClosed = (run: readonly Position[]): boolean => run.length >= 4 && String(run[0]) === String(run.at(-1));
    if (kind === 'line' && runs[0].length < 2) throw badRequest('A line needs at least two points.');
    if (kind === 'polygon' && !(runs.length > 0 && runs.every(isClosed))) {
      throw badRequest("A polygon's ring needs at least four points, of which the last repeats the first.");
    }
    const outline = this.#unwrapped(runs[0]);
    const middle = outline.reduce((sum, [x]) => sum + x, 0) / outline.length;
    const crosses = outline.some(([x]) => Math.abs(x) > 180);
    const all = [outline, ...runs.slice(1).map((hole) => this.#unwrapped(hole, crosses ? middle : undefined))];
    if (kind === 'polygon' && !all.every(isClosed)) {
      throw badRequest('A polygon cannot go round a pole. Lead its outline along the date line to the pole and back.');
    }
    return { kind, runs: all };
  }

  /** An edge takes the short way round the globe, so longitudes run on past the date line. */
  #unwrapped(run: readonly Position[], start: number = run[0][0]): Position[] {
    let previous = start;
    let turns = 0;
    return run.map((position) => {
      const { x, y } = this.point(...position);
      const step = x - previous;
      if (this.world.isGlobe && Math.abs(step) > 180 && Math.abs(step) !== 360) turns -= Math.sign(step);
      previous = x;
      return [x + 360 * turns, y];
    });
  }

  collection(members: readonly Shape[]): Shape {
    if (members.length === 0) throw badRequest('A collection needs at least one shape.');
    return { kind: 'collection', members };
  }

  /** All that is within `distance` of the shape. */
  buffer(shape: Shape, distance: number): Shape {
    if (!(distance >= 0)) throw badRequest(`A distance must be at least 0, but is ${distance}.`);
    switch (shape.kind) {
      case 'point':
      case 'circle': {
        const radius = distance + (shape.kind === 'circle' ? shape.radius : 0);
        return { kind: 'circle', x: shape.x, y: shape.y, radius: this.world.isGlobe ? Math.min(radius, 180) : radius };
      }
      case 'box':
        return widened(this.world, shape, distance);
      case 'collection':
        return this.collection(shape.members.map((member) => this.buffer(member, distance)));
      default:
        return this.collection([shape, ...sleevesOf(shape, distance)]);
    }
  }
}

function checkRange(name: string, value: number, min: number, max: number): void {
  if (!(value >= min && value <= max)) throw badRequest(`The ${name} ${value} is not between ${min} and ${max}.`);
}
