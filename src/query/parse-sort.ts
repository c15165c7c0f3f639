import { badRequest, withPlace } from '../base/errors.ts';
import type { SchemaField } from '../schema/model.ts';
import { byFunction } from '../search/functions/function-queries.ts';
import { BY_INDEX_ORDER, BY_SCORE, byField, type SortClause, type SortSource } from '../search/sort.ts';
import { checkColumn, SPECIAL_SOURCES } from './functions/field-source.ts';
import { parseFunctionAt } from './functions/parse-function.ts';
import type { QueryContext } from './model.ts';
import { TextScanner } from './text-scanner.ts';

/** Anything up to white space that cannot be a function, so that odd field names work too. */
const PLAIN_NAME = /[^\s$({"',][^\s(,]*(?=\s+[^\s(])/y;
const DIRECTION = /(?:asc|desc|top|bottom)\b/iy;

/** Sorts by a field of any kind, or says why that cannot be done. */
export function sortByField(field: SchemaField, context: QueryContext): SortSource {
  const special = SPECIAL_SOURCES[field.type.kind];
  if (special) return byFunction(special(field, context));
  checkColumn(field, 'to sort');
  if (field.multiValued && !field.docValues && (field.type.kind === 'text' || field.type.column === 'numbers')) {
    throw badRequest(`Field ${field.name} is multi-valued and has no docValues, so it cannot be used to sort.`);
  }
  return byField(field);
}

function readSortSource(scanner: TextScanner, context: QueryContext): SortSource {
  const name = scanner.match(PLAIN_NAME);
  if (name === 'score') return BY_SCORE;
  if (name === '_docid_') return BY_INDEX_ORDER;
  if (name !== undefined && Number.isNaN(Number(name))) return sortByField(context.schema.field(name), context);
  const { source, end } = parseFunctionAt(scanner.text, scanner.offset - (name?.length ?? 0), context);
  scanner.offset = end;
  return source.field ? byField(source.field, source.selector) : byFunction(source);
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
