import { stripHtml } from '../analysis/char-filters/html-strip.ts';
import { badRequest } from '../base/errors.ts';
import { groupOf, JavaPattern } from '../base/java-regex.ts';
import { commaSeparated } from '../base/params.ts';
import { narrowInteger } from '../base/values.ts';
import { shortClassName } from '../config/xml-element.ts';
import { dateReader } from '../update/processors/date-pattern.ts';
import type { ImportContext } from './context.ts';
import type { Entity, Field } from './data-config.ts';
import { localZone } from './local-time.ts';
import { cellText, type Row, type Scalar, valuesOf } from './row.ts';
import { PLACEHOLDER, type Variables } from './variables.ts';

/** `variables` include the row. It gives the rows that take its place. */
export type Transformer = (row: Row, variables: Variables) => Row[];
type TransformerFactory = (entity: Entity, context: ImportContext) => Transformer;
type FieldStep = (row: Row, variables: Variables) => void;

/** A transformer that has a step for each field with its attributes. */
function byField(stepOf: (field: Field, context: ImportContext) => FieldStep | false): TransformerFactory {
  return ({ fields }, context) => {
    const steps = fields.flatMap((field) => stepOf(field, context) || []);
    return (row, variables) => {
      for (const step of steps) step(row, variables);
      return [row];
    };
  };
}

/** Fills a field's column with what `change` makes of each value of its source column. */
function changing(
  { column, sourceColName = column }: Field,
  change: (value: Scalar, variables: Variables) => Scalar | Scalar[],
): FieldStep {
  return (row, variables) => {
    const given = valuesOf(row.get(sourceColName));
    const values = given.flatMap((value) => change(value, variables));
    if (given.length > 0) row.set(column, values.length > 1 ? values : values.at(0));
  };
}

function split(text: string, pattern: JavaPattern): string[] {
  const ends = [...pattern.findAll(text).map(({ index, 0: found }) => [index, index + found.length]), [text.length]];
  const parts = ends.map(([end], i) => text.slice(i === 0 ? 0 : ends[i - 1][1], end));
  return parts.slice(0, parts.findLastIndex(Boolean) + 1);
}

function regexStep(field: Field): FieldStep | false {
  const { splitBy, regex, replaceWith, groupNames, column, sourceColName = column } = field;
  const source = splitBy ?? regex;
  if (source === undefined) return false;
  const pattern = new JavaPattern(source);
  if (splitBy !== undefined) return changing(field, (value) => split(cellText(value), pattern));
  if (replaceWith !== undefined) {
    const replacer = pattern.replacer(replaceWith);
    return (row, variables) => {
      const matches = valuesOf(row.get(sourceColName)).some((value) => pattern.findAll(cellText(value)).length > 0);
      if (matches) changing(field, (value) => pattern.replace(cellText(value), replacer))(row, variables);
    };
  }
  const names = groupNames?.split(',').map((name) => name.trim());
  return (row) => {
    const matches = valuesOf(row.get(sourceColName)).flatMap((value) => pattern.findAll(cellText(value)).slice(0, 1));
    const put = (name: string, ...groups: number[]): void => {
      const values = matches.flatMap((match) => groups.flatMap((group) => groupOf(match, group) ?? []));
      if (name && values.length > 0) row.set(name, values.length > 1 ? values : values[0]);
    };
    if (names) names.forEach((name, i) => put(name, i + 1));
    else put(column, ...Array.from({ length: pattern.groupCount }, (_, i) => i + 1));
  };
}

function templateStep({ column, template }: Field): FieldStep | false {
  if (template === undefined) return false;
  const names = [...template.matchAll(PLACEHOLDER)].map(([, name]) => name);
  return (row, variables) => {
    const values = names.map((name) => variables.value(name) ?? null);
    if (!values.includes(null)) row.set(column, template === `\${${names[0]}}` ? values[0] : variables.fill(template));
  };
}

