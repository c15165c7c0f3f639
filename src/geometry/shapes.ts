// Shapes on the globe or on a plane. On the globe x is longitude, y is latitude, and distances are degrees of arc.

export type Position = readonly [x: number, y: number];

export interface Point {
  readonly kind: 'point';
  readonly x: number;
  readonly y: number;
}

/** On the globe, a `minX` above `maxX` crosses the date line. */
export interface Box {
  readonly kind: 'box';
  readonly minX: number;
  readonly maxX: number;
  readonly minY: number;
  readonly maxY: number;
}

export interface Circle {
  readonly kind: 'circle';
  readonly x: number;
  readonly y: number;
  readonly radius: number;
}

/** A line has one run of positions. A polygon has its closed outline, and then its holes. */
export interface Path {
  readonly kind: 'line' | 'polygon';
  readonly runs: readonly (readonly Position[])[];
}

interface Collection {
  readonly kind: 'collection';
  readonly members: readonly Shape[];
}

export type Shape = Point | Box | Circle | Path | Collection;

export interface World {
  readonly isGlobe: boolean;
  readonly bounds: Box;
}

export const pointAt = (x: number, y: number): Point => ({ kind: 'point', x, y });

export function boxOf(minX: number, maxX: number, minY: number, maxY: number): Box {
  return { kind: 'box', minX, maxX, minY, maxY };
}

export const GLOBE: World = { isGlobe: true, bounds: boxOf(-180, 180, -90, 90) };
export const RADIANS: number = Math.PI / 180;
export const KILOMETERS_PER_DEGREE: number = 6371.0087714 * RADIANS;

export function wrapLongitude(x: number): number {
  return x >= -180 && x <= 180 ? x : x - 360 * Math.round(x / 360);
}

export const widthOf = ({ minX, maxX }: Box): number => maxX - minX + (minX > maxX ? 360 : 0);
export const heightOf = ({ minY, maxY }: Box): number => maxY - minY;

export function outlineOf({ minX, maxX, minY, maxY }: Box): Position[] {
  return [
    [minX, minY],
    [minX, maxY],
    [maxX, maxY],
    [maxX, minY],
    [minX, minY],
  ];
}

/** Gives the distance from one place to any other. */
export function distanceFrom({ isGlobe }: World, fromX: number, fromY: number): (x: number, y: number) => number {
  if (!isGlobe) return (x, y) => Math.sqrt((x - fromX) ** 2 + (y - fromY) ** 2);
  const cosine = Math.cos(fromY * RADIANS);
  return (x, y) => {
    const north = Math.sin(((y - fromY) * RADIANS) / 2);
    const east = Math.sin(((x - fromX) * RADIANS) / 2);
    const share = north * north + cosine * Math.cos(y * RADIANS) * east * east;
    return (2 * Math.asin(Math.sqrt(Math.min(share, 1)))) / RADIANS;
  };
}

/** All that is within `distance` of a box, as a box. */
export function widened(world: World, box: Box, distance: number): Box {
  const { bounds } = world;
  const minY = Math.max(box.minY - distance, bounds.minY);
  const maxY = Math.min(box.maxY + distance, bounds.maxY);
  if (!world.isGlobe) {
    return boxOf(Math.max(box.minX - distance, bounds.minX), Math.min(box.maxX + distance, bounds.maxX), minY, maxY);
  }
  const latitude = Math.max(-box.minY, box.maxY);
  const reach = Math.asin(Math.min(Math.sin(distance * RADIANS) / Math.cos(latitude * RADIANS), 1)) / RADIANS;
  if (latitude + distance > 90 || widthOf(box) + 2 * reach >= 360) return boxOf(-180, 180, minY, maxY);
  return boxOf(wrapLongitude(box.minX - reach), wrapLongitude(box.maxX + reach), minY, maxY);
}

