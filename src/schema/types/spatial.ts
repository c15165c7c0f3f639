import type { FieldClass } from '../field-class.ts';
import { STORED_TEXT_CODEC } from './strings.ts';

const storedOnly = (kind: 'point' | 'spatial'): FieldClass => ({ create: () => ({ ...STORED_TEXT_CODEC, kind }) });

/** These keep and return their values, but do not index them. */
export const SPATIAL_CLASSES: Readonly<Record<string, FieldClass>> = {
  PointType: storedOnly('point'),
  LatLonType: storedOnly('spatial'),
  LatLonPointSpatialField: storedOnly('spatial'),
  GeoHashField: storedOnly('spatial'),
  SpatialRecursivePrefixTreeFieldType: storedOnly('spatial'),
  RptWithGeometrySpatialField: storedOnly('spatial'),
  BBoxField: storedOnly('spatial'),
};
