// What spatial fields are in a function.
import { badRequest } from '../../base/errors.ts';
import type { SchemaField } from '../../schema/model.ts';
import { columnSource } from '../../search/functions/fields.ts';
import { point } from '../../search/functions/points.ts';
import type { ValueSource } from '../../search/functions/value-source.ts';
import { boundsSource, geohashSource } from '../../search/spatial/shape-sources.ts';
import { axesOf } from './point-queries.ts';
import { spatialField } from './shape-queries.ts';

export function pointSource(field: SchemaField): ValueSource {
  return point(axesOf(field).map((axis) => columnSource(axis)));
}

export function spatialSource(given: SchemaField): ValueSource {
  const field = spatialField(given);
  const { name, type } = field;
  const latitude = boundsSource(field, 'double', `latitude(${name})`, (box) => box.minY);
  const longitude = boundsSource(field, 'double', `longitude(${name})`, (box) => box.minX);
  if (type.form === 'pair') return point([latitude, longitude]);
  if (type.form === 'geohash') return geohashSource(latitude, longitude);
  throw badRequest(`Field ${name} is spatial, so it cannot be sorted by or used as a number. Use geodist().`);
}
