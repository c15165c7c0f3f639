// `{!geofilt}` and `{!bbox}`: what is within `d` of `pt`.
import { badRequest, withPlace } from '../../base/errors.ts';
import { readPoint } from '../../geometry/read-shape.ts';
import { boundsOf } from '../../geometry/shapes.ts';
import type { Query } from '../../search/query.ts';
import type { ParserRequest } from '../model.ts';
import { pointRangeQuery } from './point-queries.ts';
import { shapeQuery, spatialField } from './shape-queries.ts';

function parseDistanceFilter({ localParams, params, context }: ParserRequest, isBox: boolean): Query {
  const field = context.schema.field(localParams.get('f') ?? params.required('sfield'));
  const center = params.required('pt');
  const distance = params.float('d');
  if (distance === undefined || !(distance >= 0)) throw badRequest('Parameter d must be a distance of at least 0.');
  if (field.type.kind === 'point') {
    // As in Solr, the distance is that to the corners of a square.
    const reach = center.includes(',') ? distance * Math.SQRT1_2 : distance;
    const [lower, upper] = [-reach, reach].map((shift) =>
      center
        .split(',')
        .map((part) => parseFloat(part) + shift)
        .join(),
    );
    if (lower.includes('NaN'))
      throw badRequest(`Parameter pt must be numbers with commas between them, but is "${center}".`);
    return pointRangeQuery(field, { lower, upper, includesLower: true, includesUpper: true }, context);
  }
  const spatial = spatialField(field);
  const { maker, unitsPerDegree } = spatial.type;
  const radius = params.float('sphere_radius');
  if (radius !== undefined && !(radius > 0)) throw badRequest('Parameter sphere_radius must be above 0.');
  const circle = maker.buffer(
    withPlace('Parameter pt', () => readPoint(center, maker)),
    distance / (radius === undefined ? unitsPerDegree : (radius * Math.PI) / 180),
  );
  return shapeQuery(spatial, 'Intersects', isBox ? boundsOf(maker.world, circle) : circle, params);
}

export const parseGeofilt = (request: ParserRequest): Query => parseDistanceFilter(request, false);
export const parseBbox = (request: ParserRequest): Query => parseDistanceFilter(request, true);
