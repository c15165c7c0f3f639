import { textOf } from '../../base/value-text.ts';
import type { DocumentList } from '../../base/values.ts';
import { writeGeoJson } from '../../geometry/geo-json.ts';
import { readShape } from '../../geometry/read-shape.ts';
import { spatialField } from '../../query/spatial/shape-queries.ts';
import type { FieldKind } from '../../schema/model.ts';
import type { DocumentScope } from './pseudo-field.ts';
import type { ReturnFields } from './return-fields.ts';

const KINDS_WITH_PARTS: readonly (FieldKind | undefined)[] = ['point', 'spatial', 'currency'];

/** Lets the writers of CSV and GeoJSON, which know no schema, ask about a list's fields. */
export function withFieldFacts(
  list: DocumentList,
  fields: ReturnFields,
  { searcher, context }: DocumentScope,
): DocumentList {
  const { schema } = context;
  list.columns = () => fields.columns(searcher);
  list.hasParts = (name) => KINDS_WITH_PARTS.includes(schema.find(name)?.type.kind);
  list.geometryOf = (name, value) => {
    // `[geo]` gives a geometry already.
    if (typeof value === 'object') return value;
    const { maker } = spatialField(schema.field(name)).type;
    return writeGeoJson(readShape(textOf(value), maker), maker.world.isGlobe);
  };
  return list;
}
