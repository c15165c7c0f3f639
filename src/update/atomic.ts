// Atomic updates: operations on the fields of a document that is already there.
import { badRequest, withPlace } from '../base/errors.ts';
import { wholeTextTest } from '../base/linear-regex.ts';
import { didYouMean } from '../base/nearest-name.ts';
import { textOf } from '../base/value-text.ts';
import { asList, type InputDocument, narrowInteger, type Value } from '../base/values.ts';
import type { Clock, FieldValue, Schema, SchemaField } from '../schema/model.ts';
import { descendants, holdsChildren, isDocument } from './blocks.ts';
import { ROOT_FIELD, VERSION_FIELD } from './prepare-document.ts';

export interface Scope {
  readonly schema: Schema;
  readonly clock: Clock;
}

/** Gives a field's new values. */
type Operation = (values: readonly Value[], operand: Value, field: SchemaField, clock: Clock) => readonly Value[];

export function isAtomic(document: InputDocument): boolean {
  for (const value of document.fields.values()) if (typeof value === 'object' && value instanceof Map) return true;
  return false;
}

/** A text that is the same for all spellings of one value, such as 5 and "05". */
function identity(value: Value, { type }: SchemaField, clock: Clock): string {
  return textOf(type.parse(value, clock));
}

function sum({ name, type }: SchemaField, a: FieldValue, b: FieldValue): Value {
  if (type.kind === 'double') return Number(a) + Number(b);
  if (type.kind === 'float') return Math.fround(Math.fround(Number(a)) + Math.fround(Number(b)));
  const total = BigInt(String(a)) + BigInt(String(b));
  if (BigInt.asIntN(type.kind === 'int' ? 32 : 64, total) === total) return narrowInteger(total);
  throw badRequest(`${total} does not fit the ${type.kind} field ${name}.`);
}

const isNumeric = ({ type }: SchemaField): boolean => ['int', 'long', 'float', 'double'].includes(type.kind);
const present = (operand: Value): Value[] => asList(operand).filter((value) => value !== null);

const OPERATIONS: ReadonlyMap<string, Operation> = new Map(
  Object.entries<Operation>({
    set: (_, operand) => asList(operand),
    add: (values, operand) => [...values, ...present(operand)],
    'add-distinct'(values, operand, field, clock) {
      const seen = new Set(values.map((value) => identity(value, field, clock)));
      const isNew = (value: Value): boolean => seen.size < seen.add(identity(value, field, clock)).size;
      return [...values, ...present(operand).filter(isNew)];
    },
    remove(values, operand, field, clock) {
      // As in Solr, each given value removes only the first that equals it.
      const unwanted = new Map<string, number>();
      const count = (value: Value, change: number): number => {
        const key = identity(value, field, clock);
        const total = (unwanted.get(key) ?? 0) + change;
        unwanted.set(key, total);
        return total;
      };
      for (const value of present(operand)) count(value, 1);
      return values.filter((value) => count(value, -1) < 0);
    },
    removeregex(values, operand, { type }, clock) {
      const patterns = present(operand).map((pattern) => wholeTextTest(textOf(pattern)));
      const shown = (value: Value): string => textOf(type.display(type.parse(value, clock)));
      return values.filter((value) => !patterns.some((matches) => matches(shown(value))));
    },
    inc(values, operand, field, clock) {
      if (!isNumeric(field)) throw badRequest("'inc' is not supported on a non-numeric field.");
      if (operand === null || Array.isArray(operand)) throw badRequest("'inc' takes one number.");
      const start = values[0] ?? field.defaultValue ?? 0;
      return [sum(field, field.type.parse(start, clock), field.type.parse(operand, clock))];
    },
  }),
);

const idOf = (document: InputDocument, { uniqueKey }: Schema): string =>
  textOf(document.fields.get(uniqueKey?.name ?? '') ?? null);

