// Schemaless mode: a field that the schema lacks is added to it, with a type chosen by its first values.
import { badRequest } from '../../base/errors.ts';
import { asList, type InputDocument, NamedList, type Value } from '../../base/values.ts';
import { paramsOf } from '../../config/plugin-spec.ts';
import { isNumeric, numberType } from '../../formats/shapes.ts';
import type { NewField } from '../../schema/edit/new-fields.ts';
import type { Schema } from '../../schema/model.ts';
import { isDocument } from '../blocks.ts';
import { type ProcessorFactory, schemaOf } from './model.ts';
import { ALL_FIELDS, selectorOf } from './selectors.ts';

interface TypeMapping extends Omit<NewField, 'name'> {
  /** Java's classes, without their packages. */
  readonly classes: readonly string[];
  readonly isDefault: boolean;
}

/** A small whole number may have been either in Solr, depending on the format that it came in. */
const NUMBER_CLASSES = { int: ['Integer', 'Long'], long: ['Long'], float: ['Float'], double: ['Double'] };

function classesOf(value: Value): string[] {
  // A number that no long can hold is taken for text, as it is when it comes in quotes.
  if (typeof value === 'bigint' && BigInt.asIntN(64, value) !== value) return classesOf(String(value));
  if (isNumeric(value)) return [...NUMBER_CLASSES[numberType(value)], 'Number', 'Object'];
  if (typeof value === 'string') return ['String', 'CharSequence', 'Object'];
  if (typeof value === 'boolean') return ['Boolean', 'Object'];
  return value instanceof Date ? ['Date', 'Object'] : ['Object'];
}

const listsIn = (list: NamedList, name: string): NamedList[] =>
  list.getAll(name).filter((one) => one instanceof NamedList);

function mappingOf(list: NamedList): TypeMapping {
  const args = paramsOf(list);
  return {
    type: args.required('fieldType'),
    classes: args.getAll('valueClass').map((name) => name.slice(name.lastIndexOf('.') + 1).trim()),
    isDefault: args.bool('default', false),
    copies: listsIn(list, 'copyField')
      .map(paramsOf)
      .map((copy) => ({ dest: copy.required('dest'), maxChars: copy.int('maxChars', 0) })),
  };
}

/** Gathers the values of unknown fields, from child documents and atomic operations too. */
function gather(document: InputDocument, isNew: (name: string) => boolean, found: Map<string, Value[]>): void {
  for (const [name, given] of document.fields) {
    if (typeof given !== 'object' && !isNew(name)) continue;
    // As in Solr, a null is enough to make a field, of the default type.
    if (given === null && isNew(name) && !found.has(name)) found.set(name, []);
    for (const value of given instanceof Map ? [...given.values()].flat() : asList(given)) {
      if (isDocument(value)) gather(value, isNew, found);
      if (value !== null && isNew(name) && !found.get(name)?.push(value)) found.set(name, [value]);
    }
  }
  for (const child of document.children ?? []) gather(child, isNew, found);
}

export const addSchemaFields: ProcessorFactory = (args, spec) => {
  const selects = selectorOf(spec.args, ALL_FIELDS);
  const mappings = listsIn(spec.args, 'typeMapping').map(mappingOf);
  const defaultType = args.get('defaultFieldType');
  const fallback = mappings.find(({ isDefault }) => isDefault) ?? (defaultType && { type: defaultType, copies: [] });
  if (!fallback) throw badRequest('Give a defaultFieldType, or mark one typeMapping as the default.');

  const newFields = (document: InputDocument, schema: Schema): NewField[] => {
    const found = new Map<string, Value[]>();
    gather(document, (name) => !schema.find(name) && selects(name, schema), found);
    return Array.from(found, ([name, values]) => {
      const fits = ({ classes }: TypeMapping): boolean =>
        values.length > 0 && values.every((value) => classesOf(value).some((one) => classes.includes(one)));
      const { type, copies } = mappings.find(fits) ?? fallback;
      return { name, type, copies: copies.map((copy) => ({ ...copy, dest: copy.dest.replace('*', () => name) })) };
    });
  };

  return (next, run) => (command) => {
    const fields = command.kind === 'add' ? newFields(command.document, schemaOf(run)) : [];
    return fields.length === 0 ? next(command) : run.updater.host.addFields(fields).then(() => next(command));
  };
};
