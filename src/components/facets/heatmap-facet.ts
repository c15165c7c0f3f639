// Counts documents on a grid, for `facet.heatmap` and for JSON facets.
import { crc32, deflateSync } from 'node:zlib';
import { badRequest, withPlace } from '../../base/errors.ts';
import type { Params } from '../../base/params.ts';
import { Double, type Value } from '../../base/values.ts';
import type { Grid } from '../../geometry/grid.ts';
import { readPoint, readShape } from '../../geometry/read-shape.ts';
import type { ShapeMaker } from '../../geometry/shape-maker.ts';
import type { Shape } from '../../geometry/shapes.ts';
import { spatialField } from '../../query/spatial/shape-queries.ts';
import { Heatmap } from '../../search/spatial/heatmap.ts';
import type { Counting } from './counting.ts';
import type { Docs } from './docs.ts';

const DEFAULT_ERROR_SHARE = 0.15;
const DEFAULT_MOST_CELLS = 100_000;
const MOST_CELLS = 10_000_000;
const PNG_SIGNATURE = '89504e470d0a1a0a';

export const HEATMAP_OPTIONS: readonly string[] = ['geom', 'gridLevel', 'distErr', 'distErrPct', 'maxCells', 'format'];

function rowsOf(counts: Int32Array, { columns, rows }: Heatmap): Value {
  return Array.from({ length: rows }, (_, row) => {
    const cells = counts.subarray(row * columns, (row + 1) * columns);
    return cells.some(Boolean) ? [...cells] : null;
  });
}

function pngChunk(name: string, data: Buffer): Buffer {
  const chunk = Buffer.concat([Buffer.alloc(4), Buffer.from(name), data, Buffer.alloc(4)]);
  chunk.writeUInt32BE(data.length);
  chunk.writeUInt32BE(crc32(chunk.subarray(4, -4)), chunk.length - 4);
  return chunk;
}

/** Each count is a pixel: its low three bytes are the colour, and its high byte, inverted, is the alpha. */
function pngOf(counts: Int32Array, { columns, rows }: Heatmap): Value {
  const header = Buffer.from([0, 0, 0, 0, 0, 0, 0, 0, 8, 6, 0, 0, 0]);
  header.writeUInt32BE(columns);
  header.writeUInt32BE(rows, 4);
  // Each row starts with a byte for its filter, which is none.
  const pixels = Buffer.alloc(counts.length * 4 + rows);
  counts.forEach((count, i) =>
    pixels.writeInt32BE((count << 8) | (~count >>> 24), i * 4 + Math.floor(i / columns) + 1),
  );
  const chunks = [pngChunk('IHDR', header), pngChunk('IDAT', deflateSync(pixels)), pngChunk('IEND', Buffer.alloc(0))];
  return Buffer.concat([Buffer.from(PNG_SIGNATURE, 'hex'), ...chunks]);
}

const FORMATS: ReadonlyMap<string, (counts: Int32Array, map: Heatmap) => Value> = new Map([
  ['ints2D', rowsOf],
  ['png', pngOf],
]);

/** A shape, or a range such as `["-180 -90" TO "180 90"]`. */
function readRegion(text: string, maker: ShapeMaker): Shape {
  const corners = text.startsWith('[') && text.endsWith(']') ? text.slice(1, -1).replaceAll('"', '').split(' TO ') : [];
  if (corners.length !== 2) return readShape(text, maker);
  const [from, to] = corners.map((corner) => readPoint(corner, maker));
  return maker.box(from.x, to.x, from.y, to.y);
}

function levelOf(grid: Grid, region: Shape, unitsPerDegree: number, params: Params, prefix: string): number {
  const level = params.int(`${prefix}gridLevel`);
  if (level !== undefined) {
    if (level >= 1 && level <= grid.maxLevel) return level;
    throw badRequest(`${prefix}gridLevel must be from 1 to ${grid.maxLevel}, but is ${level}.`);
  }
  const error = params.float(`${prefix}distErr`);
  const share = params.float(`${prefix}distErrPct`, DEFAULT_ERROR_SHARE);
  if (!((error ?? share) > 0) || share > 0.5)
    throw badRequest(`${prefix}distErr must be above 0, and distErrPct above 0 and at most 0.5.`);
  return error === undefined ? grid.levelForShare(region, share) : grid.levelFor(error / unitsPerDegree);
}

/** `prefix` comes before the name of each option in `params`. */
export function heatmapFacet(
  { searcher, schema }: Counting,
  name: string,
  params: Params,
  prefix: string,
): (docs: Docs) => Value {
  const field = spatialField(schema.field(name));
  const { tree, maker, unitsPerDegree } = field.type;
  if (!tree) throw badRequest(`A heatmap needs a SpatialRecursivePrefixTreeFieldType, which the field ${name} is not.`);
  const geometry = params.get(`${prefix}geom`);
  const region =
    geometry === undefined ? maker.world.bounds : withPlace(`${prefix}geom`, () => readRegion(geometry, maker));
  const gridLevel = levelOf(tree.grid, region, unitsPerDegree, params, prefix);
  const format = params.get(`${prefix}format`, 'ints2D');
  const write = FORMATS.get(format);
  if (!write) throw badRequest(`${prefix}format must be ints2D or png, but is "${format}".`);
  const map = new Heatmap(field, tree.grid.level(gridLevel), region);
  const { columns, rows, bounds } = map;
  const mostCells = Math.min(params.int(`${prefix}maxCells`, DEFAULT_MOST_CELLS), MOST_CELLS);
  if (!(columns * rows <= mostCells)) {
    throw badRequest(
      `Too many cells (${columns} x ${rows}) for level ${gridLevel}; the limit is ${mostCells}. Choose a lower level or a smaller region.`,
    );
  }
  const [minX, maxX, minY, maxY] = [bounds.minX, bounds.maxX, bounds.minY, bounds.maxY].map((side) => new Double(side));
  return (docs) => {
    const counts = map.count(searcher, docs);
    const shown = counts.some(Boolean) ? write(counts, map) : null;
    return new Map(Object.entries({ gridLevel, columns, rows, minX, maxX, minY, maxY, [`counts_${format}`]: shown }));
  };
}