/** Operations on a field of child documents, which are told apart by their ids. */
function changedChildren(name: string, current: Value, operand: Value, scope: Scope): Value {
  if (name === 'set') return operand;
  const children = asList(current).filter(isDocument);
  for (const given of present(operand)) {
    const id = isDocument(given) ? idOf(given, scope.schema) : textOf(given);
    const at = children.findIndex((child) => idOf(child, scope.schema) === id);
    if (name === 'remove') {
      if (at >= 0) children.splice(at, 1);
    } else if (!name.startsWith('add') || !isDocument(given)) {
      throw badRequest('Child documents take set, add, add-distinct and remove, with documents as their values.');
    } else if (isAtomic(given)) {
      if (at < 0) throw badRequest(`A nested atomic update can only update an existing child, and ${id} is none.`);
      applyTo(children[at], given, scope);
    } else if (at < 0) children.push(given);
    else if (name === 'add') children[at] = given;
  }
  return children;
}

function applyOperation(target: InputDocument, fieldName: string, name: string, operand: Value, scope: Scope): void {
  const operation = OPERATIONS.get(name);
  if (!operation) {
    const hint = didYouMean(name, OPERATIONS.keys()) || ` Use ${[...OPERATIONS.keys()].join(', ')}.`;
    throw badRequest(`Unknown operation for an atomic update: ${name}.${hint}`);
  }
  if (operand instanceof Map) throw badRequest(`'${name}' takes a value or a list of values, not an object.`);
  if (name === 'set' && operand === null) return void target.fields.delete(fieldName);
  const current = target.fields.get(fieldName) ?? null;
  const value =
    holdsChildren(operand) || holdsChildren(current)
      ? changedChildren(name, current, operand, scope)
      : [...operation(asList(current), operand, scope.schema.field(fieldName), scope.clock)];
  if (asList(value).length === 0) target.fields.delete(fieldName);
  else target.fields.set(fieldName, value);
}

function applyTo(target: InputDocument, update: InputDocument, scope: Scope): void {
  for (const [fieldName, value] of update.fields) {
    if (fieldName === VERSION_FIELD || fieldName === ROOT_FIELD) continue;
    if (!(value instanceof Map)) target.fields.set(fieldName, value);
    else {
      withPlace(`ERROR: [doc=${idOf(update, scope.schema)}] Field '${fieldName}'`, () => {
        for (const [name, operand] of value) applyOperation(target, fieldName, name, operand, scope);
      });
    }
  }
  if (update.children) target.children = update.children;
}

/** Changes `root`, or the document below it that has the update's id. */
export function applyAtomic(root: InputDocument, update: InputDocument, scope: Scope): InputDocument {
  const { schema, clock } = scope;
  const keyOf = (document: InputDocument): string | undefined =>
    schema.uniqueKey && identity(document.values(schema.uniqueKey.name)[0], schema.uniqueKey, clock);
  const key = keyOf(update);
  for (const document of descendants(root)) {
    if (keyOf(document) !== key) continue;
    applyTo(document, update, scope);
    return root;
  }
  throw badRequest(`Did not find child ID ${idOf(update, schema)} in parent ID ${idOf(root, schema)}.`);
}

function isOnlyDocValues(field: SchemaField | undefined): boolean {
  return field !== undefined && field.docValues && !field.indexed && !field.stored && !field.multiValued;
}

/** Whether Solr could make this update without indexing the document again. */
export function isInPlace(update: InputDocument, schema: Schema): boolean {
  const fits = (field: SchemaField | undefined): boolean =>
    field !== undefined && isOnlyDocValues(field) && (isNumeric(field) || field.type.kind === 'date');
  const isExempt = (name: string): boolean => [schema.uniqueKey?.name, VERSION_FIELD, ROOT_FIELD].includes(name);
  return (
    isOnlyDocValues(schema.find(VERSION_FIELD)) &&
    [...update.fields].every(
      ([name, value]) =>
        isExempt(name) ||
        (value instanceof Map &&
          [...value].every(
            ([operation, operand]) => ['set', 'inc'].includes(operation) && present(operand).length > 0,
          ) &&
          fits(schema.find(name)) &&
          schema.copyTargets(name).every(({ field }) => fits(field))),
    )
  );
}
