import { Double, Long, longValue, narrowInteger, numberOf, type Value } from '../../base/values.ts';
import type { Arguments, EvaluatorFunction, EvaluatorTable } from './arguments.ts';

type Operation = (a: number, b: number) => number;

/** A number as its shortest decimal: `digits` times ten to the `exponent`. */
function decimalOf(number: number): { digits: bigint; exponent: number } {
  const [mantissa, power] = number.toExponential().split('e');
  const [whole, fraction = ''] = mantissa.split('.');
  return { digits: BigInt(whole + fraction), exponent: Number(power) - fraction.length };
}

const needsDecimals = (a: number, b: number): boolean =>
  Number.isFinite(a) && Number.isFinite(b) && !(Number.isInteger(a) && Number.isInteger(b));

// Solr adds and multiplies in decimal, so that 0.1 and 0.2 make 0.3.
const add: Operation = (a, b) => {
  if (!needsDecimals(a, b)) return a + b;
  const terms = [decimalOf(a), decimalOf(b)];
  const lowest = Math.min(terms[0].exponent, terms[1].exponent);
  const total = terms.reduce((sum, { digits, exponent }) => sum + digits * 10n ** BigInt(exponent - lowest), 0n);
  return Number(`${total}e${lowest}`);
};

const multiply: Operation = (a, b) => {
  if (!needsDecimals(a, b)) return a * b;
  const [x, y] = [decimalOf(a), decimalOf(b)];
  return Number(`${x.digits * y.digits}e${x.exponent + y.exponent}`);
};

/** Combines all its arguments from the left, with the elements of arrays. Any null makes it null. */
function chained(operation: Operation): EvaluatorFunction {
  return (args) => {
    const values = args.all(1).flatMap((value) => (Array.isArray(value) ? value : [value]));
    if (values.length === 0 || values.includes(null)) return null;
    return new Double(values.map((value) => args.toNumber(value)).reduce((a, b) => operation(a, b)));
  };
}

/** Applies to a value, or to each element of an array. Null stays null. */
export function elementwise(compute: (value: Value, args: Arguments) => Value): EvaluatorFunction {
  return (args) => {
    const apply = (value: Value): Value =>
      Array.isArray(value) ? value.map(apply) : value === null ? null : compute(value, args);
    return apply(args.value(0));
  };
}

const unary = (compute: (x: number, args: Arguments) => number): EvaluatorFunction =>
  elementwise((value, args) => new Double(compute(args.toNumber(value), args)));

function dividing(operation: Operation): EvaluatorFunction {
  return (args) => {
    args.checkCount(2);
    if (args.number(1) === 0) throw args.error('cannot divide by 0.');
    return new Double(operation(args.number(0), args.number(1)));
  };
}

function power(args: Arguments): Value {
  args.checkCount(2);
  const [base, exponent] = [args.value(0), args.value(1)];
  if (base === null || exponent === null) return null;
  const raise = (a: Value, b: Value): Value => new Double(args.toNumber(a) ** args.toNumber(b));
  if (Array.isArray(base))
    return base.map((one, i) => raise(one, Array.isArray(exponent) ? (exponent[i] ?? null) : exponent));
  return Array.isArray(exponent) ? exponent.map((one) => raise(base, one)) : raise(base, exponent);
}

function toLong(value: Value, args: Arguments): Value {
  if (typeof value === 'bigint') return value;
  if (typeof value === 'string' && /^[+-]?\d+$/.test(value)) return longValue(narrowInteger(BigInt(value)));
  if (numberOf(value) === undefined) throw args.error(`needs a whole number, but got ${String(value)}.`);
  return wholeNumber(Math.trunc(args.toNumber(value)), args);
}

function wholeNumber(number: number, args: Arguments): Value {
  if (!Number.isFinite(number)) throw args.error(`cannot make a whole number of ${number}.`);
  return Number.isSafeInteger(number) ? new Long(number + 0) : BigInt(number);
}

/** The product of the whole numbers from 1 to `count`, each first passed through `factor`. */
function product(count: number, factor: (i: number) => number): number {
  let total = 1;
  for (let i = 1; i <= count; i++) total *= factor(i);
  return total;
}

const METRES: ReadonlyMap<string, number> = new Map(
  Object.entries({
    millimeters: 0.001,
    centimeters: 0.01,
    meters: 1,
    kilometers: 1000,
    inches: 0.0254,
    feet: 0.3048,
    yards: 0.9144,
    miles: 1609.344,
  }),
);

function convert(args: Arguments): Value {
  const [from, to] = [0, 1].map((index) => METRES.get(args.name(index).toLowerCase()));
  if (!from || !to) throw args.error(`knows only the units ${[...METRES.keys()].join(', ')}.`);
  return args.value(2) === null ? null : new Double((args.number(2) * from) / to);
}

const PLAIN = 'abs ceil floor sqrt cbrt log log10 sin asin sinh cos acos cosh tan atan tanh';

export const ARITHMETIC: EvaluatorTable = {
  ...Object.fromEntries(PLAIN.split(' ').map((name) => [name, unary(Math[name as 'abs'])])),
  add: chained(add),
  sub: chained((a, b) => add(a, -b)),
  mult: chained(multiply),
  div: dividing((a, b) => a / b),
  mod: dividing((a, b) => a % b),
  pow: power,
  recip: unary((x) => 1 / x),
  precision: unary((x, args) => Math.round(x * 10 ** args.number(1)) / 10 ** args.number(1)),
  round: elementwise((value, args) => wholeNumber(Math.round(args.toNumber(value)), args)),
  long: elementwise(toLong),
  double: unary((x) => x),
  factorial: (args) => new Double(product(args.size(0), (i) => i)),
  binomialCoefficient: (args) =>
    wholeNumber(Math.round(product(args.size(1), (i) => (args.size(0) - i + 1) / i)), args),
  convert,
};
