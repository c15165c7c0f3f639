// Checks an input document against the schema, and gives the values to index and to keep.
import { badRequest, messageOf, SolrError } from '../base/errors.ts';
import { didYouMean } from '../base/nearest-name.ts';
import { textOf } from '../base/value-text.ts';
import { asList, type InputDocument, numberOf, type Value } from '../base/values.ts';
import { type KeptField, SOURCE, STORED } from '../index/kept-document.ts';
import type { Clock, FieldValue, Schema, SchemaField } from '../schema/model.ts';

export const VERSION_FIELD = '_version_';
export const ROOT_FIELD = '_root_';

/** Values of one field, all from one origin. A field that is both given and copied to has two. */
export interface PreparedField extends KeptField {
  /** Absent when the values are only kept. */
  readonly field?: SchemaField;
}

export interface PreparedDocument {
  /** The unique key's term. */
  readonly key: string | undefined;
  readonly fields: readonly PreparedField[];
}

const LONGEST_QUOTED_VALUE = 100;

function quoted(value: Value): string {
  const text = textOf(value);
  return text.length > LONGEST_QUOTED_VALUE ? `${text.slice(0, LONGEST_QUOTED_VALUE)}…` : text;
}

function valuesOf(field: SchemaField, input: Value): readonly Value[] {
  if (!Array.isArray(input)) return asList(input);
  if (field.type.takesList) return input.length > 0 ? [input] : [];
  return input.includes(null) ? input.filter((value) => value !== null) : input;
}

function parseAll(field: SchemaField, inputs: readonly Value[], clock: Clock): FieldValue[] {
  return inputs.map((input) => {
    try {
      return field.type.parse(input, clock);
    } catch (error) {
      if (!(error instanceof SolrError)) throw error;
      throw new SolrError(error.status, `Error adding field '${field.name}'='${quoted(input)}': ${messageOf(error)}`);
    }
  });
}

/** Whether parsing lost something that another type would keep, such as the zeros of "007" or the fraction of 1.5. */
function losesText(input: Value, value: FieldValue): boolean {
  if (typeof value !== 'number' && typeof value !== 'boolean') return false;
  return typeof input === 'string' ? input !== String(value) : (numberOf(input) ?? value) !== value;
}

export class DocumentPreparer {
  /** The fields that need attention when a document lacks them. */
  readonly #expected: readonly SchemaField[];
  readonly #version: SchemaField | undefined;

  constructor(readonly schema: Schema) {
    this.#expected = [...schema.fields.values()].filter((field) => field.required || field.defaultValue !== undefined);
    this.#version = schema.find(VERSION_FIELD);
  }

  /** The term of the document's unique key. */
  keyOf(document: InputDocument, clock: Clock): string | undefined {
    const field = this.schema.uniqueKey;
    if (!field) return undefined;
    const ids = valuesOf(field, document.fields.get(field.name) ?? null);
    if (ids.length === 0) throw badRequest(`Document is missing mandatory uniqueKey field: ${field.name}`);
    if (ids.length > 1) {
      throw badRequest(`Document contains multiple values for uniqueKey field: ${field.name}=${quoted([...ids])}`);
    }
    return field.type.toTerm(parseAll(field, ids, clock)[0]);
  }

