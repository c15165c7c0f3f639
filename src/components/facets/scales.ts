// The arithmetic of range facets, for each kind of field that has them.
import { applyDateMath, parseDateMath } from '../../base/dates.ts';
import { badRequest } from '../../base/errors.ts';
import { parseDecimal } from '../../base/params.ts';
import { Double, Float, longValue, narrowInteger, type Value } from '../../base/values.ts';
import type { Clock, FieldKind, SchemaField } from '../../schema/model.ts';

/** A place on a scale. For a field with a column, it is also that value's key. */
export type Point = number | bigint;

export interface Scale {
  parse(text: string): Point;
  show(point: Point): Value;
  gap(text: string): { readonly shown: Value; after(point: Point): Point };
}

/** `sample` is one of the request's bounds. */
type ScaleFactory = (field: SchemaField, clock: Clock, sample: string) => Scale;

function additiveScale(parse: Scale['parse'], show: Scale['show'], add: (a: Point, b: Point) => Point): Scale {
  return {
    parse,
    show,
    gap(text) {
      const gap = parse(text);
      return { shown: show(gap), after: (point) => add(point, gap) };
    },
  };
}

function integerScale(field: SchemaField, bits: number, show: Scale['show']): Scale {
  const parse = (text: string): Point => {
    if (/^[+-]?\d{1,30}$/.test(text) && BigInt.asIntN(bits, BigInt(text)) === BigInt(text))
      return narrowInteger(BigInt(text));
    throw badRequest(`Can't parse value "${text}" for field ${field.name}: expected a whole number of ${bits} bits.`);
  };
  return additiveScale(parse, show, (a, b) => narrowInteger(BigInt.asIntN(bits, BigInt(a) + BigInt(b))));
}

function decimalScale(field: SchemaField, round: (value: number) => number, show: (value: number) => Value): Scale {
  const parse = (text: string): Point => {
    const value = parseDecimal(text);
    if (value !== undefined && !Number.isNaN(value)) return round(value);
    throw badRequest(`Can't parse value "${text}" for field ${field.name}: expected a number.`);
  };
  return additiveScale(
    parse,
    (point) => show(Number(point)),
    (a, b) => round(Number(a) + Number(b)),
  );
}

const dateScale: ScaleFactory = (_field, clock) => ({
  parse: (text) => parseDateMath(text, clock).getTime(),
  show: (point) => new Date(Number(point)),
  gap: (math) => ({
    shown: math,
    after: (point) => applyDateMath(new Date(Number(point)), math, clock.timeZone).getTime(),
  }),
});

/** Its points are whole minor units, such as cents, of the currency that the sample names. */
const currencyScale: ScaleFactory = (field, _clock, sample) => {
  const codeOf = (text: string): string => text.split(',')[1] ?? field.type.args.get('defaultCurrency', 'USD');
  const currency = codeOf(sample);
  if (!/^[A-Z]{3}$/.test(currency))
    throw badRequest(`"${currency}" is not a currency code such as USD, for field ${field.name}.`);
  const digits =
    new Intl.NumberFormat('en', { style: 'currency', currency }).resolvedOptions().maximumFractionDigits ?? 2;
  const parse = (text: string): Point => {
    const amount = parseDecimal(text.split(',')[0]);
    if (amount !== undefined && Number.isFinite(amount) && codeOf(text) === currency)
      return Math.round(amount * 10 ** digits);
    throw badRequest(
      `Can't parse value "${text}" for field ${field.name}: expected an amount such as 5.00,${currency}.`,
    );
  };
  const show = (point: Point): string => `${(Number(point) / 10 ** digits).toFixed(digits)},${currency}`;
  return additiveScale(parse, show, (a, b) => Number(a) + Number(b));
};

const SCALES: Partial<Record<FieldKind, ScaleFactory>> = {
  int: (field) => integerScale(field, 32, Number),
  long: (field) => integerScale(field, 64, longValue),
  float: (field) => decimalScale(field, Math.fround, (value) => new Float(value)),
  double: (field) => decimalScale(field, Number, (value) => new Double(value)),
  date: dateScale,
  dateRange: dateScale,
  currency: currencyScale,
};

export function scaleOf(field: SchemaField, clock: Clock, sample: string): Scale {
  const create = SCALES[field.type.kind];
  if (create) return create(field, clock, sample);
  throw badRequest(`Unable to range facet on field "${field.name}": it must hold numbers, dates or money.`);
}
