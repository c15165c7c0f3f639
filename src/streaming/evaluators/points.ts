// Rows of a matrix as points: their clusters, and in the plane their hull. Each result is a tuple, which getters read.
import { textOf } from '../../base/value-text.ts';
import type { Value } from '../../base/values.ts';
import { dig, tupleOf } from '../tuples.ts';
import { type Arguments, doubles, type EvaluatorFunction, type EvaluatorTable, figures } from './arguments.ts';
import { labelled, labelsOf } from './labels.ts';
import { differences, dot, highest, lowest, mean, sum, transposed } from './samples.ts';

type Point = number[];

const MOST_ROUNDS = 1000;
const STEPS_FOR_A_DISTANCE = 10;

function squaredDistance(a: Point, b: Point): number {
  const gap = differences(a, b);
  return dot(gap, gap);
}

/** Lloyd's rounds, from centres that lie far apart. So the same points always give the same clusters. */
function kmeans(args: Arguments): Value {
  const [points, count] = [args.matrix(0), args.size(1)];
  if (count < 1 || count > points.length) throw args.error(`needs from 1 to ${points.length} clusters.`);
  if (!points.every((point) => Number.isFinite(dot(point, point)))) throw args.error('needs finite numbers.');
  const mostRounds = args.options.int('maxIterations', MOST_ROUNDS);
  let steps = 0;
  let centres = [points[0]];
  const distances = (): number[][] => {
    args.checkWork((steps += points.length * centres.length * (points[0].length + STEPS_FOR_A_DISTANCE)));
    return points.map((point) => centres.map((centre) => squaredDistance(point, centre)));
  };
  while (centres.length < count) {
    const gaps = distances().map(lowest);
    centres.push(points[gaps.indexOf(highest(gaps))]);
  }
  let members: number[][] = [];
  for (let round = 0, hasMoved = true; hasMoved; round++) {
    members = centres.map(() => []);
    for (const [i, row] of distances().entries()) members[row.indexOf(lowest(row))].push(i);
    const moved = members.map((some, k) =>
      some.length > 0 ? transposed(some.map((i) => points[i])).map(mean) : centres[k],
    );
    hasMoved = round + 1 < mostRounds && moved.some((centre, k) => squaredDistance(centre, centres[k]) > 0);
    centres = moved;
  }
  const { rows, columns } = labelsOf(args.list(0));
  const clusters = members.map((some) =>
    labelled(
      some.map((i) => doubles(points[i])),
      { rows: rows && some.map((i) => rows[i] ?? null), columns },
    ),
  );
  return tupleOf({ k: count, centroids: labelled(centres.map(doubles), { columns }), clusters });
}

/** Above 0 if the way from `a` over `b` to `c` turns left. */
const turn = (a: Point, b: Point, c: Point): number => (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);

/** One half of Andrew's monotone chain, without its last point. */
function halfHull(sorted: readonly Point[]): Point[] {
  const chain: Point[] = [];
  for (const point of sorted) {
    while (chain.length >= 2 && turn(chain[chain.length - 2], chain[chain.length - 1], point) <= 0) chain.pop();
    chain.push(point);
  }
  return chain.slice(0, -1);
}

function convexHull(args: Arguments): Value {
  const points = args.matrix(0).sort((a, b) => a[0] - b[0] || a[1] - b[1]);
  const vertices = points.at(0)?.length === 2 ? [...halfHull(points), ...halfHull(points.toReversed())] : [];
  if (vertices.length < 3) throw args.error('needs rows of x and y that do not all lie on one line.');
  const [first] = vertices;
  const edges = vertices.map((from, i) => [from, vertices[(i + 1) % vertices.length]]);
  const areas = edges.map(([from, to]) => turn(first, from, to) / 2);
  const centre = first.map(
    (start, axis) =>
      dot(
        areas,
        edges.map(([from, to]) => (start + from[axis] + to[axis]) / 3),
      ) / sum(areas),
  );
  return figures({
    area: sum(areas),
    boundarySize: sum(edges.map(([from, to]) => Math.sqrt(squaredDistance(from, to)))),
  })
    .set('vertices', vertices.map(doubles))
    .set('baryCenter', doubles(centre));
}

/** A row for each tuple, from a field with `latitude,longitude`. */
function latlonVectors(args: Arguments): Value {
  const field = args.options.required('field');
  const tuples = args.list(0);
  const rows = tuples.map((tuple) =>
    doubles(
      textOf(dig(tuple, field))
        .split(',')
        .map((part) => args.toNumber(part.trim())),
    ),
  );
  return labelled(rows, { rows: tuples.map((tuple) => dig(tuple, 'id')), columns: ['lat', 'lon'] });
}

function partOf(args: Arguments, maker: string, name: string): Value {
  const part = dig(args.value(0), name);
  if (part === null) throw args.error(`needs the result of ${maker}().`);
  return part;
}

const getter =
  (maker: string, name: string): EvaluatorFunction =>
  (args) =>
    partOf(args, maker, name);

export const POINTS: EvaluatorTable = {
  kmeans,
  getCentroids: getter('kmeans', 'centroids'),
  getCluster(args) {
    const clusters = args.toList(partOf(args, 'kmeans', 'clusters'));
    if (args.size(1) >= clusters.length) throw args.error(`needs a cluster from 0 to ${clusters.length - 1}.`);
    return clusters[args.size(1)];
  },
  convexHull,
  getVertices: getter('convexHull', 'vertices'),
  getArea: getter('convexHull', 'area'),
  getBoundarySize: getter('convexHull', 'boundarySize'),
  getBaryCenter: getter('convexHull', 'baryCenter'),
  latlonVectors,
};
