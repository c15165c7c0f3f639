// Do two shapes meet, and does one cover the other? A shape includes its edge.
import { edgeReaches, locate, pathCovers, pathsIntersect } from './paths.ts';
import {
  boundsOf,
  type Box,
  type Circle,
  distanceFrom,
  outlineOf,
  type Path,
  type Shape,
  splitAtDateLine,
  type World,
} from './shapes.ts';

export type PointTest = (x: number, y: number) => boolean;

export function boxHolds(box: Box, x: number, y: number): boolean {
  if (y < box.minY || y > box.maxY) return false;
  return box.minX <= box.maxX ? x >= box.minX && x <= box.maxX : x >= box.minX || x <= box.maxX;
}

export function boxesIntersect(a: Box, b: Box): boolean {
  if (a.minY > b.maxY || b.minY > a.maxY) return false;
  return boxHolds(a, b.minX, a.minY) || boxHolds(b, a.minX, b.minY);
}

function boxCovers(outer: Box, inner: Box): boolean {
  if (inner.minY < outer.minY || inner.maxY > outer.maxY) return false;
  const halves = splitAtDateLine(outer);
  return splitAtDateLine(inner).every(({ minX, maxX }) =>
    halves.some((half) => half.minX <= minX && maxX <= half.maxX),
  );
}

/** A path that crosses the date line runs on past 180 degrees, so it is also looked for one turn away. */
function turnsOf(world: World, shape: Box | Path): Path[] {
  if (shape.kind === 'box') {
    const unwrapped = shape.minX > shape.maxX ? { ...shape, maxX: shape.maxX + 360 } : shape;
    return turnsOf(world, { kind: 'polygon', runs: [outlineOf(unwrapped)] });
  }
  const beyond = world.isGlobe ? shape.runs[0].find(([x]) => Math.abs(x) > 180) : undefined;
  if (!beyond) return [shape];
  const turn = 360 * Math.sign(beyond[0]);
  return [shape, { kind: shape.kind, runs: shape.runs.map((run) => run.map(([x, y]) => [x - turn, y])) }];
}

/** Prepares to test many points against one shape. */
export function pointTest(world: World, shape: Shape): PointTest {
  if (shape.kind === 'collection') {
    const tests = shape.members.map((member) => pointTest(world, member));
    return (x, y) => tests.some((test) => test(x, y));
  }
  const bounds = boundsOf(world, shape);
  if (shape.kind === 'point' || shape.kind === 'box') return (x, y) => boxHolds(bounds, x, y);
  if (shape.kind === 'circle') {
    const distance = distanceFrom(world, shape.x, shape.y);
    return (x, y) => boxHolds(bounds, x, y) && distance(x, y) <= shape.radius;
  }
  const turns = turnsOf(world, shape);
  return (x, y) => boxHolds(bounds, x, y) && turns.some((path) => locate(path, x, y) !== 'outside');
}

const separation = (world: World, a: Circle, b: Circle): number => distanceFrom(world, a.x, a.y)(b.x, b.y);

function somePair(world: World, a: Box | Path, b: Box | Path, test: (a: Path, b: Path) => boolean): boolean {
  const others = turnsOf(world, b);
  return turnsOf(world, a).some((path) => others.some((other) => test(path, other)));
}

export function intersects(world: World, a: Shape, b: Shape): boolean {
  if (a.kind === 'collection') return a.members.some((member) => intersects(world, member, b));
  if (b.kind === 'collection') return intersects(world, b, a);
  if (a.kind === 'point') return pointTest(world, b)(a.x, a.y);
  if (b.kind === 'point') return pointTest(world, a)(b.x, b.y);
  if (!boxesIntersect(boundsOf(world, a), boundsOf(world, b))) return false;
  if (a.kind === 'circle') {
    if (b.kind === 'circle') return separation(world, a, b) <= a.radius + b.radius;
    return pointTest(world, b)(a.x, a.y) || edgeReaches(world, turnsOf(world, b)[0], a, 'inside');
  }
  if (b.kind === 'circle') return intersects(world, b, a);
  return (a.kind === 'box' && b.kind === 'box') || somePair(world, a, b, pathsIntersect);
}

/** A collection covers what any one of its members covers. */
export function covers(world: World, outer: Shape, inner: Shape): boolean {
  if (inner.kind === 'collection') return inner.members.every((member) => covers(world, outer, member));
  if (inner.kind === 'point') return pointTest(world, outer)(inner.x, inner.y);
  if (outer.kind === 'collection') return outer.members.some((member) => covers(world, member, inner));
  if (!boxCovers(boundsOf(world, outer), boundsOf(world, inner))) return false;
  if (outer.kind === 'point' || outer.kind === 'box') return true;
  if (outer.kind === 'circle') {
    if (inner.kind === 'circle') return separation(world, outer, inner) + inner.radius <= outer.radius;
    return !edgeReaches(world, turnsOf(world, inner)[0], outer, 'outside');
  }
  if (inner.kind !== 'circle') return somePair(world, outer, inner, pathCovers);
  return pointTest(world, outer)(inner.x, inner.y) && !edgeReaches(world, outer, inner, 'inside');
}
