// Conditions, and functions that choose between values.
import { chosen, mapped, pairwise } from './arithmetic.ts';
import {
  ALL_EXIST,
  allExist,
  anyExists,
  type BlockReader,
  call,
  derived,
  folded,
  type LeafValues,
  type Merge,
  numberAt,
  perDocument,
  textAt,
  valueAt,
  type ValueSource,
  type ValueType,
} from './value-source.ts';

/** A number is true unless it is 0; text is true where it exists. */
function truthOf({ type }: ValueSource, { numbers, exists = ALL_EXIST }: LeafValues): BlockReader {
  return type === 'string' ? exists : mapped(numbers, (x) => Number(x !== 0));
}

export function existence(operand: ValueSource): ValueSource {
  return derived('boolean', call('exists', [operand]), [operand], ([{ exists = ALL_EXIST }]) => ({ numbers: exists }));
}

export function negation(operand: ValueSource): ValueSource {
  return derived('boolean', call('not', [operand]), [operand], ([values]) => ({
    numbers: mapped(truthOf(operand, values), (truth) => 1 - truth),
  }));
}

/** Combines the operands' truths. */
export function connective(name: string, operands: readonly ValueSource[], merge: Merge): ValueSource {
  return derived('boolean', call(name, operands), operands, (values) => ({
    numbers: folded(
      values.map((one, i) => truthOf(operands[i], one)),
      merge,
    ),
  }));
}

/** As in Solr, true where some operands are true and some are not. */
export function exclusiveOr(operands: readonly ValueSource[]): ValueSource {
  return derived('boolean', call('xor', operands), operands, (values) => {
    const truths = values.map((one, i) => truthOf(operands[i], one));
    const count = folded(
      truths,
      pairwise((a, b) => a + b),
    );
    return { numbers: mapped(count, (trues) => Number(trues > 0 && trues < operands.length)) };
  });
}

export function comparison(
  name: string,
  operands: readonly ValueSource[],
  holds: (a: number, b: number) => boolean,
): ValueSource {
  // Java's order, in which NaN is the highest number.
  const compare = pairwise((a, b) =>
    Number(Number.isNaN(a) || Number.isNaN(b) ? holds(+Number.isNaN(a), +Number.isNaN(b)) : holds(a, b)),
  );
  return derived('boolean', call(name, operands), operands, (values) => ({
    numbers: folded(
      values.map(({ numbers }) => numbers),
      compare,
    ),
    exists: allExist(values),
  }));
}

/** A missing value equals only another missing one. */
export function equality(left: ValueSource, right: ValueSource): ValueSource {
  const same = pairwise((a, b) => Number(Object.is(a, b)));
  return derived('boolean', call('eq', [left, right]), [left, right], ([a, b]) => {
    const exists = allExist([a, b]);
    if (left.type === 'string' || right.type === 'string') {
      const isComparable = left.type === right.type;
      return {
        numbers: perDocument((doc) => Number(isComparable && textAt(left, a, doc) === textAt(right, b, doc))),
        exists,
      };
    }
    const existAlike = folded([a.exists ?? ALL_EXIST, b.exists ?? ALL_EXIST], same);
    return { numbers: folded([folded([a.numbers, b.numbers], same), existAlike], pairwise(Math.min)), exists };
  });
}

function commonType([first, ...rest]: readonly ValueSource[]): ValueType {
  if (rest.every(({ type }) => type === first.type)) return first.type;
  return [first, ...rest].some(({ type }) => type === 'string') ? 'string' : 'double';
}

export function conditional(test: ValueSource, yes: ValueSource, no: ValueSource): ValueSource {
  return derived(commonType([yes, no]), call('if', [test, yes, no]), [test, yes, no], ([tested, a, b]) => {
    const truth = truthOf(test, tested);
    return {
      numbers: chosen(truth, a.numbers, b.numbers),
      exists: chosen(truth, a.exists ?? ALL_EXIST, b.exists ?? ALL_EXIST),
      value: (doc) => (numberAt(truth, doc) ? valueAt(yes, a, doc) : valueAt(no, b, doc)),
    };
  });
}

/** The first operand that has a value. */
export function firstExisting(operands: readonly ValueSource[]): ValueSource {
  return derived(commonType(operands), call('def', operands), operands, (values) => ({
    numbers: values
      .slice(0, -1)
      .reduceRight(
        (rest, { numbers, exists }) => (exists ? chosen(exists, numbers, rest) : numbers),
        values[values.length - 1].numbers,
      ),
    exists: anyExists(values),
    value(doc) {
      const index = values.findIndex(({ exists }) => !exists || numberAt(exists, doc) !== 0);
      return index < 0 ? null : valueAt(operands[index], values[index], doc);
    },
  }));
}
