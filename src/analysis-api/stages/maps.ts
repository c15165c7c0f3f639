// Places the rows of a matrix on a plane.
import { layOut } from '../../mining/graphs/large-vis.ts';
import { fail } from '../log.ts';
import { integer, NOT_NEGATIVE, number, POSITIVE, threads } from '../request/properties.ts';
import { define, idsOf, link, required, type TypesOf } from './model.ts';
import { heaviestFirst, sum } from './weights.ts';
import { graphOf } from './clusters.ts';

export const EMBEDDINGS_2D: TypesOf<'embedding2d'> = {
  lv: define(
    {
      matrix: link('matrix'),
      maxIterations: integer(1000, POSITIVE),
      negativeEdgeCount: integer(5),
      negativeEdgeWeight: number(3, NOT_NEGATIVE),
      randomSeed: number(0),
      threads,
    },
    (settings, { task }) => layOut(graphOf(settings.matrix), settings, task.advance),
  ),
  lvOverlay: define({ matrix: link('matrix'), embedding2d: link('embedding2d') }, ({ matrix, embedding2d }) => {
    if (matrix.columns !== embedding2d.length)
      fail('E060', `The matrix has ${matrix.columns} columns, but the map has ${embedding2d.length} points.`);
    // Of a row's neighbours, the one nearest to the rest: their mean could lie in the gap between two groups.
    return matrix.rows.map(({ indices }) => {
      const points = indices.flatMap((index) => embedding2d[index] ?? []);
      const weighed = points.map((point) => ({
        point,
        weight: -sum(points.map(({ x, y }) => Math.hypot(x - point.x, y - point.y))),
      }));
      return heaviestFirst(weighed).at(0)?.point;
    });
  }),
  transferred: define(
    { embedding2d: link('embedding2d'), from: required('documents'), to: required('documents') },
    ({ embedding2d, from, to }) => {
      const points = new Map(idsOf(from).map((id, index) => [id, embedding2d[index]]));
      return idsOf(to).map((id) => points.get(id));
    },
  ),
};
