// The range of a function's values in a segment, worked out from the ranges of the columns that it reads.

/** No value lies outside these two. */
export type Bounds = readonly [lowest: number, highest: number];

function around(values: ArrayLike<number> & Iterable<number>): Bounds | undefined {
  const lowest = Math.min(...values);
  return Number.isNaN(lowest) ? undefined : [lowest, Math.max(...values)];
}

/** Of a sorted list of values and 0, which a missing value counts as. */
export function columnBounds(sorted: Float64Array): Bounds | undefined {
  return around([0, sorted[0], sorted[sorted.length - 1]]);
}

/** `compute` must only rise or only fall between the bounds. */
export function mappedBounds(bounds: Bounds | undefined, compute: (x: number) => number): Bounds | undefined {
  return bounds && around(bounds.map(compute));
}

/** `compute` must only rise or only fall with each argument while the other stays, so that its extremes are at corners. */
export function foldedBounds(
  all: readonly (Bounds | undefined)[],
  compute: (a: number, b: number) => number,
): Bounds | undefined {
  return all.reduce((a, b) => a && b && around(a.flatMap((x) => b.map((y) => compute(x, y)))));
}

export const excludesZero = (bounds: Bounds | undefined): boolean =>
  bounds !== undefined && (bounds[0] > 0 || bounds[1] < 0);
