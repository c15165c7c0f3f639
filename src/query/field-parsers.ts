// The query parsers that take a field in `f`, and a text without any syntax.
import type { Query } from '../search/query.ts';
import { valueQuery } from './field-query.ts';
import type { ParserRequest } from './model.ts';

export function parseField({ text, localParams, context }: ParserRequest): Query {
  return valueQuery(context.schema.field(localParams.required('f')), text ?? '', context, localParams);
}
