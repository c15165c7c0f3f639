// `{!hash}`: one of several disjoint shares of the documents, so that clients can export them side by side.
import { badRequest } from '../base/errors.ts';
import { murmur } from '../base/route-hash.ts';
import type { Key } from '../index/column.ts';
import { columnOf } from '../search/leaf.ts';
import type { Query } from '../search/query.ts';
import { DocumentTestQuery } from './field-types/document-test-query.ts';
import { checkColumn } from './functions/field-source.ts';
import type { ParserRequest } from './model.ts';

const hashOf = (key: Key | undefined): number => (key === undefined ? 0 : murmur(String(key)));

export function parsePartition({ localParams, params, context }: ParserRequest): Query {
  const [workers, worker] = [localParams.int('workers', 0), localParams.int('worker', 0)];
  if (workers < 2 || worker < 0 || worker >= workers) {
    throw badRequest('The hash parser needs at least 2 workers, and a worker from 0 to one less than that.');
  }
  const names = params.required('partitionKeys');
  const fields = names.split(',').map((name) => context.schema.field(name.trim()));
  for (const field of fields) checkColumn(field, 'in partitionKeys');
  return new DocumentTestQuery(`{!hash workers=${workers} worker=${worker} partitionKeys=${names}}`, true, (leaf) => {
    const columns = fields.map((field) => columnOf(leaf, field));
    return (doc) => {
      const hash = columns.reduce((sum, column) => (Math.imul(sum, 31) + hashOf(column?.keys(doc).at(0))) | 0, 0);
      return (hash >>> 0) % workers === worker;
    };
  });
}
