// The processors that change the values of selected fields.
import { stripHtml } from '../../analysis/char-filters/html-strip.ts';
import { badRequest } from '../../base/errors.ts';
import { JavaPattern } from '../../base/java-regex.ts';
import type { Params } from '../../base/params.ts';
import { textOf } from '../../base/value-text.ts';
import { asList, numberOf, type Value } from '../../base/values.ts';
import { changingDocuments, type ProcessorFactory, schemaOf } from './model.ts';
import { ALL_FIELDS, type FieldSelector, NO_FIELDS, selectorOf, UNKNOWN_FIELDS } from './selectors.ts';

/** Gives a field's new values. With none the field is removed, and as in Solr a lone one is no longer a list. */
type Mutation = (values: readonly Value[], name: string) => readonly Value[];

export function mutating(fallback: FieldSelector, create: (args: Params) => Mutation): ProcessorFactory {
  return (args, spec) => {
    const selects = selectorOf(spec.args, fallback);
    const mutate = create(args);
    return changingDocuments(({ fields }, run) => {
      const schema = schemaOf(run);
      for (const [name, value] of fields) {
        if (value === null || !selects(name, schema)) continue;
        const before = asList(value);
        const after = mutate(before, name);
        if (after.length === 0) fields.delete(name);
        else if (after !== before) fields.set(name, after.length === 1 ? after[0] : [...after]);
      }
    });
  };
}

const eachText =
  (change: (text: string) => Value): Mutation =>
  (values) =>
    values.map((value) => (typeof value === 'string' ? change(value) : value));

/** As Java's `trim`: control characters go too, and no-break spaces stay. */
function trim(text: string): string {
  let [start, end] = [0, text.length];
  while (start < end && text.charCodeAt(start) <= 0x20) start++;
  while (end > start && text.charCodeAt(end - 1) <= 0x20) end--;
  return text.slice(start, end);
}

function truncation(args: Params): Mutation {
  const limit = args.int('maxLength', -1);
  if (limit < 0) throw badRequest('maxLength must be given, and be at least 0.');
  return eachText((text) => text.slice(0, limit));
}

function replacement(args: Params): Mutation {
  const pattern = new JavaPattern(args.required('pattern'));
  const text = args.required('replacement');
  const replacer = args.bool('literalReplacement', true) ? () => text : pattern.replacer(text);
  return eachText((value) => pattern.replace(value, replacer));
}

function concatenation(args: Params): Mutation {
  const delimiter = args.get('delimiter', ', ');
  return (values) => (values.length > 1 ? [values.map(textOf).join(delimiter)] : values);
}

function isLess(a: Value, b: Value, name: string): boolean {
  if (typeof a === typeof b && ['string', 'boolean', 'bigint'].includes(typeof a)) return (a as string) < (b as string);
  if (a instanceof Date && b instanceof Date) return a < b;
  const [x, y] = [numberOf(a), numberOf(b)];
  if (x !== undefined && y !== undefined) return x < y;
  throw badRequest(`Unable to mutate field '${name}': ${textOf(a)} and ${textOf(b)} cannot be compared.`);
}

const extreme = (isMin: boolean): ProcessorFactory =>
  mutating(NO_FIELDS, () => (values, name) => {
    if (values.length < 2) return values;
    return [values.reduce((best, one) => ((isMin ? isLess(one, best, name) : isLess(best, one, name)) ? one : best))];
  });

const distinct: Mutation = (values) => {
  const seen = new Set<string>();
  return values.filter((value) => seen.size < seen.add(`${typeof value} ${textOf(value)}`).size);
};

const singleTexts: FieldSelector = (name, schema) => {
  const field = schema.find(name);
  return field !== undefined && !field.multiValued && ['string', 'text'].includes(field.type.kind);
};

const renaming: ProcessorFactory = (args) => {
  const pattern = new JavaPattern(args.required('pattern'));
  const replacer = pattern.replacer(args.required('replacement'));
  return changingDocuments((document) => {
    for (const [name, value] of [...document.fields]) {
      const renamed = pattern.replace(name, replacer);
      if (renamed !== name && document.fields.delete(name)) document.add(renamed, value);
    }
  });
};

/** Only a field's type can make it take tokens, so this just checks that it does. */
const preAnalyzed: ProcessorFactory = (_, spec) => {
  const selects = selectorOf(spec.args, NO_FIELDS);
  return changingDocuments(({ fields }, run) => {
    const schema = schemaOf(run);
    for (const name of fields.keys()) {
      if (selects(name, schema) && schema.find(name)?.type.className !== 'PreAnalyzedField') {
        throw badRequest(`To send tokens for the field ${name}, give it a type of the class solr.PreAnalyzedField.`);
      }
    }
  });
};

export const MUTATORS: Readonly<Record<string, ProcessorFactory>> = {
  TrimFieldUpdateProcessorFactory: mutating(ALL_FIELDS, () => eachText(trim)),
  RemoveBlankFieldUpdateProcessorFactory: mutating(ALL_FIELDS, () => (values) => values.filter((one) => one !== '')),
  TruncateFieldUpdateProcessorFactory: mutating(NO_FIELDS, truncation),
  HTMLStripFieldUpdateProcessorFactory: mutating(NO_FIELDS, () => eachText((html) => stripHtml(html).text)),
  RegexReplaceProcessorFactory: mutating(NO_FIELDS, replacement),
  FieldLengthUpdateProcessorFactory: mutating(NO_FIELDS, () => eachText((text) => text.length)),
  CountFieldValuesUpdateProcessorFactory: mutating(ALL_FIELDS, () => (values) => [values.length]),
  ConcatFieldUpdateProcessorFactory: mutating(singleTexts, concatenation),
  FirstFieldValueUpdateProcessorFactory: mutating(NO_FIELDS, () => (values) => values.slice(0, 1)),
  LastFieldValueUpdateProcessorFactory: mutating(NO_FIELDS, () => (values) => values.slice(-1)),
  MinFieldValueUpdateProcessorFactory: extreme(true),
  MaxFieldValueUpdateProcessorFactory: extreme(false),
  UniqFieldsUpdateProcessorFactory: mutating(NO_FIELDS, () => distinct),
  IgnoreFieldUpdateProcessorFactory: mutating(UNKNOWN_FIELDS, () => () => []),
  FieldNameMutatingUpdateProcessorFactory: renaming,
  PreAnalyzedUpdateProcessorFactory: preAnalyzed,
};
