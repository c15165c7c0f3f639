import type { Tuple } from '../model.ts';
import type { StreamFunction } from '../operands.ts';
import { checkHeld, comparator, keyOf, merged, runsOf } from '../tuples.ts';

/** What a join makes of a tuple on the left, and those on the right that match it. */
type Combine = (left: Tuple, matches: readonly Tuple[]) => readonly Tuple[];

const inner: Combine = (left, matches) => matches.map((right) => merged(left, right));
const outer: Combine = (left, matches) => (matches.length > 0 ? inner(left, matches) : [left]);

/** Walks two sorted streams side by side, holding only the right one's tuples of one key. */
function mergeJoin(combine: Combine, keepsUnmatchedRight: boolean = false): StreamFunction {
  return (operands) => {
    const [left, right] = operands.streams(2);
    const [leftFields, rightFields] = operands.equalities('on');
    const order = operands.orderBy(left, leftFields);
    if (operands.orderBy(right, rightFields).some(({ descending }, i) => descending !== order[i].descending)) {
      throw operands.error('needs both its inputs sorted in the same direction.');
    }
    const compare = comparator(order, rightFields);
    return {
      order: keepsUnmatchedRight ? order : left.order,
      async *read() {
        const runs = runsOf(right.read(), rightFields);
        try {
          let run = await runs.next();
          let isMatched = false;
          for await (const tuple of left.read()) {
            for (; !run.done && compare(tuple, run.value[0]) > 0; run = await runs.next(), isMatched = false) {
              if (keepsUnmatchedRight && !isMatched) yield* run.value;
            }
            const matches = !run.done && compare(tuple, run.value[0]) === 0 ? run.value : [];
            isMatched ||= matches.length > 0;
            for (const joined of combine(tuple, matches)) {
              await operands.scope.pause();
              yield joined;
            }
          }
          for (; keepsUnmatchedRight && !run.done; run = await runs.next(), isMatched = false) {
            if (!isMatched) yield* run.value;
          }
        } finally {
          await runs.return(undefined);
        }
      },
    };
  };
}

/** Holds the whole `hashed` stream, and needs no order. A missing value matches nothing. */
function hashedJoin(combine: Combine): StreamFunction {
  return (operands) => {
    const [left, right] = [operands.stream(), operands.namedStream('hashed')];
    const [leftFields, rightFields] = operands.equalities('on');
    return {
      order: left.order,
      async *read() {
        const table = new Map<string, Tuple[]>();
        let count = 0;
        for await (const tuple of right.read()) {
          if (rightFields.some((field) => (tuple.get(field) ?? null) === null)) continue;
          checkHeld(++count);
          const key = keyOf(tuple, rightFields);
          if (!table.get(key)?.push(tuple)) table.set(key, [tuple]);
        }
        for await (const tuple of left.read()) {
          for (const joined of combine(tuple, table.get(keyOf(tuple, leftFields)) ?? [])) {
            await operands.scope.pause();
            yield joined;
          }
        }
      },
    };
  };
}

export const JOINS: Readonly<Record<string, StreamFunction>> = {
  innerJoin: mergeJoin(inner),
  leftOuterJoin: mergeJoin(outer),
  fullOuterJoin: mergeJoin(outer, true),
  intersect: mergeJoin((left, matches) => (matches.length > 0 ? [left] : [])),
  complement: mergeJoin((left, matches) => (matches.length > 0 ? [] : [left])),
  hashJoin: hashedJoin(inner),
  outerHashJoin: hashedJoin(outer),
};
