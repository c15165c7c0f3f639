import { badRequest } from '../../base/errors.ts';
import type { Value } from '../../base/values.ts';
import { checkColumn } from '../../query/functions/field-source.ts';
import { parseFunction } from '../../query/functions/parse-function.ts';
import { parseSort } from '../../query/parse-sort.ts';
import type { SchemaField } from '../../schema/model.ts';
import { documentValues } from '../../search/functions/value-source.ts';
import { FieldGrouper, FunctionGrouper, type Grouper } from '../../search/groups/grouper.ts';
import { snapshotColumn } from '../../search/ordinals.ts';
import type { Searcher } from '../../search/searcher.ts';
import type { SortClause } from '../../search/sort.ts';
import type { Search } from '../component.ts';

/** A `group.field` or a `group.func`. */
export interface GroupKey {
  readonly name: string;
  createGrouper(): Grouper;
  /** The value that a document's group is known by. */
  valueOf(doc: number): Value;
}

export interface GroupOptions {
  readonly keys: readonly GroupKey[];
  readonly queries: readonly string[];
  /** The order within a group. It is the very `Search.sort` unless `group.sort` is given. */
  readonly sort: readonly SortClause[];
  readonly offset: number;
  readonly limit: number;
  /** Whether the groups are laid end to end as one list of documents. */
  readonly isFlat: boolean;
  readonly isMain: boolean;
}

export function fieldValues(searcher: Searcher, field: SchemaField): (doc: number) => Value {
  const column = snapshotColumn(searcher, field);
  return (doc) => {
    const key = column.keys(doc).at(0);
    return key === undefined ? null : field.type.display(field.type.fromKey(key));
  };
}

/** The field of this name, if documents can be grouped by it. */
export function groupField({ definition }: Search, name: string): SchemaField {
  const field = definition.schema.field(name);
  checkColumn(field, 'to group');
  if (field.multiValued) throw badRequest(`Field ${name} is multi-valued, so it cannot be used to group.`);
  return field;
}

function fieldKey(search: Search, name: string): GroupKey {
  const field = groupField(search, name);
  return {
    name,
    createGrouper: () => new FieldGrouper(search.searcher, field, 'collapse'),
    valueOf: fieldValues(search.searcher, field),
  };
}

function functionKey(search: Search, name: string): GroupKey {
  const { searcher, context } = search;
  const source = parseFunction(name, context);
  if (source.field && !source.selector) return { ...fieldKey(search, source.field.name), name };
  return {
    name,
    createGrouper: () => new FunctionGrouper(searcher, source),
    valueOf: documentValues(source, searcher),
  };
}

export function readGroupOptions(search: Search): GroupOptions {
  const { params, context, searcher } = search;
  if (params.has('cursorMark')) throw badRequest('Grouping cannot be used with cursorMark. Page with start and rows.');
  const keys = [
    ...params.getAll('group.field').map((name) => fieldKey(search, name)),
    ...params.getAll('group.func').map((name) => functionKey(search, name)),
  ];
  const queries = params.getAll('group.query');
  if (keys.length + queries.length === 0)
    throw badRequest('group=true needs a group.field, group.func or group.query.');
  const format = params.get('group.format', 'grouped');
  if (format !== 'grouped' && format !== 'simple') {
    throw badRequest(`group.format must be grouped or simple, but is "${format}".`);
  }
  const offset = params.int('group.offset', 0);
  if (offset < 0) throw badRequest(`group.offset cannot be negative, but is ${offset}.`);
  const limit = params.int('group.limit', 1);
  const sort = params.has('group.sort') ? parseSort(params.get('group.sort'), context) : undefined;
  const isMain = params.bool('group.main', false);
  return {
    keys,
    queries,
    sort: sort ? (search.elevation?.sorted(sort) ?? sort) : search.sort,
    offset,
    limit: limit < 0 ? searcher.maxDoc : limit,
    isFlat: isMain || format === 'simple',
    isMain,
  };
}
