// The processors that add fields to a document.
import { randomUUID } from 'node:crypto';
import { badRequest } from '../../base/errors.ts';
import { JavaPattern } from '../../base/java-regex.ts';
import type { Params } from '../../base/params.ts';
import { textOf } from '../../base/value-text.ts';
import { asList, NamedList, type Value } from '../../base/values.ts';
import { paramsOf } from '../../config/plugin-spec.ts';
import { ATOMIC_OPERATIONS } from '../../formats/commands.ts';
import { changingDocuments, type Processor, type ProcessorFactory, schemaOf, type UpdateRun } from './model.ts';
import { type FieldSelector, NO_FIELDS, selectorOf } from './selectors.ts';

function filling(name: string, valueOf: (run: UpdateRun) => Value): Processor {
  return changingDocuments(({ fields }, run) => {
    if (!fields.has(name)) fields.set(name, valueOf(run));
  });
}

const defaultValue: ProcessorFactory = (args) => {
  const value = args.required('value');
  return filling(args.required('fieldName'), () => value);
};

const timestamp: ProcessorFactory = (args) => filling(args.required('fieldName'), ({ clock }) => new Date(clock.now));

const uuid: ProcessorFactory = (args) => (next, run) => {
  const name = args.get('fieldName') ?? run.params.get('uuid.fieldName') ?? schemaOf(run).uniqueKey?.name;
  if (name === undefined) throw badRequest('The UUID processor needs a fieldName, or a uniqueKey in the schema.');
  return filling(name, () => randomUUID())(next, run);
};

/** Gives undefined for a name in which the pattern is not found. */
function renamer(args: Params): (name: string) => string | undefined {
  const pattern = new JavaPattern(args.required('pattern'));
  const replacer = pattern.replacer(args.required('replacement'));
  return (name) => (pattern.findAll(name).length > 0 ? pattern.replace(name, replacer) : undefined);
}

const clone: ProcessorFactory = (args, spec) => {
  const isShorthand = args.has('pattern');
  const dest = isShorthand ? spec.args : spec.args.get('dest');
  const destinationOf = dest instanceof NamedList ? renamer(paramsOf(dest)) : () => args.required('dest');
  const sources = isShorthand
    ? [new NamedList().add('fieldRegex', args.required('pattern'))]
    : spec.args.getAll('source').flat();
  if (sources.length === 0 || dest === undefined) throw badRequest('Give source and dest, or pattern and replacement.');
  const selectors = sources.map((source): FieldSelector =>
    source instanceof NamedList ? selectorOf(source, NO_FIELDS) : (name) => name === source,
  );
  return changingDocuments((document, run) => {
    const copies = [...document.fields]
      .filter(([name]) => selectors.some((selects) => selects(name, schemaOf(run))))
      .map(([name, value]) => [destinationOf(name), asList(value).slice()] as const);
    for (const [name, values] of copies) {
      if (name !== undefined && values.length > 0) document.add(name, values.length === 1 ? values[0] : [...values]);
    }
  });
};

const template: ProcessorFactory = (args) => (next, run) => {
  const given = run.params.has('template.field') ? run.params.getAll('template.field') : args.getAll('field');
  const templates = given.filter(Boolean).map((text) => {
    const colon = text.indexOf(':');
    if (colon < 0) throw badRequest(`template.field must look like name:{other} text, but is "${text}".`);
    return [text.slice(0, colon), text.slice(colon + 1)];
  });
  return changingDocuments((document) => {
    const valueOf = (_: string, name: string): string => textOf(document.values(name).at(0) ?? '');
    for (const [name, text] of templates) document.add(name, text.replace(/\{([^{}]*)\}/g, valueOf));
  })(next, run);
};

/** Turns plain values into the operations that `atomic.FIELD` parameters name. */
const atomic: ProcessorFactory = () => (next, run) => {
  const prefix = 'atomic.';
  const operations = [...run.params.entries].filter(([key]) => key.startsWith(prefix));
  for (const [key, [operation]] of operations) {
    if (!ATOMIC_OPERATIONS.includes(operation)) {
      throw badRequest(`${key} must be one of ${ATOMIC_OPERATIONS.join(', ')}, but is "${operation}".`);
    }
  }
  return changingDocuments(({ fields }) => {
    for (const [key, [operation]] of operations) {
      const value = fields.get(key.slice(prefix.length));
      if (value !== undefined && !(value instanceof Map))
        fields.set(key.slice(prefix.length), new Map([[operation, value]]));
    }
  })(next, run);
};

export const FIELD_MAKERS: Readonly<Record<string, ProcessorFactory>> = {
  DefaultValueUpdateProcessorFactory: defaultValue,
  TimestampUpdateProcessorFactory: timestamp,
  UUIDUpdateProcessorFactory: uuid,
  CloneFieldUpdateProcessorFactory: clone,
  TemplateUpdateProcessorFactory: template,
  AtomicUpdateProcessorFactory: atomic,
};