/** A box as one or two that do not cross the date line. */
export function splitAtDateLine(box: Box): Box[] {
  return box.minX <= box.maxX
    ? [box]
    : [
        { ...box, maxX: 180 },
        { ...box, minX: -180 },
      ];
}

function enclose(world: World, boxes: readonly Box[]): Box {
  const sorted = boxes.flatMap(splitAtDateLine).sort((a, b) => a.minX - b.minX);
  let { minX, maxX, minY, maxY } = sorted[0];
  // On the globe, the box is whatever the widest gap between longitudes leaves.
  let gap = { from: 0, to: 0 };
  for (const box of sorted) {
    if (box.minX - maxX > gap.to - gap.from) gap = { from: maxX, to: box.minX };
    maxX = Math.max(maxX, box.maxX);
    minY = Math.min(minY, box.minY);
    maxY = Math.max(maxY, box.maxY);
  }
  if (world.isGlobe && gap.to - gap.from > 360 - (maxX - minX)) [minX, maxX] = [gap.to, gap.from];
  return boxOf(minX, maxX, minY, maxY);
}

export function boundsOf(world: World, shape: Shape): Box {
  switch (shape.kind) {
    case 'box':
      return shape;
    case 'point':
      return boxOf(shape.x, shape.x, shape.y, shape.y);
    case 'circle':
      return widened(world, boxOf(shape.x, shape.x, shape.y, shape.y), shape.radius);
    case 'collection':
      return enclose(
        world,
        shape.members.map((member) => boundsOf(world, member)),
      );
    default: {
      let [minX, maxX, minY, maxY] = [Infinity, -Infinity, Infinity, -Infinity];
      for (const [x, y] of shape.runs[0]) {
        [minX, maxX] = [Math.min(minX, x), Math.max(maxX, x)];
        [minY, maxY] = [Math.min(minY, y), Math.max(maxY, y)];
      }
      if (!world.isGlobe) return boxOf(minX, maxX, minY, maxY);
      return maxX - minX >= 360
        ? boxOf(-180, 180, minY, maxY)
        : boxOf(wrapLongitude(minX), wrapLongitude(maxX), minY, maxY);
    }
  }
}

export function centerOf(world: World, shape: Shape): Point {
  if (shape.kind === 'point' || shape.kind === 'circle') return pointAt(shape.x, shape.y);
  const box = boundsOf(world, shape);
  const x = box.minX + widthOf(box) / 2;
  return pointAt(world.isGlobe ? wrapLongitude(x) : x, box.minY + heightOf(box) / 2);
}

/** In square degrees on the globe. */
export function areaOf({ isGlobe }: Pick<World, 'isGlobe'>, box: Box): number {
  const height = isGlobe ? (Math.sin(box.maxY * RADIANS) - Math.sin(box.minY * RADIANS)) / RADIANS : heightOf(box);
  return widthOf(box) * height;
}

/** How much two boxes overlap, from 0 to 1: the share of the query's area and that of the target's, weighted. */
export function overlapRatio(query: Box, target: Box, queryWeight: number, shortestSide: number): number {
  const height = Math.min(query.maxY, target.maxY) - Math.max(query.minY, target.minY);
  const widths = splitAtDateLine(query)
    .flatMap((a) => splitAtDateLine(target).map((b) => Math.min(a.maxX, b.maxX) - Math.max(a.minX, b.minX)))
    .filter((width) => width >= 0);
  if (height < 0 || widths.length === 0) return 0;
  const width = widths.reduce((sum, one) => sum + one);
  const area = (x: number, y: number): number => Math.max(x, shortestSide) * Math.max(y, shortestSide);
  const shareOf = (box: Box): number => {
    const [x, y] = [widthOf(box), heightOf(box)];
    if (area(x, y) > 0) return area(width, height) / area(x, y);
    return y > 0 ? height / y : x > 0 ? width / x : 1;
  };
  return shareOf(query) * queryWeight + shareOf(target) * (1 - queryWeight);
}
