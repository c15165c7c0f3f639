// Numbers and dates. Point types have only the numeric column; Trie types and their elders have terms as well.
import { parseDateMath } from '../../base/dates.ts';
import { badRequest } from '../../base/errors.ts';
import { parseDecimal } from '../../base/params.ts';
import { shortestFloat, textOf } from '../../base/value-text.ts';
import { Double, Float, longValue, narrowInteger, numberOf, type Value } from '../../base/values.ts';
import { type FieldClass, primitiveDefaults } from '../field-class.ts';
import type { FieldCodec, FieldValue } from '../model.ts';

type Numeric = number | bigint;
export type NumberKind = 'int' | 'long' | 'float' | 'double' | 'date';

const INTEGER = /^[+-]?\d+$/;
const SIGN_BIT: number = 2 ** 31;
const scratch: DataView = new DataView(new ArrayBuffer(8));

const hex = (word: number): string => (word >>> 0).toString(16).padStart(8, '0');

/** Sixteen hexadecimal digits that sort as the integers do. */
export function integerTerm(value: Numeric): string {
  if (typeof value === 'bigint') return (value + 2n ** 63n).toString(16).padStart(16, '0');
  return hex(Math.floor(value / 2 ** 32) + SIGN_BIT) + hex(value);
}

export const termInteger = (term: string): Numeric => narrowInteger(BigInt(`0x${term}`) - 2n ** 63n);

function decimalTerm(value: number): string {
  scratch.setFloat64(0, value);
  const sign = scratch.getInt32(0) >> 31;
  return hex(scratch.getInt32(0) ^ (sign | SIGN_BIT)) + hex(scratch.getInt32(4) ^ sign);
}

function termDecimal(term: string): number {
  const high = parseInt(term.slice(0, 8), 16);
  const sign = ~high >> 31;
  scratch.setInt32(0, high ^ (sign | SIGN_BIT));
  scratch.setInt32(4, parseInt(term.slice(8), 16) ^ sign);
  return scratch.getFloat64(0);
}

/** A fraction is cut off a number, as in Solr, but text must be whole. */
function wholeNumber(input: Value): Numeric | undefined {
  if (typeof input === 'bigint') return narrowInteger(input);
  if (typeof input === 'string') {
    if (!INTEGER.test(input)) return undefined;
    return input.length < 16 ? Number(input) + 0 : narrowInteger(BigInt(input));
  }
  const whole = Math.trunc(numberOf(input) ?? NaN) + 0;
  return Number.isSafeInteger(whole) ? whole : Number.isFinite(whole) ? BigInt(whole) : undefined;
}

function parseInteger(input: Value, bits: 32 | 64): Numeric {
  const value = wholeNumber(input);
  if (typeof value === 'number' && (bits === 64 || (value | 0) === value)) return value;
  if (typeof value === 'bigint' && BigInt.asIntN(bits, value) === value) return value;
  throw badRequest(`Invalid Number: "${textOf(input)}" is not a whole number of at most ${bits} bits.`);
}

function parseFloating(input: Value): number {
  const value = typeof input === 'string' ? parseDecimal(input) : numberOf(input);
  if (value === undefined) throw badRequest(`Invalid Number: "${textOf(input)}" is not a number such as 12 or -3.5.`);
  return value;
}

type NumberFormat = Pick<FieldCodec, 'parse' | 'display' | 'toTerm' | 'fromTerm' | 'fromKey'> & {
  toKey(value: FieldValue): Numeric;
};

const INTEGERS: Omit<NumberFormat, 'parse' | 'display'> = {
  toTerm: (value) => integerTerm(value as Numeric),
  fromTerm: termInteger,
  toKey: (value) => value as Numeric,
  fromKey: (key) => key,
};
const DECIMALS: typeof INTEGERS = { ...INTEGERS, toTerm: (value) => decimalTerm(Number(value)), fromTerm: termDecimal };

const FORMATS: Readonly<Record<NumberKind, NumberFormat>> = {
  int: { ...INTEGERS, parse: (input) => parseInteger(input, 32), display: (value) => value },
  long: { ...INTEGERS, parse: (input) => parseInteger(input, 64), display: (value) => longValue(value as Numeric) },
  float: {
    ...DECIMALS,
    // It is kept with the fewest digits that are the same float, which is nearly always as it came.
    parse: (input) => shortestFloat(parseFloating(input)),
    toKey: (value) => Math.fround(Number(value)),
    toTerm: (value) => decimalTerm(Math.fround(Number(value))),
    display: (value) => new Float(Number(value)),
  },
  double: { ...DECIMALS, parse: parseFloating, display: (value) => new Double(Number(value)) },
  date: {
    parse: (input, clock) => (input instanceof Date ? input : parseDateMath(textOf(input), clock)),
    display: (value) => value,
    toTerm: (value) => integerTerm(Number(value)),
    fromTerm: (term) => new Date(Number(termInteger(term))),
    toKey: (value) => (value as Date).getTime(),
    fromKey: (key) => new Date(Number(key)),
  },
};

export function numberCodec(kind: NumberKind, hasTerms: boolean): FieldCodec {
  const format = FORMATS[kind];
  return {
    ...format,
    kind,
    column: 'numbers',
    hasTerms,
    index(field, value, sink) {
      sink.number(field.name, format.toKey(value));
      if (hasTerms) sink.term(field.name, field.termOptions, format.toTerm(value));
    },
  };
}

export function pointClass(kind: NumberKind): FieldClass {
  return { accepts: [], defaults: primitiveDefaults, create: () => numberCodec(kind, false) };
}

export function trieClass(kind: NumberKind): FieldClass {
  return { accepts: ['precisionStep'], defaults: primitiveDefaults, create: () => numberCodec(kind, true) };
}

/** `TrieField` names its kind in an attribute. */
export const ANY_TRIE: FieldClass = {
  accepts: ['precisionStep', 'type'],
  defaults: primitiveDefaults,
  create({ args }) {
    const kind = args.get('type', 'int').toLowerCase().replace('integer', 'int');
    if (!Object.hasOwn(FORMATS, kind)) throw badRequest('type must be integer, long, float, double or date.');
    return numberCodec(kind as NumberKind, true);
  },
};