  prepare(document: InputDocument, version: bigint | number | undefined, clock: Clock): PreparedDocument {
    const key = this.keyOf(document, clock);
    const fields: PreparedField[] = [];
    try {
      let hasCopies = false;
      for (const [name, input] of document.fields) {
        if (name !== VERSION_FIELD && this.#addInput(fields, name, input, clock)) hasCopies = true;
      }
      if (hasCopies) checkCopiesFit(fields);
      for (const field of this.#expected) {
        if (field === this.#version || fields.some((given) => given.name === field.name)) continue;
        if (field.defaultValue === undefined) throw badRequest(`missing required field: ${field.name}`);
        addValues(fields, field, [field.defaultValue], SOURCE, clock);
      }
    } catch (error) {
      throw this.blame(document, error);
    }
    return this.#withVersion(key, fields, version, clock);
  }

  /**
   * For a document that was accepted before, perhaps by another schema. It gets no defaults, and values that the
   * schema has no place for stay in its source. So do values that do not fit, unless they are to be refused.
   */
  prepareKept(document: InputDocument, version: bigint, misfits: 'keep' | 'refuse'): PreparedDocument {
    const clock = { now: Date.now() };
    const fields: PreparedField[] = [];
    try {
      for (const [name, input] of document.fields) {
        const before = fields.length;
        try {
          this.#addInput(fields, name, input, clock);
        } catch (error) {
          const isKnown = this.schema.find(name) !== undefined || this.schema.copyTargets(name).length > 0;
          if (!(error instanceof SolrError) || (isKnown && misfits === 'refuse')) throw error;
          fields.splice(before, Infinity, { name, use: SOURCE, values: asList(input) as FieldValue[] });
        }
      }
      if (misfits === 'refuse') checkCopiesFit(fields);
      return this.#withVersion(this.keyOf(document, clock), fields, version, clock);
    } catch (error) {
      throw this.blame(document, error);
    }
  }

  #withVersion(
    key: string | undefined,
    fields: PreparedField[],
    version: bigint | number | undefined,
    clock: Clock,
  ): PreparedDocument {
    const field = this.#version;
    if (field && version !== undefined) {
      const value = field.type.kind === 'long' ? version : field.type.parse(version, clock);
      fields.push({ field, name: field.name, use: field.stored ? STORED : 0, values: [value] });
      // Solr copies the version like any field, which makes a catch-all field one word longer.
      for (const { field: target } of this.schema.copyTargets(VERSION_FIELD)) {
        if (target.multiValued && target.type.kind === 'text') addValues(fields, target, [version], 0, clock);
      }
    }
    return { key, fields };
  }

  /** Names the document in an error that is meant for the user. */
  blame(document: InputDocument, error: unknown): unknown {
    if (!(error instanceof SolrError)) return error;
    const id = this.schema.uniqueKey && document.fields.get(this.schema.uniqueKey.name);
    return new SolrError(error.status, `ERROR: [doc=${quoted(id ?? null)}] ${error.message}`);
  }

  /** Returns whether the field was copied anywhere. */
  #addInput(fields: PreparedField[], name: string, input: Value, clock: Clock): boolean {
    if (input instanceof Map) {
      throw badRequest(
        `Field ${name} holds an atomic update, which needs the DistributedUpdateProcessor in the chain.`,
      );
    }
    const field = this.schema.find(name);
    const targets = this.schema.copyTargets(name);
    const inputs = field ? valuesOf(field, input) : asList(input).filter((value) => value !== null);
    if (inputs.length === 0) return false;
    if (!field && targets.length === 0) throw unknownField(this.schema, name);
    if (field && inputs.length > 1 && !field.multiValued) {
      throw badRequest(
        `multiple values encountered for non multiValued field ${name}: ${quoted([...inputs])}. ` +
          'Send one value, or make the field multiValued.',
      );
    }
    if (field) addValues(fields, field, inputs, SOURCE, clock);
    else fields.push({ name, use: SOURCE, values: inputs.map(textOf) });
    for (const { field: target, maxChars } of targets) {
      const cut = (value: Value): Value => (typeof value === 'string' ? value.slice(0, maxChars) : value);
      addValues(fields, target, maxChars > 0 ? inputs.map(cut) : inputs, 0, clock);
    }
    return targets.length > 0;
  }
}

function addValues(
  fields: PreparedField[],
  field: SchemaField,
  inputs: readonly Value[],
  use: number,
  clock: Clock,
): void {
  const { name } = field;
  const values = parseAll(field, inputs, clock);
  const keepsText = use === SOURCE && inputs.some((input, i) => losesText(input, values[i]));
  if (keepsText) fields.push({ name, use, values: inputs.map(textOf) });
  fields.push({ field, name, use: (keepsText ? 0 : use) | (field.stored ? STORED : 0), values });
  if (!field.type.parts) return;
  for (const value of values) {
    for (const [part, text] of field.type.parts(field, value)) {
      addValues(fields, field.multiValued ? { ...part, multiValued: true } : part, [text], 0, clock);
    }
  }
}

function checkCopiesFit(fields: readonly PreparedField[]): void {
  const filled = new Set<string>();
  for (const { field, name, values } of fields) {
    if (!field || field.multiValued) continue;
    if (values.length > 1 || filled.has(name)) {
      throw badRequest(
        `Multiple values encountered for non multiValued copy field ${name}: ${quoted([...values])}. ` +
          'Make that field multiValued, or copy only one value to it.',
      );
    }
    filled.add(name);
  }
}

function unknownField(schema: Schema, name: string): SolrError {
  const hint = didYouMean(name, schema.fields.keys()) || ' Add it to the schema, or use the name of a dynamic field.';
  return badRequest(`unknown field '${name}'.${hint}`);
}
