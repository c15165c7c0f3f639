// Probability distributions, and tests of hypotheses. A distribution is a tuple of its name and its parameters.
import { Double, type Value } from '../../base/values.ts';
import { dig, isTuple, tupleOf } from '../tuples.ts';
import { type Arguments, doubles, type EvaluatorFunction, type EvaluatorTable, figures } from './arguments.ts';
import { betaBelow, gammaAbove, normalBelow, studentBeyond, termsFor } from './distributions.ts';
import { centered, differences, dot, highest, mean, ranks, sum, variance } from './samples.ts';

interface Distribution {
  /** What its parameters must be, in words. */
  readonly takes: readonly string[];
  readonly isDiscrete?: true;
  /** Set where a probability is a series, which grows longer with the parameters. */
  readonly isSeries?: true;
  isValid(...parameters: number[]): boolean;
  /** The probability of `x` or less. */
  upTo(x: number, ...parameters: number[]): number;
}

const BISECTIONS = 48;
const STEPS_FOR_A_PROBABILITY = 4;

const share = (x: number): number => Math.min(Math.max(x, 0), 1);
const arePositive = (a: number, b: number): boolean => a > 0 && b > 0;

const DISTRIBUTIONS: ReadonlyMap<string, Distribution> = new Map(
  Object.entries<Distribution>({
    normalDistribution: {
      takes: ['a mean', 'a deviation above 0'],
      isValid: (_, deviation) => deviation > 0,
      upTo: (x, centre, deviation) => normalBelow((x - centre) / deviation),
    },
    logNormalDistribution: {
      takes: ['a scale', 'a shape above 0'],
      isValid: (_, shape) => shape > 0,
      upTo: (x, scale, shape) => (x > 0 ? normalBelow((Math.log(x) - scale) / shape) : 0),
    },
    uniformDistribution: {
      takes: ['a lower end', 'a higher one'],
      isValid: (low, high) => low < high,
      upTo: (x, low, high) => share((x - low) / (high - low)),
    },
    gammaDistribution: {
      takes: ['a shape above 0', 'a scale above 0'],
      isSeries: true,
      isValid: arePositive,
      upTo: (x, shape, scale) => 1 - gammaAbove(x / scale, shape),
    },
    betaDistribution: {
      takes: ['an alpha above 0', 'a beta above 0'],
      isSeries: true,
      isValid: arePositive,
      upTo: betaBelow,
    },
    weibullDistribution: {
      takes: ['a shape above 0', 'a scale above 0'],
      isValid: arePositive,
      upTo: (x, shape, scale) => (x > 0 ? -Math.expm1(-((x / scale) ** shape)) : 0),
    },
    triangularDistribution: {
      takes: ['a lower end', 'a peak', 'a higher end'],
      isValid: (low, peak, high) => low < high && low <= peak && peak <= high,
      upTo(x, low, peak, high) {
        if (x <= low || x >= high) return Number(x >= high);
        return x < peak
          ? (x - low) ** 2 / (high - low) / (peak - low)
          : 1 - (high - x) ** 2 / (high - low) / (high - peak);
      },
    },
    poissonDistribution: {
      takes: ['a mean above 0'],
      isDiscrete: true,
      isSeries: true,
      isValid: (rate) => rate > 0,
      upTo: (k, rate) => (k < 0 ? 0 : gammaAbove(rate, k + 1)),
    },
    binomialDistribution: {
      takes: ['a number of trials', 'a probability'],
      isDiscrete: true,
      isSeries: true,
      isValid: (trials, p) => Number.isInteger(trials) && trials >= 0 && p === share(p),
      upTo: (k, trials, p) => (k < 0 || k >= trials ? Number(k >= 0) : betaBelow(1 - p, trials - k, k + 1)),
    },
    geometricDistribution: {
      takes: ['a probability above 0'],
      isDiscrete: true,
      isValid: (p) => p > 0 && p <= 1,
      upTo: (k, p) => (k < 0 ? 0 : 1 - (1 - p) ** (k + 1)),
    },
    uniformIntegerDistribution: {
      takes: ['a lowest value', 'a highest one'],
      isDiscrete: true,
      isValid: (low, high) => low <= high,
      upTo: (k, low, high) => share((k - low + 1) / (high - low + 1)),
    },
  }),
);

function describeDistribution(name: string, distribution: Distribution): EvaluatorFunction {
  return (args) => {
    const parameters = distribution.takes.map((_, i) => args.number(i));
    if (!distribution.isValid(...parameters)) throw args.error(`needs ${distribution.takes.join(' and ')}.`);
    return tupleOf({ distribution: name, parameters: doubles(parameters) });
  };
}

/** The distribution in the first argument. */
function distributionOf(args: Arguments): { isDiscrete: boolean; upTo(x: number): number } {
  const name = dig(args.value(0), 'distribution');
  const found = typeof name === 'string' ? DISTRIBUTIONS.get(name) : undefined;
  if (!found) throw args.error('needs a distribution, such as normalDistribution(0, 1).');
  const parameters = args.toList(dig(args.value(0), 'parameters')).map((value) => args.toNumber(value));
  if (!found.isValid(...parameters)) throw args.error(`needs a distribution with ${found.takes.join(' and ')}.`);
  const isDiscrete = found.isDiscrete ?? false;
  const stepsForOne = STEPS_FOR_A_PROBABILITY + (found.isSeries ? termsFor(highest(parameters)) : 0);
  let steps = 0;
  const upTo = (x: number): number => {
    args.checkWork((steps += stepsForOne));
    return found.upTo(isDiscrete ? Math.floor(x) : x, ...parameters);
  };
  return { isDiscrete, upTo };
}

