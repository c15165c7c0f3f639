// What counting needs to know of a field.
import { badRequest } from '../../base/errors.ts';
import type { Value } from '../../base/values.ts';
import type { Column, Key } from '../../index/column.ts';
import type { SchemaField } from '../../schema/model.ts';
import { emptyColumn, snapshotColumn } from '../../search/ordinals.ts';
import type { Searcher } from '../../search/searcher.ts';

const AFTER_ANY_TEXT = '\u{10FFFF}\u{10FFFF}';

export function isPoint({ type }: SchemaField): boolean {
  return type.column === 'numbers' && !type.hasTerms && type.kind !== 'enum';
}

/** Solr counts these fields as numbers rather than as terms, and so refuses the options that are about terms. */
export function isCountedAsNumbers(field: SchemaField): boolean {
  return isPoint(field) || (field.type.column === 'numbers' && !field.multiValued);
}

export function hasReadableValues(field: SchemaField): boolean {
  return field.docValues || (field.indexed && field.uninvertible);
}

/** JSON facets uninvert such a field if it has one value, but Solr's older components refuse it. */
export function refusePointWithoutDocValues(field: SchemaField): void {
  if (!isPoint(field) || field.docValues) return;
  throw badRequest(`Can't facet or calculate stats on a PointField without docValues: give "${field.name}" docValues.`);
}

/** The column whose values are counted. As in Solr, a field that may not be uninverted has none unless `usesTerms`. */
export function countedColumn(searcher: Searcher, field: SchemaField, usesTerms: boolean = false): Column {
  if (!field.type.column) {
    throw badRequest(`The values of field "${field.name}" cannot be counted: a ${field.type.className} has no order.`);
  }
  if (field.multiValued) refusePointWithoutDocValues(field);
  return hasReadableValues(field) || (field.indexed && usesTerms)
    ? snapshotColumn(searcher, field)
    : emptyColumn(searcher);
}

/** A column's key as an answer shows it. */
export function shownValue({ type }: SchemaField, key: Key): Value {
  return type.display(type.fromKey(key));
}

/** The ordinals of the terms that start so. */
export function prefixRange(
  field: SchemaField,
  { dictionary }: Column,
  prefix: string = '',
): [from: number, to: number] {
  if (prefix === '') return [0, dictionary.size];
  if (field.type.column !== 'terms')
    throw badRequest(`A facet prefix is not supported on the numeric field "${field.name}".`);
  const start = field.type.kind === 'boolean' ? field.type.toTerm(/^[1t]/i.test(prefix)) : prefix;
  return [dictionary.ceiling(start), dictionary.ceiling(start + AFTER_ANY_TEXT)];
}
