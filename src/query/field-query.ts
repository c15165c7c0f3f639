// Queries on one field, whatever its type.
import { badRequest, withPlace } from '../base/errors.ts';
import type { Params } from '../base/params.ts';
import type { FieldKind, FieldValue, SchemaField } from '../schema/model.ts';
import { BooleanQuery } from '../search/queries/boolean-query.ts';
import { ColumnRangeQuery, ColumnSetQuery, ExistsQuery } from '../search/queries/column-queries.ts';
import { MatchNoneQuery } from '../search/queries/fixed-queries.ts';
import { FuzzyQuery, MAX_EDITS } from '../search/queries/fuzzy-query.ts';
import { PrefixQuery, type Range, TermRangeQuery, TermSetQuery } from '../search/queries/multi-term-query.ts';
import { RegexpQuery } from '../search/queries/regexp-query.ts';
import { TermQuery } from '../search/queries/term-query.ts';
import { WildcardQuery } from '../search/queries/wildcard-query.ts';
import { ConstantScoreQuery } from '../search/queries/wrapper-queries.ts';
import type { Query } from '../search/query.ts';
import { CURRENCY_QUERIES } from './field-types/currency.ts';
import { DATE_RANGE_QUERIES } from './field-types/date-range.ts';
import { ENUM_QUERIES } from './field-types/enums.ts';
import { VECTOR_QUERIES } from './field-types/vector.ts';
import type { FieldQueries, QueryContext } from './model.ts';
import { POINT_QUERIES } from './spatial/point-queries.ts';
import { SHAPE_QUERIES } from './spatial/shape-queries.ts';
import { textQuery } from './text/text-query.ts';

const SPECIAL_KINDS: Partial<Record<FieldKind, FieldQueries>> = {
  currency: CURRENCY_QUERIES,
  dateRange: DATE_RANGE_QUERIES,
  enum: ENUM_QUERIES,
  point: POINT_QUERIES,
  spatial: SHAPE_QUERIES,
  vector: VECTOR_QUERIES,
  text: {
    value: (field, text, context) => textQuery(field, text, context, { isPhrase: true }) ?? new MatchNoneQuery(),
    range: (field, range) =>
      new TermRangeQuery(
        field,
        mapRange(range, (end) => field.type.multiTerm(end)),
      ),
  },
};

export function mapRange<T>(range: Range<string>, convert: (end: string) => T): Range<T> {
  const [lower, upper] = [range.lower, range.upper].map((end) => (end === undefined ? undefined : convert(end)));
  return { lower, upper, includesLower: range.includesLower, includesUpper: range.includesUpper };
}

/** A value as a query writes it, date math included. */
export function parseFieldValue(field: SchemaField, text: string, { clock }: QueryContext): FieldValue {
  return withPlace(`Field ${field.name}`, () => field.type.parse(text, clock));
}

/** The indexed term of a value, without analysis. */
export function termOf(field: SchemaField, text: string, context: QueryContext): string {
  return field.type.toTerm(parseFieldValue(field, text, context));
}

/** Matches one value. Text is analyzed into a phrase. */
export function valueQuery(field: SchemaField, text: string, context: QueryContext, localParams?: Params): Query {
  const special = SPECIAL_KINDS[field.type.kind]?.value;
  if (special) return special(field, text, context, localParams);
  if (!field.type.hasTerms)
    return rangeQuery(field, { lower: text, upper: text, includesLower: true, includesUpper: true }, context);
  const query = new TermQuery(field, termOf(field, text, context));
  return field.indexed ? query : new ConstantScoreQuery(query);
}

/** Matches any of the values, all with one score. Text is not analyzed. */
export function setQuery(field: SchemaField, texts: readonly string[], context: QueryContext): Query {
  const { type } = field;
  if (type.hasTerms)
    return new TermSetQuery(
      field,
      texts.map((text) => termOf(field, text, context)),
    );
  if (SPECIAL_KINDS[type.kind]?.value) {
    return new ConstantScoreQuery(BooleanQuery.anyOf(texts.map((text) => valueQuery(field, text, context))));
  }
  return new ColumnSetQuery(
    field,
    texts.map((text) => type.toKey(parseFieldValue(field, text, context))),
  );
}

function existsQuery(field: SchemaField): Query {
  return SPECIAL_KINDS[field.type.kind]?.exists?.(field) ?? new ExistsQuery(field);
}

export function rangeQuery(field: SchemaField, range: Range<string>, context: QueryContext): Query {
  const { type } = field;
  const isFloating = type.kind === 'float' || type.kind === 'double';
  if (range.lower === undefined && range.upper === undefined && !isFloating) return existsQuery(field);
  const special = SPECIAL_KINDS[type.kind]?.range;
  if (special) return special(field, range, context);
  if (type.column === 'numbers') {
    const keys = mapRange(range, (end) => type.toKey(parseFieldValue(field, end, context)));
    // An open end stops at infinity, short of NaN.
    const stopsAtInfinity = isFloating && keys.upper === undefined;
    return new ColumnRangeQuery(field, stopsAtInfinity ? { ...keys, upper: Infinity, includesUpper: true } : keys);
  }
  if (!type.hasTerms)
    throw badRequest(`Field ${field.name} has the class ${type.className}, which cannot be searched by value.`);
  return new TermRangeQuery(
    field,
    mapRange(range, (end) => termOf(field, end, context)),
  );
}

/** The prefix is taken as it is: pass it through `multiTerm` first to analyze it. */
export function prefixQuery(field: SchemaField, prefix: string): Query {
  if (prefix === '') return existsQuery(field);
  if (!field.type.hasTerms) throw badRequest(`Field ${field.name} has no terms to match a prefix. Use a range.`);
  return field.type.column === 'numbers' ? new MatchNoneQuery() : new PrefixQuery(field, prefix);
}

export function wildcardQuery(field: SchemaField, pattern: string): Query {
  return pattern === '*' ? existsQuery(field) : new WildcardQuery(field, field.type.multiTerm(pattern));
}

export function regexpQuery(field: SchemaField, pattern: string): Query {
  return new RegexpQuery(field, field.type.multiTerm(pattern));
}

/** `similarity` is a number of edits, or below 1 the share of the word that must stay. */
export function fuzzyQuery(field: SchemaField, text: string, similarity: number): Query {
  const term = field.type.multiTerm(text);
  const edits = similarity > 0 && similarity < 1 ? (1 - Math.fround(similarity)) * [...term].length : similarity;
  return new FuzzyQuery(field, term, Math.min(Math.trunc(edits), MAX_EDITS));
}
