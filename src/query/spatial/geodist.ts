import { withPlace } from '../../base/errors.ts';
import { numberOf } from '../../base/values.ts';
import { readPoint } from '../../geometry/read-shape.ts';
import { ShapeMaker } from '../../geometry/shape-maker.ts';
import { GLOBE, KILOMETERS_PER_DEGREE, RADIANS } from '../../geometry/shapes.ts';
import { isSpatial, type SpatialField } from '../../schema/types/spatial.ts';
import { doubleConstant } from '../../search/functions/constants.ts';
import { haversine } from '../../search/functions/points.ts';
import type { ValueSource } from '../../search/functions/value-source.ts';
import { distanceSource } from '../../search/spatial/shape-sources.ts';
import type { Arguments } from '../functions/arguments.ts';
import { fieldSource } from '../functions/field-source.ts';

const coordinatesOf = (source: ValueSource): readonly ValueSource[] => source.components ?? [source];

/** Takes the next argument if it names a spatial field. */
function takeField(args: Arguments): SpatialField | undefined {
  const { scanner, context, scope } = args;
  const start = scanner.offset;
  scanner.accept(',');
  const name = scanner.accept('$') ? scope.params.get(scanner.identifier() ?? '') : scanner.identifier();
  scanner.offset = start;
  const field = context.schema.find(name ?? '');
  if (!field || !isSpatial(field)) return undefined;
  args.text();
  return field;
}

/** `geodist(field, lat, lon)`, in any order. `pt` stands in for a missing point, and `sfield` for a missing field. */
export function geodist(args: Arguments): ValueSource {
  const { params } = args.scope;
  const coordinates: ValueSource[] = [];
  let field: SpatialField | undefined;
  while (args.hasMore) {
    const named = field ? undefined : takeField(args);
    if (named) field = named;
    else coordinates.push(...coordinatesOf(args.source()));
  }
  if (!field && (coordinates.length === 0 || (coordinates.length === 2 && !params.has('pt')))) {
    const named = args.context.schema.field(
      params.get('sfield') ?? args.fail('needs a field, or the parameter sfield.'),
    );
    if (isSpatial(named)) field = named;
    else coordinates.push(...coordinatesOf(fieldSource(named, args.context)));
  }
  const maker = field?.type.maker ?? new ShapeMaker(GLOBE);
  if (coordinates.length === (field ? 0 : 2)) {
    const text = params.get('pt') ?? args.fail('needs a point, or the parameter pt.');
    const { x, y } = withPlace('Parameter pt', () => readPoint(text, maker));
    coordinates.push(doubleConstant(y), doubleConstant(x));
  }
  if (coordinates.length !== (field ? 2 : 4))
    args.fail('needs two points, each a field or a latitude and a longitude.');
  if (!field) return haversine(KILOMETERS_PER_DEGREE / RADIANS, true, coordinates.slice(0, 2), coordinates.slice(2));
  const [y, x] = coordinates.map(
    ({ constant }) => numberOf(constant) ?? args.fail(`needs a constant point for the field ${field.name}.`),
  );
  return distanceSource(field, maker.point(x, y), field.type.unitsPerDegree);
}
