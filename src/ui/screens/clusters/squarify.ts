// Squarified treemaps (Bruls, Huizing and van Wijk, 2000).
import { sum } from '../../format.ts';

interface Box {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

/** The least square shape in a row of these areas along a side. */
function worstRatio(areas: readonly number[], side: number): number {
  const thickness = sum(areas) / side;
  return Math.max(...areas.map((area) => Math.max(area / thickness ** 2, thickness ** 2 / area)));
}

/** Divides a box in proportion to positive `weights`. The shapes are best when the largest come first. */
export function squarify(weights: readonly number[], { x, y, width, height }: Box): Box[] {
  if (weights.length === 0) return [];
  const scale = (width * height) / sum(weights);
  const areas = weights.map((weight) => weight * scale);
  const side = Math.min(width, height);
  let count = 1;
  while (count < areas.length && worstRatio(areas.slice(0, count + 1), side) <= worstRatio(areas.slice(0, count), side))
    count++;
  const row = areas.slice(0, count);
  const thickness = sum(row) / side;
  const isWide = width >= height;
  const boxes = row.map((area, i) => {
    const [offset, length] = [sum(row.slice(0, i)) / thickness, area / thickness];
    return isWide
      ? { x, y: y + offset, width: thickness, height: length }
      : { x: x + offset, y, width: length, height: thickness };
  });
  const rest = isWide
    ? { x: x + thickness, y, width: width - thickness, height }
    : { x, y: y + thickness, width, height: height - thickness };
  return [...boxes, ...squarify(weights.slice(count), rest)];
}
