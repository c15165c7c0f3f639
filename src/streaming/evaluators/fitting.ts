// Curves through or near points. A curve is the array of its values at the points, and remembers its function.
import { Double, type Value } from '../../base/values.ts';
import { floorIndex } from '../../index/int-list.ts';
import { dig } from '../tuples.ts';
import { type Arguments, doubles, type EvaluatorFunction, type EvaluatorTable } from './arguments.ts';
import { olsRegress, smoothed } from './regression.ts';
import { differences, dot, mean } from './samples.ts';

const DEFAULT_DEGREE = 3;
const INTEGRAL_STEPS = 2000;
const STEPS_FOR_A_TERM = 4;

interface Curve {
  readonly x: readonly number[];
  /** Whether it has values only from the first x to the last. */
  readonly isBounded: boolean;
  /** What one value costs. */
  readonly steps: number;
  at(x: number): number;
  slopeAt(x: number): number;
}

const curves = new WeakMap<Value[], Curve>();

function valuesOf(curve: Curve): Value {
  const values = doubles(curve.x.map((x) => curve.at(x)));
  curves.set(values, curve);
  return values;
}

function curveOf(args: Arguments): Curve {
  const curve = curves.get(args.list(0));
  if (!curve) throw args.error('needs a curve from lerp(), spline(), akima(), loess() or polyfit().');
  return curve;
}

function within(curve: Curve, x: number, args: Arguments): number {
  const [first, last] = [curve.x[0], curve.x[curve.x.length - 1]];
  if (curve.isBounded && !(x >= first && x <= last)) throw args.error(`needs an x from ${first} to ${last}, not ${x}.`);
  return x;
}

const hasX = (args: Arguments): boolean => args.count > 1 && Array.isArray(args.value(1));

/** The arguments `x` and `y`, or `y` alone. */
const pointsOf = (args: Arguments): [number[], number[]] =>
  hasX(args) ? args.pair() : [args.list(0).map((_, i) => i), args.numbers(0)];

/** The least-squares polynomial, as a sum of orthogonal ones. That stays exact where plain powers of x would not. */
function polyfit(args: Arguments): Value {
  const [x, y] = pointsOf(args);
  const degree = Math.min(args.size(hasX(args) ? 2 : 1, DEFAULT_DEGREE), new Set(x).size - 1);
  args.checkWork(x.length * (degree + 1) * STEPS_FOR_A_TERM);
  const terms: { weight: number; centre: number; length: number }[] = [];
  let [earlier, next] = [x.map(() => 0), x.map(() => 1)];
  while (terms.length <= degree) {
    const length = Math.sqrt(dot(next, next));
    const unit = next.map((value) => value / length);
    const centre = dot(
      x,
      unit.map((value) => value * value),
    );
    terms.push({ weight: dot(y, unit), centre, length });
    [earlier, next] = [unit, unit.map((value, i) => (x[i] - centre) * value - length * earlier[i])];
  }
  const evaluate = (place: number): { value: number; slope: number } => {
    const total = { value: 0, slope: 0 };
    let [before, raw] = [
      { value: 0, slope: 0 },
      { value: 1, slope: 0 },
    ];
    for (const { weight, centre, length } of terms) {
      const [value, slope] = [raw.value / length, raw.slope / length];
      total.value += weight * value;
      total.slope += weight * slope;
      raw = {
        value: (place - centre) * value - length * before.value,
        slope: value + (place - centre) * slope - length * before.slope,
      };
      before = { value, slope };
    }
    return total;
  };
  return valuesOf({
    x,
    isBounded: false,
    steps: terms.length * STEPS_FOR_A_TERM,
    at: (at) => evaluate(at).value,
    slopeAt: (at) => evaluate(at).slope,
  });
}

/** The slopes at both ends of each piece, from the widths of the pieces and the slopes of their chords. */
type EndSlopes = (widths: number[], chords: number[]) => (piece: number) => readonly [number, number];

type Smoothing = (x: number[], y: number[], args: Arguments) => number[];

const STEPS_FOR_A_NEIGHBOUR = 10;

const loess: Smoothing = (x, y, args) => {
  const span = Math.trunc(args.options.float('bandwidth', 0.25) * x.length);
  const rounds = Math.max(0, args.options.int('robustIterations', 2));
  if (span < 2 || span > x.length) throw args.error(`needs a bandwidth from ${2 / x.length} to 1.`);
  args.checkWork(x.length * span * (rounds + 1) * STEPS_FOR_A_NEIGHBOUR);
  return smoothed(x, y, span, rounds);
};

