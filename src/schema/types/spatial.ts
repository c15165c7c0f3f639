// Places and shapes. Each value is kept as its text, and indexed as exact geometry in the column of bytes.
import { badRequest } from '../../base/errors.ts';
import type { Params } from '../../base/params.ts';
import { formatDouble, textOf } from '../../base/value-text.ts';
import { decodeGeohash, encodeGeohash, Grid } from '../../geometry/grid.ts';
import { readPoint, readShape } from '../../geometry/read-shape.ts';
import { encodeShape } from '../../geometry/shape-bytes.ts';
import { ShapeMaker } from '../../geometry/shape-maker.ts';
import {
  boundsOf,
  boxOf,
  GLOBE,
  KILOMETERS_PER_DEGREE,
  type Point,
  pointAt,
  type Shape,
  type World,
} from '../../geometry/shapes.ts';
import type { ClassCodec, FieldClass, TypeContext } from '../field-class.ts';
import type { FieldType, SchemaField } from '../model.ts';
import { coordinateField, coordinatePatterns, POINT } from './point.ts';
import { STORED_TEXT_CODEC } from './strings.ts';

/** How many of each unit make a degree. */
export const DISTANCE_UNITS: ReadonlyMap<string, number> = new Map([
  ['degrees', 1],
  ['kilometers', KILOMETERS_PER_DEGREE],
  ['miles', KILOMETERS_PER_DEGREE * 0.621371192],
]);

export interface SpatialCodec extends ClassCodec {
  readonly kind: 'spatial';
  /** What the class holds. `pair` and `geohash` are the points of Solr 4. */
  readonly form: 'point' | 'pair' | 'geohash' | 'shape' | 'box';
  readonly maker: ShapeMaker;
  readonly unitsPerDegree: number;
  /** The cells of a prefix tree, and the share of a shape's size by which Solr lets them blur it. */
  readonly tree?: { readonly grid: Grid; readonly errorShare: number; readonly isExact: boolean };
}

export type SpatialField = SchemaField & { readonly type: FieldType & SpatialCodec };

export const isSpatial = (field: SchemaField): field is SpatialField => field.type.kind === 'spatial';

const BOX_SIDES = ['minX', 'maxX', 'minY', 'maxY'] as const;
const PLANE: World = {
  isGlobe: false,
  bounds: boxOf(-Number.MAX_VALUE, Number.MAX_VALUE, -Number.MAX_VALUE, Number.MAX_VALUE),
};

function worldOf(args: Params): World {
  if (args.bool('geo', true)) return GLOBE;
  const bounds = args.get('worldBounds');
  return bounds ? { isGlobe: false, bounds: boundsOf(PLANE, readShape(bounds, new ShapeMaker(PLANE))) } : PLANE;
}

/** `indexed` gives the shape to index for the one that was given, or refuses it. */
function spatialCodec(args: Params, form: SpatialCodec['form'], indexed: (shape: Shape) => Shape): SpatialCodec {
  const world = worldOf(args);
  const maker = new ShapeMaker(world, args.bool('normWrapLongitude', false));
  const units = args.get('distanceUnits') ?? args.get('units', world.isGlobe ? 'kilometers' : 'degrees');
  const unitsPerDegree = DISTANCE_UNITS.get(units);
  if (!unitsPerDegree) throw badRequest(`distanceUnits must be degrees, kilometers or miles, but is "${units}".`);
  return {
    ...STORED_TEXT_CODEC,
    kind: 'spatial',
    form,
    maker,
    unitsPerDegree,
    parse(input) {
      const text = textOf(input);
      indexed(readShape(text, maker));
      return text;
    },
    index: (field, value, sink) => sink.bytes(field.name, encodeShape(world, indexed(readShape(textOf(value), maker)))),
  };
}

function onlyPoint(shape: Shape): Point {
  if (shape.kind === 'point') return shape;
  throw badRequest('The field holds only points. Use SpatialRecursivePrefixTreeFieldType for other shapes.');
}

/** Lucene keeps each coordinate of a point in 32 bits, which shows in short distances. */
export function quantized({ x, y }: Point): Point {
  const snap = (value: number, step: number): number => Math.min(Math.floor(value / step), 2 ** 31 - 1) * step;
  return pointAt(snap(x, 360 / 2 ** 32), snap(y, 180 / 2 ** 32));
}

