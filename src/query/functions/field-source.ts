import { badRequest } from '../../base/errors.ts';
import type { FieldKind, SchemaField } from '../../schema/model.ts';
import { columnSource, randomSource } from '../../search/functions/fields.ts';
import type { ValueSource } from '../../search/functions/value-source.ts';
import { rawCurrencySource } from '../field-types/currency.ts';
import { externalFileSource } from '../field-types/external-file.ts';
import { vectorSource } from '../field-types/vector.ts';
import type { QueryContext } from '../model.ts';
import { pointSource, spatialSource } from '../spatial/spatial-sources.ts';

/** The kinds of field whose value in a function or a sort is not simply their column. */
export const SPECIAL_SOURCES: Partial<Record<FieldKind, (field: SchemaField, context: QueryContext) => ValueSource>> = {
  random: randomSource,
  point: pointSource,
  spatial: spatialSource,
  currency: rawCurrencySource,
  external: externalFileSource,
  vector: vectorSource,
};

/** Throws unless the field's values can be read by document. `purpose` completes "cannot be used …". */
export function checkColumn(field: SchemaField, purpose: string): void {
  const { name, type } = field;
  if (!type.column) throw badRequest(`Field ${name} has the class ${type.className}, which cannot be used ${purpose}.`);
  if (!field.docValues && !(field.indexed && field.uninvertible)) {
    throw badRequest(`Field ${name} cannot be used ${purpose}: it needs docValues, or to be indexed and uninvertible.`);
  }
}

/** A field as a function. One with several values needs a `selector`. */
export function fieldSource(field: SchemaField, context: QueryContext, selector?: 'min' | 'max'): ValueSource {
  const special = SPECIAL_SOURCES[field.type.kind];
  if (special) return special(field, context);
  checkColumn(field, 'in a function');
  if (!field.multiValued) return columnSource(field);
  if (!selector) {
    throw badRequest(
      `Field ${field.name} is multi-valued. Choose a value with field(${field.name},min) or field(${field.name},max).`,
    );
  }
  if (!field.docValues) throw badRequest(`Field ${field.name} needs docValues to choose one of its values.`);
  return columnSource(field, selector);
}
