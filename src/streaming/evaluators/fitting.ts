import type { Value } from '../../base/values.ts';
import { type Arguments, doubles } from './arguments.ts';
import { centered, dot } from './samples.ts';

const DEFAULT_DEGREE = 3;

/** The least-squares polynomial's values at each x. Takes `y`, or `x` and `y`, and then perhaps a degree. */
export function polyfit(args: Arguments): Value {
  const hasX = args.count > 1 && Array.isArray(args.value(1));
  const [x, y] = hasX ? args.pair() : [args.list(0).map((_, i) => i), args.numbers(0)];
  const degree = Math.min(args.size(hasX ? 2 : 1, DEFAULT_DEGREE), new Set(x).size - 1);
  args.checkWork(x.length * (degree + 1) ** 2);
  // Projecting onto orthogonal polynomials stays exact where plain powers of x would not.
  const places = centered(x);
  const basis: number[][] = [];
  let fitted = y.map(() => 0);
  for (let next = x.map(() => 1); basis.length <= degree;) {
    for (const earlier of basis) {
      const overlap = dot(next, earlier);
      next = next.map((value, i) => value - overlap * earlier[i]);
    }
    const length = Math.sqrt(dot(next, next));
    const unit = next.map((value) => value / length);
    const weight = dot(y, unit);
    fitted = fitted.map((value, i) => value + weight * unit[i]);
    basis.push(unit);
    next = unit.map((value, i) => value * places[i]);
  }
  return doubles(fitted);
}