function pairCodec(context: TypeContext): SpatialCodec {
  const codec = spatialCodec(context.args, 'pair', onlyPoint);
  return {
    ...codec,
    impliedFields: () => coordinatePatterns(context),
    parts(field, value) {
      const { x, y } = onlyPoint(readShape(textOf(value), codec.maker));
      return numericParts([coordinateField(context, field, 0), coordinateField(context, field, 1)], [y, x]);
    },
  };
}

function numericParts(
  fields: readonly (SchemaField | undefined)[],
  values: readonly number[],
): [SchemaField, string][] {
  return fields.flatMap((field, i) => (field?.type.column === 'numbers' ? [[field, String(values[i])]] : []));
}

/** A shape counts as its bounds, whose sides are also fields of their own, such as `NAME__minX`. */
function boxCodec({ args, schema }: TypeContext): SpatialCodec {
  const world = worldOf(args);
  const codec = spatialCodec(args, 'box', (shape) => boundsOf(world, shape));
  const stored = args.bool('storeSubFields', false);
  return {
    ...codec,
    impliedFields({ name }) {
      const numberType = args.get('numberType', '');
      const sides = BOX_SIDES.map((side) => ({ name: `${name}__${side}`, type: numberType, stored: String(stored) }));
      const booleanType = args.get('booleanType', 'boolean');
      // Solr only indexes this one, so it can return it only by turning its terms around.
      const isHidden = stored || !schema.types.get(booleanType)?.properties.uninvertible;
      const crossing = {
        name: `${name}__xdl`,
        type: booleanType,
        stored: 'false',
        ...(isHidden && { useDocValuesAsStored: 'false' }),
      };
      return [...sides, crossing].filter(({ type }) => schema.types.has(type) && !name.endsWith('*'));
    },
    parts({ name }, value) {
      const box = boundsOf(world, readShape(textOf(value), codec.maker));
      const parts = numericParts(
        BOX_SIDES.map((side) => schema.find(`${name}__${side}`)),
        BOX_SIDES.map((side) => box[side]),
      );
      const crossing = schema.find(`${name}__xdl`);
      return crossing?.type.kind === 'boolean' ? [...parts, [crossing, String(box.minX > box.maxX)]] : parts;
    },
  };
}

function geohashCodec({ args }: TypeContext): SpatialCodec {
  const snapped = ({ x, y }: Point): Point => decodeGeohash(encodeGeohash(x, y)) ?? pointAt(x, y);
  const codec = spatialCodec(args, 'geohash', (shape) => snapped(onlyPoint(shape)));
  return {
    ...codec,
    display(value) {
      const { x, y } = snapped(readPoint(textOf(value), codec.maker));
      return `${formatDouble(y)},${formatDouble(x)}`;
    },
  };
}

function treeCodec({ args, notice }: TypeContext, isExact: boolean): SpatialCodec {
  const codec = spatialCodec(args, 'shape', (shape) => shape);
  const { world } = codec.maker;
  const treeName = args.get('prefixTree', world.isGlobe ? 'geohash' : 'quad');
  if (!/^(geohash|quad|packedQuad)$/i.test(treeName)) {
    notice({ kind: 'ignored', message: `The prefixTree "${treeName}" is not supported, so heatmaps use quad cells.` });
  }
  const kind = treeName.toLowerCase() === 'geohash' ? 'geohash' : 'quad';
  const metre = world.isGlobe ? codec.unitsPerDegree / KILOMETERS_PER_DEGREE / 1000 : 0;
  const finest = args.float('maxDistErr', metre) / codec.unitsPerDegree;
  const grid = new Grid(kind, world, args.int('maxLevels') ?? new Grid(kind, world).levelFor(finest));
  return { ...codec, tree: { grid, errorShare: args.float('distErrPct', isExact ? 0.15 : 0.025), isExact } };
}

export const SPATIAL_CLASSES: Readonly<Record<string, FieldClass>> = {
  PointType: POINT,
  LatLonType: { create: pairCodec },
  GeoHashField: { create: geohashCodec },
  LatLonPointSpatialField: {
    defaults: (version) => ({ docValues: version >= 1.7 }),
    create: ({ args }) => spatialCodec(args, 'point', (shape) => quantized(onlyPoint(shape))),
  },
  SpatialRecursivePrefixTreeFieldType: {
    defaults: () => ({ omitNorms: true, omitPositions: true }),
    create: (context) => treeCodec(context, false),
  },
  RptWithGeometrySpatialField: { create: (context) => treeCodec(context, true) },
  BBoxField: { create: boxCodec },
};