function probability(args: Arguments): Value {
  const { isDiscrete, upTo } = distributionOf(args);
  const x = args.number(1);
  return new Double(isDiscrete ? upTo(x) - upTo(x - 1) : upTo(args.number(2)) - upTo(x));
}

/** The least x up to which the probability is `wanted`, by bisection. */
function quantile(upTo: (x: number) => number, wanted: number): number {
  let [low, high] = [-1, 1];
  while (upTo(low) >= wanted && low > -Infinity) low *= 2;
  while (upTo(high) < wanted && high < Infinity) high *= 2;
  for (let step = 0; step < BISECTIONS; step++) {
    const middle = (low + high) / 2;
    if (upTo(middle) < wanted) low = middle;
    else high = middle;
  }
  return high;
}

/** One random value of a distribution, or an array of as many as the second argument says. */
function randomSample(args: Arguments): Value {
  const { isDiscrete, upTo } = distributionOf(args);
  const draw = (): Value => {
    const x = quantile(upTo, 1 - Math.random());
    return isDiscrete ? Math.floor(x) : new Double(x);
  };
  if (args.count === 1) return draw();
  return Array.from({ length: args.size(1) }, draw);
}

/** The values of a sample whose cumulative probability lies outside two bounds, each with its tuple if there are any. */
function outliers(args: Arguments): Value {
  const { upTo } = distributionOf(args);
  const [low, high] = [args.number(2), args.number(3)];
  return args.numbers(1).flatMap((x, i) => {
    const below = upTo(x);
    if (below > low && below < high) return [];
    const source = args.count > 4 ? args.list(4)[i] : null;
    // The misspelling is Solr's.
    const found = figures({
      [below <= low ? 'lowOutlierValue_d' : 'highOutlierValue_d']: x,
      cumulativeProbablity_d: below,
    });
    return [new Map([...(isTuple(source) ? source : []), ...found])];
  });
}

const tResult = (t: number, freedom: number): Value =>
  figures({ 'p-value': studentBeyond(t, freedom), 't-statistic': t });

const squaredError = (sample: readonly number[]): number => variance(sample) / sample.length;

const oneSampleTest = (expected: number, sample: readonly number[]): Value =>
  tResult((mean(sample) - expected) / Math.sqrt(squaredError(sample)), sample.length - 1);

/** Of a mean and a sample, or Welch's test of two samples. */
function tTest(args: Arguments): Value {
  if (!Array.isArray(args.value(0))) return oneSampleTest(args.number(0), args.numbers(1));
  const samples = [args.numbers(0), args.numbers(1)];
  const error = sum(samples.map(squaredError));
  const freedom = error ** 2 / sum(samples.map((sample) => squaredError(sample) ** 2 / (sample.length - 1)));
  return tResult((mean(samples[0]) - mean(samples[1])) / Math.sqrt(error), freedom);
}

function anova(args: Arguments): Value {
  const groups = args.all(2).map((_, i) => args.numbers(i));
  const squares = (sample: readonly number[]): number => dot(centered(sample), centered(sample));
  const all = groups.flat();
  const within = sum(groups.map(squares));
  const [between, rest] = [groups.length - 1, all.length - groups.length];
  const ratio = (squares(all) - within) / between / (within / rest);
  return figures({ 'p-value': betaBelow(rest / (rest + between * ratio), rest / 2, between / 2), 'f-ratio': ratio });
}

/** Whether two arrays of counts come from one distribution. */
function chiSquare(args: Arguments): Value {
  const [a, b] = args.pair();
  const weight = Math.sqrt(sum(a) / sum(b));
  const statistic = sum(a.map((x, i) => (x / weight - b[i] * weight) ** 2 / (x + b[i])));
  return figures({ 'chisquare-statistic': statistic, 'p-value': gammaAbove(statistic / 2, (a.length - 1) / 2) });
}

/** The same question, by the ratio of likelihoods. */
function gTest(args: Arguments): Value {
  const [a, b] = args.pair();
  const total = sum(a) + sum(b);
  const part = (counts: number[]): number => {
    const portion = sum(counts) / total;
    return sum(counts.map((x, i) => x && x * Math.log(x / (portion * (a[i] + b[i])))));
  };
  const statistic = 2 * (part(a) + part(b));
  return figures({ 'G-statistic': statistic, 'p-value': gammaAbove(statistic / 2, (a.length - 1) / 2) });
}

function mannWhitney(args: Arguments): Value {
  const [a, b] = [args.numbers(0), args.numbers(1)];
  const pairs = a.length * b.length;
  const wins = sum(ranks([...a, ...b]).slice(0, a.length)) - (a.length * (a.length + 1)) / 2;
  const u = Math.max(wins, pairs - wins);
  const z = (pairs / 2 - u) / Math.sqrt((pairs * (a.length + b.length + 1)) / 12);
  return figures({ 'p-value': 2 * normalBelow(z), 'u-statistic': u });
}

export const INFERENCE: EvaluatorTable = {
  ...Object.fromEntries(Array.from(DISTRIBUTIONS, ([name, one]) => [name, describeDistribution(name, one)])),
  probability,
  cumulativeProbability: (args) => new Double(distributionOf(args).upTo(args.number(1))),
  sample: randomSample,
  outliers,
  gtestDataSet: gTest,
  ttest: tTest,
  pairedTtest: (args) => oneSampleTest(0, differences(...args.pair())),
  anova,
  chiSquareDataSet: chiSquare,
  mannWhitney,
};
