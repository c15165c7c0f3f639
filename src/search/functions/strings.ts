import { allExist, call, derived, noNumbers, perDocument, textAt, type ValueSource } from './value-source.ts';

export function concatenation(operands: readonly ValueSource[]): ValueSource {
  return derived('string', call('concat', operands), operands, (values) => ({
    numbers: noNumbers('concat()'),
    exists: allExist(values),
    value(doc) {
      const texts = values.map((one, i) => textAt(operands[i], one, doc));
      return texts.includes(undefined) ? null : texts.join('');
    },
  }));
}

/** How alike two texts are, from 0 to 1. */
export function stringSimilarity(
  left: ValueSource,
  right: ValueSource,
  name: string,
  measure: (a: string, b: string) => number,
): ValueSource {
  return derived('float', call('strdist', [left, right, ` dist=${name}`]), [left, right], ([a, b]) => ({
    numbers: perDocument((doc) => {
      const [first, second] = [textAt(left, a, doc), textAt(right, b, doc)];
      return first === undefined || second === undefined
        ? Number(first === second)
        : Math.fround(measure(first, second));
    }),
    exists: allExist([a, b]),
  }));
}