function dateStep(field: Field, context: ImportContext): FieldStep | false {
  const { dateTimeFormat, locale, column } = field;
  if (dateTimeFormat === undefined) return false;
  // Java's old parser is lenient: it takes one digit for two, 13 o'clock for hh, and any text after the date.
  const hours = /a/.test(dateTimeFormat.replace(/'.*?'/g, '')) ? dateTimeFormat : dateTimeFormat.replace('hh', 'HH');
  const zone = localZone();
  const readers = [hours, hours.replace(/\b([MdHhms])\1\b/g, '$1')].map((format) =>
    dateReader(format, locale?.replace('_', '-'), zone),
  );
  return changing(field, (value) => {
    if (value instanceof Date) return value;
    const text = cellText(value).trim();
    for (let end = Math.min(text.length, 2 * dateTimeFormat.length + 20); end > 0; end--) {
      const date = /\d\d/.test(text.slice(end - 1, end + 1))
        ? undefined
        : readers.map((read) => read(text.slice(0, end))).find(Boolean);
      if (date) return date;
    }
    if (text !== '')
      context.warn(`The value "${text}" of ${column} does not fit "${dateTimeFormat}", and was left out.`);
    return [];
  });
}

function numberStep(field: Field): FieldStep | false {
  const { formatStyle, locale = 'en', column } = field;
  if (formatStyle === undefined) return false;
  const parts = new Intl.NumberFormat(locale.replace('_', '-')).formatToParts(1234567.5);
  const [group, decimal] = ['group', 'decimal'].map((kind) => parts.find(({ type }) => type === kind)?.value ?? '');
  return changing(field, (value) => {
    if (typeof value !== 'string') return value;
    const digits = value
      .replace(/[\s%\p{Sc}]/gu, '')
      .replaceAll(group, '')
      .replace(decimal, '.');
    if (digits === '') return [];
    if (!/^[-+]?(\d+\.?\d*|\.\d+)$/.test(digits))
      throw badRequest(`The value "${value}" of ${column} is not a number in the locale ${locale}.`);
    if (/^percent$/i.test(formatStyle)) return Number(digits) / 100;
    if (/^[-+]?\d+$/.test(digits)) return narrowInteger(BigInt(digits));
    return /^integer$/i.test(formatStyle) ? Math.trunc(Number(digits)) : Number(digits);
  });
}

const logTransformer: TransformerFactory = ({ attributes: { logTemplate = '', logLevel = 'info' } }, { host }) => {
  const level = /^(warn|error)$/i.test(logLevel) ? 'WARN' : /^info$/i.test(logLevel) ? 'INFO' : 'DEBUG';
  return (row, variables) => (host.notify('log', level, variables.fill(logTemplate)), [row]);
};

const TRANSFORMERS: ReadonlyMap<string, TransformerFactory> = new Map([
  ['RegexTransformer', byField(regexStep)],
  ['TemplateTransformer', byField(templateStep)],
  ['DateFormatTransformer', byField(dateStep)],
  ['NumberFormatTransformer', byField(numberStep)],
  [
    'HTMLStripTransformer',
    byField((field) => field.stripHTML === 'true' && changing(field, (value) => stripHtml(cellText(value)).text)),
  ],
  ['ClobTransformer', byField((field) => field.clob === 'true' && changing(field, cellText))],
  ['LogTransformer', logTransformer],
]);

export function transformersOf(entity: Entity, context: ImportContext): Transformer[] {
  const names = commaSeparated(entity.attributes.transformer);
  return names.map((name) => {
    if (name.startsWith('script:')) return (row) => context.callScript(name.slice('script:'.length), row);
    const create = TRANSFORMERS.get(shortClassName(name));
    if (!create)
      throw badRequest(
        `The transformer ${name} is not supported. There are ${[...TRANSFORMERS.keys()].join(', ')} and script:NAME.`,
      );
    return create(entity, context);
  });
}
