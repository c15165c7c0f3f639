import type { ColumnKey, FieldCodec } from '../../schema/model.ts';
import type { EnumCodec } from '../../schema/types/enums.ts';
import { ColumnRangeQuery } from '../../search/queries/column-queries.ts';
import { MatchNoneQuery } from '../../search/queries/fixed-queries.ts';
import { TermQuery } from '../../search/queries/term-query.ts';
import { ConstantScoreQuery } from '../../search/queries/wrapper-queries.ts';
import type { FieldQueries } from '../model.ts';

/** A name that is not in the enum finds nothing, so that a user's words can be tried on such a field among others. */
export const ENUM_QUERIES: FieldQueries = {
  value(field, text) {
    const codec = field.type as FieldCodec as EnumCodec;
    if (codec.positionOf(text) === undefined) return new MatchNoneQuery(`${field.name} has no value ${text}`);
    const query = new TermQuery(field, codec.toTerm(text));
    return field.indexed ? query : new ConstantScoreQuery(query);
  },
  range(field, { lower, upper, ...inclusion }) {
    const keyOf = (end: string | undefined): ColumnKey | undefined =>
      end === undefined ? undefined : field.type.toKey(end);
    return new ColumnRangeQuery(field, { lower: keyOf(lower), upper: keyOf(upper), ...inclusion });
  },
};
