import { badRequest, withPlace } from '../base/errors.ts';
import type { SchemaField } from '../schema/model.ts';
import { byFunction } from '../search/functions/function-queries.ts';
import type { ValueSource } from '../search/functions/value-source.ts';
import { byChildField, ToParentQuery } from '../search/queries/block-join-queries.ts';
import { BY_INDEX_ORDER, BY_SCORE, byField, type SortClause, type SortSource } from '../search/sort.ts';
import { Arguments } from './functions/arguments.ts';
import { checkColumn, SPECIAL_SOURCES } from './functions/field-source.ts';
import { parseFunctionAt, readSource } from './functions/parse-function.ts';
import type { QueryContext } from './model.ts';
import { TextScanner } from './text-scanner.ts';

/** Anything up to white space that cannot be a function, so that odd field names work too. */
const PLAIN_NAME = /[^\s$({"',][^\s(,]*(?=\s+[^\s(])/y;
const DIRECTION = /(?:asc|desc|top|bottom)\b/iy;

/** Sorts by a field of any kind, or says why that cannot be done. */
function sortByField(field: SchemaField, context: QueryContext): SortSource {
  const special = SPECIAL_SOURCES[field.type.kind];
  if (special) return byFunction(special(field, context));
  checkColumn(field, 'to sort');
  if (field.multiValued && !field.docValues && (field.type.kind === 'text' || !field.type.hasTerms)) {
    throw badRequest(`Field ${field.name} is multi-valued and has no docValues, so it cannot be used to sort.`);
  }
  // The words of one text are not several values: its first in the alphabet stands for it in both directions.
  return byField(field, field.type.kind === 'text' && !field.multiValued ? 'min' : undefined);
}

/** A field that is used as a function sorts a missing value as 0 or the lowest text, wherever the schema would put it. */
function sortByFunction(source: ValueSource): SortSource {
  const { field, selector } = source;
  if (!field || field.type.kind === 'boolean') return byFunction(source);
  return byField({ ...field, sortMissingFirst: false, sortMissingLast: false }, selector);
}

/** `childfield(field)` or `childfield(field,$query)`, where the query, or else `q`, is a `{!parent}`. */
function readChildField(scanner: TextScanner, context: QueryContext): SortSource {
  const args = new Arguments('childfield', scanner, { context, params: context.params }, readSource);
  const field = args.field();
  checkColumn(field, 'to sort');
  const join = args.hasMore ? args.query() : context.subquery(context.params.get('q')).query;
  if (!(join instanceof ToParentQuery))
    throw scanner.error('childfield() needs a {!parent} query, in q or as its second argument.');
  scanner.expect(')');
  return byChildField(field, join);
}

function readSortSource(scanner: TextScanner, context: QueryContext): SortSource {
  if (scanner.accept('childfield(')) return readChildField(scanner, context);
  const name = scanner.match(PLAIN_NAME);
  if (name === 'score') return BY_SCORE;
  if (name === '_docid_') return BY_INDEX_ORDER;
  if (name !== undefined && Number.isNaN(Number(name))) return sortByField(context.schema.field(name), context);
  const { source, end } = parseFunctionAt(scanner.text, scanner.offset - (name?.length ?? 0), context);
  scanner.offset = end;
  return sortByFunction(source);
}

/** Reads `price desc, sum(a,b) asc, score desc`. An empty text gives no clauses. */
export function parseSort(text: string | undefined, context: QueryContext): SortClause[] {
  const scanner = new TextScanner(text ?? '');
  const clauses: SortClause[] = [];
  return withPlace('sort', () => {
    while (scanner.peek() !== '') {
      const source = readSortSource(scanner, context);
      const direction = scanner.match(DIRECTION)?.toLowerCase();
      if (direction === undefined) throw scanner.error('expected the direction, asc or desc.');
      clauses.push({ source, descending: direction === 'desc' || direction === 'top' });
      if (scanner.peek() !== '') scanner.expect(',');
    }
    return clauses;
  });
}
