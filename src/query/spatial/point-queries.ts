// Queries on a PointType: one range for each of its coordinates.
import { badRequest, withPlace } from '../../base/errors.ts';
import type { ColumnKey, SchemaField } from '../../schema/model.ts';
import { isPoint } from '../../schema/types/point.ts';
import { BooleanQuery } from '../../search/queries/boolean-query.ts';
import { ColumnRangeQuery, ExistsQuery } from '../../search/queries/column-queries.ts';
import type { Range } from '../../search/queries/multi-term-query.ts';
import type { Query } from '../../search/query.ts';
import type { FieldQueries, QueryContext } from '../model.ts';

export function axesOf(field: SchemaField): SchemaField[] {
  if (isPoint(field)) return field.type.axes(field);
  throw badRequest(`Field ${field.name} is not a PointType.`);
}

export function pointRangeQuery(field: SchemaField, range: Range<string>, { clock }: QueryContext): Query {
  return withPlace(`Field ${field.name}`, () => {
    const clauses = axesOf(field).map((axis, i) => {
      const keyOf = (end: string | undefined): ColumnKey | undefined =>
        end !== undefined && isPoint(field)
          ? axis.type.toKey(axis.type.parse(field.type.coordinates(end)[i], clock))
          : undefined;
      const query = new ColumnRangeQuery(axis, { ...range, lower: keyOf(range.lower), upper: keyOf(range.upper) });
      return { occur: 'must', query } as const;
    });
    return new BooleanQuery(clauses);
  });
}

export const POINT_QUERIES: FieldQueries = {
  value: (field, text, context) =>
    pointRangeQuery(field, { lower: text, upper: text, includesLower: true, includesUpper: true }, context),
  range: pointRangeQuery,
  exists: (field) => new ExistsQuery(axesOf(field)[0]),
};