/** Joins neighbouring points with cubics. */
function interpolation(fewestPoints: number, endSlopes: EndSlopes, smooth?: Smoothing): EvaluatorFunction {
  return (args) => {
    const [x, given] = pointsOf(args);
    const widths = differences(x.slice(1), x);
    if (x.length < fewestPoints || !widths.every((width) => width > 0))
      throw args.error(`needs at least ${fewestPoints} points, with rising x.`);
    const y = smooth?.(x, given, args) ?? given;
    const chords = widths.map((width, i) => (y[i + 1] - y[i]) / width);
    const slopesOf = endSlopes(widths, chords);
    const evaluate = (at: number): { value: number; slope: number } => {
      const piece = Math.min(Math.max(floorIndex(x, at), 0), widths.length - 1);
      const [left, right] = slopesOf(piece);
      const square = (3 * chords[piece] - 2 * left - right) / widths[piece];
      const cube = (left + right - 2 * chords[piece]) / widths[piece] ** 2;
      const t = at - x[piece];
      return { value: y[piece] + t * (left + t * (square + t * cube)), slope: left + t * (2 * square + 3 * t * cube) };
    };
    return valuesOf({
      x,
      isBounded: true,
      steps: Math.log2(x.length),
      at: (at) => evaluate(at).value,
      slopeAt: (at) => evaluate(at).slope,
    });
  };
}

/** The natural spline: its curvature is continuous, and 0 at both ends. */
const naturalSlopes: EndSlopes = (widths, chords) => {
  const [ratios, bends] = [[0], [0]];
  for (let i = 1; i < widths.length; i++) {
    const pivot = 2 * (widths[i - 1] + widths[i]) - widths[i - 1] * ratios[i - 1];
    ratios.push(widths[i] / pivot);
    bends.push((chords[i] - chords[i - 1] - widths[i - 1] * bends[i - 1]) / pivot);
  }
  bends.push(0);
  for (let i = widths.length - 1; i > 0; i--) bends[i] -= ratios[i] * bends[i + 1];
  return (i) => [
    chords[i] - widths[i] * (2 * bends[i] + bends[i + 1]),
    chords[i] + widths[i] * (bends[i] + 2 * bends[i + 1]),
  ];
};

/** Akima's, which an outlier bends only nearby. The two points at each end take a parabola's slopes. */
const akimaSlopes: EndSlopes = (widths, chords) => {
  const last = widths.length;
  const slopeAt = (i: number): number => {
    if (i < 2 || i > last - 2) {
      const first = i < 2 ? 0 : last - 2;
      const bend = (chords[first + 1] - chords[first]) / (widths[first] + widths[first + 1]);
      return chords[first] + bend * [-widths[first], widths[first], widths[first] + 2 * widths[first + 1]][i - first];
    }
    const changes = [Math.abs(chords[i + 1] - chords[i]), Math.abs(chords[i - 1] - chords[i - 2])];
    const [after, before] = mean(changes) > 0 ? changes : [widths[i], widths[i - 1]];
    return (after * chords[i - 1] + before * chords[i]) / (after + before);
  };
  return (i) => [slopeAt(i), slopeAt(i + 1)];
};

/** By Simpson's rule. */
function area(curve: Curve, from: number, to: number, steps: number): number {
  const width = (to - from) / steps;
  let total = curve.at(from) + curve.at(to);
  for (let i = 1; i < steps; i++) total += (i % 2 === 1 ? 4 : 2) * curve.at(from + i * width);
  return (total * width) / 3;
}

/** For one observation of several variables, or for each row of a matrix. */
function predictByParameters(args: Arguments, [intercept, ...slopes]: number[]): Value {
  const at = (row: number[]): number => {
    if (row.length !== slopes.length) throw args.error(`needs ${slopes.length} values for an observation.`);
    return intercept + dot(slopes, row);
  };
  return Array.isArray(args.list(1).at(0)) ? doubles(args.matrix(1).map(at)) : new Double(at(args.numbers(1)));
}

function predict(args: Arguments): Value {
  const model = args.value(0);
  const parameters = dig(model, 'regressionParameters');
  if (Array.isArray(parameters))
    return predictByParameters(
      args,
      parameters.map((one) => args.toNumber(one)),
    );
  const curve = Array.isArray(model) ? curves.get(model) : undefined;
  if (curve && Array.isArray(args.value(1))) args.checkWork(args.list(1).length * curve.steps);
  const figure = (name: string): number => args.toNumber(dig(model, name));
  const at = (x: number): number =>
    curve ? curve.at(within(curve, x, args)) : figure('intercept') + figure('slope') * x;
  return Array.isArray(args.value(1)) ? doubles(args.numbers(1).map(at)) : new Double(at(args.number(1)));
}

export const FITTING: EvaluatorTable = {
  polyfit,
  lerp: interpolation(2, (_, chords) => (i) => [chords[i], chords[i]]),
  spline: interpolation(3, naturalSlopes),
  akima: interpolation(5, akimaSlopes),
  loess: interpolation(3, naturalSlopes, loess),
  olsRegress,
  predict,
  derivative(args) {
    const curve = curveOf(args);
    return doubles(curve.x.map((x) => curve.slopeAt(x)));
  },
  integral(args) {
    const curve = curveOf(args);
    const [from, to] = [1, 2].map((i) => within(curve, args.number(i), args));
    return new Double(area(curve, from, to, INTEGRAL_STEPS));
  },
};
