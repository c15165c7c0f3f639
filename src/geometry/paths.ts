// Lines and polygons, whose edges are straight in x and y.
import { type Circle, distanceFrom, type Path, type Position, RADIANS, type World } from './shapes.ts';

/** Edges are followed until their pieces are this share of a circle's radius. */
const CIRCLE_TOLERANCE = 1e-4;
const ROUNDING = 1e-12;

function someEdge({ runs }: Path, test: (from: Position, to: Position) => boolean): boolean {
  for (const run of runs) for (let i = 1; i < run.length; i++) if (test(run[i - 1], run[i])) return true;
  return false;
}

/** Positive when the place is left of the edge, and 0 when it is in line with it. */
function side(from: Position, to: Position, x: number, y: number): number {
  const left = (to[0] - from[0]) * (y - from[1]);
  const right = (to[1] - from[1]) * (x - from[0]);
  return Math.abs(left - right) <= ROUNDING * Math.abs(left) ? 0 : left - right;
}

const isBetween = (a: number, value: number, b: number): boolean => (a - value) * (b - value) <= 0;

export function locate(path: Path, x: number, y: number): 'inside' | 'edge' | 'outside' {
  let isInside = false;
  for (const run of path.runs) {
    for (let i = 1; i < run.length; i++) {
      const from = run[i - 1];
      const to = run[i];
      if (!isBetween(from[1], y, to[1])) continue;
      const turn = side(from, to, x, y);
      if (turn === 0 && isBetween(from[0], x, to[0])) return 'edge';
      if (from[1] > y !== to[1] > y && turn > 0 === to[1] > from[1]) isInside = !isInside;
    }
  }
  return isInside && path.kind === 'polygon' ? 'inside' : 'outside';
}

/** How far along the first edge the second meets it, from 0 to 1. Parallel edges do not meet. */
function meeting(a: Position, b: Position, c: Position, d: Position): number | undefined {
  const start = side(c, d, a[0], a[1]);
  const end = side(c, d, b[0], b[1]);
  if (start === end || start * end > 0 || side(a, b, c[0], c[1]) * side(a, b, d[0], d[1]) > 0) return undefined;
  return start / (start - end);
}

const touches = (path: Path, [x, y]: Position): boolean => locate(path, x, y) !== 'outside';

export function pathsIntersect(a: Path, b: Path): boolean {
  if (a.runs[0].some((corner) => touches(b, corner)) || b.runs[0].some((corner) => touches(a, corner))) return true;
  return someEdge(a, (p, q) => someEdge(b, (r, s) => meeting(p, q, r, s) !== undefined));
}

/** Whether some stretch of the path's edges lies in that place of the other. */
function runsThrough(path: Path, other: Path, place: 'inside' | 'outside'): boolean {
  return someEdge(path, (from, to) => {
    const cuts = [0, 1];
    someEdge(other, (a, b) => {
      const cut = meeting(from, to, a, b);
      if (cut !== undefined) cuts.push(cut);
      return false;
    });
    return cuts
      .sort((a, b) => a - b)
      .some((cut, i) => {
        if (i === 0 || cut - cuts[i - 1] < ROUNDING) return false;
        const middle = (cuts[i - 1] + cut) / 2;
        return locate(other, from[0] + (to[0] - from[0]) * middle, from[1] + (to[1] - from[1]) * middle) === place;
      });
  });
}

/** A place between the first two edges that a level line through the polygon's middle crosses. */
function placeInside(polygon: Path): Position {
  const y = polygon.runs[0].reduce((sum, corner) => sum + corner[1], 0) / polygon.runs[0].length;
  const crossings: number[] = [];
  someEdge(polygon, (from, to) => {
    if (from[1] > y !== to[1] > y) crossings.push(from[0] + ((y - from[1]) / (to[1] - from[1])) * (to[0] - from[0]));
    return false;
  });
  crossings.sort((a, b) => a - b);
  return crossings.length > 1 ? [(crossings[0] + crossings[1]) / 2, y] : polygon.runs[0][0];
}

export function pathCovers(outer: Path, inner: Path): boolean {
  if (runsThrough(inner, outer, 'outside')) return false;
  // Edges alone cannot tell a polygon from a hole that it fills exactly.
  return inner.kind === 'line' || (touches(outer, placeInside(inner)) && !runsThrough(outer, inner, 'inside'));
}

/** Whether some edge gets into the circle, or out of it. A piece of an edge is halved while that is in doubt. */
export function edgeReaches(world: World, path: Path, circle: Circle, place: 'inside' | 'outside'): boolean {
  const distance = distanceFrom(world, circle.x, circle.y);
  const sign = place === 'inside' ? 1 : -1;
  const shortest = Math.max(circle.radius * CIRCLE_TOLERANCE, 1e-9);
  const shortfall = (x: number, y: number): number => sign * (distance(x, y) - circle.radius);
  const reaches = (x: number, y: number, halfX: number, halfY: number): boolean => {
    const missing = shortfall(x, y);
    if (missing < 0) return true;
    const squeeze = world.isGlobe ? Math.cos(Math.max(Math.abs(y) - Math.abs(halfY), 0) * RADIANS) : 1;
    const halfLength = Math.hypot(halfX * squeeze, halfY);
    if (!(missing <= halfLength) || halfLength < shortest) return false;
    const [stepX, stepY] = [halfX / 2, halfY / 2];
    return reaches(x - stepX, y - stepY, stepX, stepY) || reaches(x + stepX, y + stepY, stepX, stepY);
  };
  return someEdge(
    path,
    ([x, y], [toX, toY]) =>
      shortfall(x, y) < 0 ||
      shortfall(toX, toY) < 0 ||
      reaches((x + toX) / 2, (y + toY) / 2, (toX - x) / 2, (toY - y) / 2),
  );
}

/** A rectangle around each edge, which reaches `distance` beyond it on every side. */
export function sleevesOf({ runs }: Path, distance: number): Path[] {
  return runs.flatMap((run) =>
    run.slice(1).map(([toX, toY], i): Path => {
      const [x, y] = run[i];
      const angle = Math.atan2(toY - y, toX - x);
      const [dx, dy] = [Math.cos(angle) * distance, Math.sin(angle) * distance];
      const first: Position = [x - dx - dy, y - dy + dx];
      const others: Position[] = [
        [toX + dx - dy, toY + dy + dx],
        [toX + dx + dy, toY + dy - dx],
        [x - dx + dy, y - dy - dx],
      ];
      return { kind: 'polygon', runs: [[first, ...others, first]] };
    }),
  );
}
