// Arrays, and matrices, which are arrays of rows.
import { Double, Long, type Value } from '../../base/values.ts';
import type { Tuple } from '../model.ts';
import { compareValues, dig, isTuple } from '../tuples.ts';
import { type Arguments, asDoubles, doubles, type EvaluatorFunction, type EvaluatorTable } from './arguments.ts';
import { labelled, labelsOf } from './labels.ts';
import { ascending, dot, sum, transposed } from './samples.ts';

/** The first argument says how many numbers. Whole ones come out as longs. */
function progression(args: Arguments, start: number, stride: number): Value {
  return Array.from({ length: args.size(0) }, (_, i) => start + i * stride).map((x) =>
    Number.isSafeInteger(x) ? new Long(x) : new Double(x),
  );
}

function elementAt<T>(args: Arguments, list: readonly T[], index: number): T {
  const element = list.at(args.size(index));
  if (element === undefined) throw args.error(`cannot reach place ${args.size(index)} of ${list.length}.`);
  return element;
}

function tupleArgument(args: Arguments): Tuple {
  const value = args.value(0);
  const only = Array.isArray(value) && value.length === 1 ? value[0] : value;
  if (!isTuple(only)) throw args.error('needs a tuple as its first argument.');
  return only;
}

function joined(args: Arguments): Value {
  const values = args.all(1).flatMap((value) => (Array.isArray(value) ? value : [value]));
  args.checkLength(values.length);
  return asDoubles(values);
}

/** Combines two arrays, or two matrices, element by element. */
function byElement(operation: (a: number, b: number) => number): EvaluatorFunction {
  return (args) => {
    const combine = (a: Value, b: Value): Value => {
      if (!Array.isArray(a)) return new Double(operation(args.toNumber(a), args.toNumber(b)));
      const others = args.toList(b);
      if (others.length !== a.length) throw args.error('needs arrays of one length.');
      return a.map((element, i) => combine(element, others[i]));
    };
    return combine(args.list(0), args.list(1));
  };
}

/** Applies the first argument, a number, to each element of the second. */
function byScalar(operation: (element: number, scalar: number) => number): EvaluatorFunction {
  return (args) => {
    const apply = (value: Value): Value =>
      Array.isArray(value) ? value.map(apply) : new Double(operation(args.toNumber(value), args.number(0)));
    return apply(args.value(1));
  };
}

function convolve(args: Arguments): Value {
  const [a, b] = [args.numbers(0), args.numbers(1)];
  args.checkWork(a.length * b.length);
  const result = Array.from({ length: a.length + b.length - 1 }, () => 0);
  for (let i = 0; i < a.length; i++) for (let j = 0; j < b.length; j++) result[i + j] += a[i] * b[j];
  return doubles(result);
}

function multiplyMatrices(args: Arguments): Value {
  const [rows, right] = [args.matrix(0), args.matrix(1)];
  if (rows.at(0)?.length !== right.length) throw args.error('needs as many columns on the left as rows on the right.');
  const columns = transposed(right);
  args.checkWork(args.checkLength(rows.length * columns.length) * right.length);
  return rows.map((row) => doubles(columns.map((column) => dot(row, column))));
}

/** The first argument says how many, and the second from where. */
function primes(args: Arguments): Value {
  const found: Value[] = [];
  let steps = 0;
  for (let candidate = Math.max(2, Math.ceil(args.number(1))); found.length < args.size(0); candidate++) {
    args.checkWork((steps += Math.sqrt(candidate)));
    let divisor = 2;
    while (divisor * divisor <= candidate && candidate % divisor !== 0) divisor++;
    if (divisor * divisor > candidate) found.push(candidate);
  }
  return found;
}

function transpose(args: Arguments): Value {
  const { rows, columns } = labelsOf(args.list(0));
  return labelled(transposed(args.matrix(0)).map(doubles), { rows: columns, columns: rows });
}

export const ARRAYS: EvaluatorTable = {
  primes,
  pairSort: (args) => transposed(transposed(args.pair()).sort((a, b) => a[0] - b[0] || a[1] - b[1])).map(doubles),
  array(args) {
    const values = args.all();
    args.checkLength(values.flat(2).length);
    const sort = args.options.get('sort');
    if (sort !== undefined) values.sort((a, b) => compareValues(a, b) * (sort === 'desc' ? -1 : 1));
    return asDoubles(values);
  },
  sequence: (args) => progression(args, args.number(1), args.number(2)),
  repeat: (args) => Array.from({ length: args.size(1) }, () => new Double(args.number(0))),
  ones: (args) => progression(args, 1, 0),
  zeros: (args) => progression(args, 0, 0),
  natural: (args) => progression(args, 0, 1),
  col: (args) => args.list(0).map((tuple) => dig(tuple, args.name(1))),
  getValue: (args) => dig(tupleArgument(args), args.name(1)),
  setValue: (args) => new Map(tupleArgument(args)).set(args.name(1), asDoubles(args.value(2) ?? args.name(2))),
  length: (args) => new Long(args.list(0).length),
  rev: (args) => asDoubles(args.list(0).toReversed()),
  asc: (args) => doubles(ascending(args.numbers(0))),
  copyOf: (args) => args.list(0).slice(0, args.size(1, args.list(0).length)),
  copyOfRange: (args) => args.list(0).slice(args.size(1, 0), args.size(2, args.list(0).length)),
  ltrim: (args) => asDoubles(args.list(0).slice(args.size(1))),
  rtrim: (args) => asDoubles(args.list(0).slice(0, Math.max(0, args.list(0).length - args.size(1)))),
  append: joined,
  addAll: joined,
  indexOf: (args) => new Long(args.list(0).findIndex((one) => compareValues(one, args.value(1) ?? args.name(1)) === 0)),
  valueAt(args) {
    const element = elementAt(args, args.list(0), 1);
    return asDoubles(args.count > 2 ? elementAt(args, args.toList(element), 2) : element);
  },
  ebeAdd: byElement((a, b) => a + b),
  ebeSubtract: byElement((a, b) => a - b),
  ebeMultiply: byElement((a, b) => a * b),
  ebeDivide: byElement((a, b) => a / b),
  scale: byScalar((x, scalar) => x * scalar),
  scalarAdd: byScalar((x, scalar) => x + scalar),
  scalarSubtract: byScalar((x, scalar) => x - scalar),
  scalarMultiply: byScalar((x, scalar) => x * scalar),
  scalarDivide: byScalar((x, scalar) => x / scalar),
  conv: convolve,
  matrix: (args) => args.all(1).map((_, i) => doubles(args.numbers(i))),
  transpose,
  matrixMult: multiplyMatrices,
  rowAt: (args) => doubles(elementAt(args, args.matrix(0), 1)),
  colAt: (args) => doubles(elementAt(args, transposed(args.matrix(0)), 1)),
  rowCount: (args) => new Long(args.matrix(0).length),
  columnCount: (args) => new Long(args.matrix(0).at(0)?.length ?? 0),
  sumRows: (args) => doubles(args.matrix(0).map(sum)),
  sumColumns: (args) => doubles(transposed(args.matrix(0)).map(sum)),
  grandSum: (args) => new Double(sum(args.matrix(0).map(sum))),
};
