import { Long } from '../../base/values.ts';
import { compareValues } from '../tuples.ts';
import { type Arguments, asDoubles, type EvaluatorFunction, type EvaluatorTable } from './arguments.ts';

/** True if the comparison holds between each argument and the next. */
function comparison(holds: (order: number) => boolean): EvaluatorFunction {
  return (args) => {
    const values = args.all(2);
    if (values.includes(null)) throw args.error('cannot compare a missing value. Test it with notNull() first.');
    return values.slice(1).every((value, i) => holds(compareValues(values[i], value)));
  };
}

const places = (args: Arguments): number[] => Array.from({ length: Math.max(args.count, 2) }, (_, i) => i);

export const LOGIC: EvaluatorTable = {
  eq: comparison((order) => order === 0),
  gt: comparison((order) => order > 0),
  gteq: comparison((order) => order >= 0),
  lt: comparison((order) => order < 0),
  lteq: comparison((order) => order <= 0),
  and: (args) => places(args).every((i) => args.boolean(i)),
  or: (args) => places(args).some((i) => args.boolean(i)),
  eor: (args) => places(args).filter((i) => args.boolean(i)).length === 1,
  not: (args) => !args.boolean(0),
  if: (args) => asDoubles(args.value(args.boolean(0) ? 1 : 2)),
  coalesce: (args) => asDoubles(args.all(1).find((value) => value !== null) ?? null),
  isNull: (args) => args.value(0) === null,
  notNull: (args) => args.value(0) !== null,
  recNum: ({ turn }) => new Long(turn),
};
