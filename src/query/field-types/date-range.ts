// Queries on spans of time.
import { badRequest, withPlace } from '../../base/errors.ts';
import { formatDate } from '../../base/value-text.ts';
import type { SchemaField } from '../../schema/model.ts';
import { parseTimeSpan, spanOfDate, type TimeSpan } from '../../schema/types/date-range.ts';
import type { Query } from '../../search/query.ts';
import type { FieldQueries } from '../model.ts';
import { DocumentTestQuery } from './document-test-query.ts';

/** Whether a document's spans, which are the pairs of `spans` from `from` up to `to`, relate so to the query's. */
type Relation = (spans: Float64Array, from: number, to: number, query: TimeSpan) => boolean;

const intersects: Relation = (spans, from, to, [first, last]) => {
  for (let i = from; i < to; i += 2) if (spans[i] <= last && spans[i + 1] >= first) return true;
  return false;
};

const within: Relation = (spans, from, to, [first, last]) => {
  for (let i = from; i < to; i += 2) if (spans[i] < first || spans[i + 1] > last) return false;
  return true;
};

/** Spans that touch cover the query together. */
const contains: Relation = (spans, from, to, [first, last]) => {
  let uncovered = first;
  for (let i = from; i < to; i += 2) {
    if (spans[i] > uncovered || spans[i + 1] < uncovered) continue;
    if (spans[i + 1] >= last) return true;
    uncovered = spans[i + 1] + 1;
    i = from - 2;
  }
  return false;
};

const RELATIONS: ReadonlyMap<string, Relation> = new Map(
  Object.entries({ intersects, contains, within, iswithin: within }),
);

function spanQuery(field: SchemaField, span: TimeSpan, operation: string): Query {
  const relation = RELATIONS.get(operation.toLowerCase());
  if (!relation) throw badRequest(`op must be Intersects, Contains or Within, but is "${operation}".`);
  const ends = span.map((end) => (Number.isFinite(end) ? formatDate(new Date(end)) : '*'));
  return new DocumentTestQuery(`${field.name}:${operation}([${ends.join(' TO ')}])`, true, ({ segment }) => {
    const column = segment.bytesColumn(field.name);
    if (!column || span[0] > span[1]) return undefined;
    const { docStarts, data } = column;
    const spans = new Float64Array(data.buffer, data.byteOffset, data.length / Float64Array.BYTES_PER_ELEMENT);
    return (doc) =>
      docStarts[doc] < docStarts[doc + 1] && relation(spans, 2 * docStarts[doc], 2 * docStarts[doc + 1], span);
  });
}

export const DATE_RANGE_QUERIES: FieldQueries = {
  value(field, text, { clock }, localParams) {
    const span = withPlace(`Field ${field.name}`, () => parseTimeSpan(text, clock));
    return spanQuery(field, span, localParams?.get('op') ?? 'Intersects');
  },
  range(field, { lower, upper, includesLower, includesUpper }, { clock }) {
    const spanOf = (end: string): TimeSpan => withPlace(`Field ${field.name}`, () => spanOfDate(end, clock));
    const first = lower === undefined ? -Infinity : spanOf(lower)[0] + Number(!includesLower);
    const last = upper === undefined ? Infinity : includesUpper ? spanOf(upper)[1] : spanOf(upper)[0] - 1;
    if (first > last && includesLower && includesUpper)
      throw badRequest(`The range from ${lower} to ${upper} ends before it starts.`);
    return spanQuery(field, [first, last], 'Intersects');
  },
};
