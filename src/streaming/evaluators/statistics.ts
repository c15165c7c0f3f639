import { Double, Long, type Value } from '../../base/values.ts';
import { tupleOf } from '../tuples.ts';
import { type Arguments, doubles, type EvaluatorFunction, type EvaluatorTable, figures } from './arguments.ts';
import { normalBelow, studentBeyond, studentLimit } from './distributions.ts';
import { labelled, labelsOf } from './labels.ts';
import {
  centered,
  correlation,
  covariance,
  differences,
  dot,
  frequencies,
  highest,
  lowest,
  mean,
  percentile,
  ranks,
  standardized,
  sum,
  transposed,
  variance,
} from './samples.ts';

type Summarize = (sample: readonly number[]) => number;

const summary =
  (summarize: Summarize): EvaluatorFunction =>
  (args) =>
    new Double(summarize(args.numbers(0)));

const isMatrix = (args: Arguments): boolean => Array.isArray(args.list(0).at(0));

/** Of two arrays, or of each two columns of a matrix. */
const ofPair =
  (compute: (a: number[], b: number[]) => number, stepsFor = (length: number): number => length): EvaluatorFunction =>
  (args) => {
    const isTable = isMatrix(args);
    const columns = isTable ? transposed(args.matrix(0)) : args.pair();
    const pairs = isTable ? args.checkLength(columns.length ** 2) : 1;
    args.checkWork(pairs * stepsFor(args.list(0).length));
    if (!isTable) return new Double(compute(columns[0], columns[1]));
    const names = labelsOf(args.list(0)).columns ?? columns.map((_, i) => `col${i}`);
    const table = columns.map((a) => doubles(columns.map((b) => compute(a, b))));
    return labelled(table, { rows: names, columns: names });
  };

/** Of an array, or of each row of a matrix. */
const transform =
  (compute: (sample: number[], args: Arguments) => number[]): EvaluatorFunction =>
  (args) =>
    isMatrix(args)
      ? labelled(
          args.matrix(0).map((row) => doubles(compute(row, args))),
          labelsOf(args.list(0)),
        )
      : doubles(compute(args.numbers(0), args));

const dividedBy = (sample: readonly number[], divisor: number): number[] => sample.map((x) => x / divisor);
const l1norm: Summarize = (sample) => sum(sample.map(Math.abs));
const l2norm: Summarize = (sample) => Math.sqrt(dot(sample, sample));
const linfnorm: Summarize = (sample) => highest(sample.map(Math.abs));

const EARTH_RADIUS_METERS = 6_371_008.7714;

/** Between two pairs of latitude and longitude. */
function haversineMeters(a: number[], b: number[]): number {
  const [[lat1, lon1], [lat2, lon2]] = [a, b].map((point) => point.map((degrees) => (degrees * Math.PI) / 180));
  const share = Math.sin((lat1 - lat2) / 2) ** 2 + Math.cos(lat1) * Math.cos(lat2) * Math.sin((lon1 - lon2) / 2) ** 2;
  return 2 * EARTH_RADIUS_METERS * Math.asin(Math.sqrt(share));
}

const DISTANCES: Readonly<Record<string, (a: number[], b: number[]) => number>> = {
  euclidean: (a, b) => l2norm(differences(a, b)),
  manhattan: (a, b) => l1norm(differences(a, b)),
  chebyshev: (a, b) => linfnorm(differences(a, b)),
  earthMovers(a, b) {
    let carried = 0;
    return l1norm(differences(a, b).map((surplus) => (carried += surplus)));
  },
  haversineMeters,
  canberra: (a, b) => sum(a.map((x, i) => Math.abs(x - b[i]) / (Math.abs(x) + Math.abs(b[i]) || 1))),
};

function measureAt(args: Arguments, index: number): (a: number[], b: number[]) => number {
  const name = args.count > index ? args.value(index) : 'euclidean';
  if (typeof name === 'string' && Object.hasOwn(DISTANCES, name)) return DISTANCES[name];
  throw args.error('needs a measure, such as manhattan().');
}

/** The rows of a matrix that lie nearest to a vector, nearest first. */
function nearestRows(args: Arguments): Value {
  const [rows, vector, measure] = [args.matrix(0), args.numbers(1), measureAt(args, 3)];
  if (rows.at(0)?.length !== vector.length) throw args.error('needs a vector as long as the rows.');
  const measured = rows.map((row) => ({ row, distance: measure(row, vector) })).sort((a, b) => a.distance - b.distance);
  return measured.slice(0, args.size(2)).map(({ row }) => doubles(row));
}

/** Kendall's tau-b. */
function kendall(a: readonly number[], b: readonly number[]): number {
  let [agreement, untiedA, untiedB] = [0, 0, 0];
  for (let i = 0; i < a.length; i++) {
    for (let j = 0; j < i; j++) {
      agreement += Math.sign(a[i] - a[j]) * Math.sign(b[i] - b[j]);
      untiedA += Number(a[i] !== a[j]);
      untiedB += Number(b[i] !== b[j]);
    }
  }
  return agreement / Math.sqrt(untiedA * untiedB);
}

function correlate(args: Arguments): Value {
  const type = args.options.get('type', 'pearsons');
  if (type === 'pearsons') return ofPair(correlation)(args);
  if (type === 'spearmans') return ofPair((a, b) => correlation(ranks(a), ranks(b)))(args);
  if (type !== 'kendalls') throw args.error('needs type to be pearsons, spearmans or kendalls.');
  return ofPair(kendall, (length) => length ** 2 / 2)(args);
}

function describe(args: Arguments): Value {
  const sample = args.numbers(0);
  const n = sample.length;
  const moment = (power: number): number => sum(standardized(sample).map((z) => z ** power));
  const kurtosis = (moment(4) * n * (n + 1)) / (n - 1) - 3 * (n - 1) ** 2;
  return figures({
    sum: sum(sample),
    sumsq: dot(sample, sample),
    min: lowest(sample),
    max: highest(sample),
    mean: mean(sample),
    geometricMean: Math.exp(mean(sample.map(Math.log))),
    var: variance(sample),
    popVar: (variance(sample) * (n - 1)) / n,
    stdev: Math.sqrt(variance(sample)),
    skewness: n < 3 ? NaN : (moment(3) * n) / ((n - 1) * (n - 2)),
    kurtosis: n < 4 ? NaN : kurtosis / ((n - 2) * (n - 3)),
  }).set('N', new Long(n));
}

function frequencyTable(args: Arguments): Value {
  const sample = args.numbers(0).map(Math.trunc);
  let seen = 0;
  return Array.from(frequencies(sample), ([value, count]) =>
    tupleOf({
      value: new Long(value),
      count: new Long(count),
      cumFreq: new Long((seen += count)),
      pct: new Double(count / sample.length),
      cumPct: new Double(seen / sample.length),
    }),
  );
}

/** Bins of equal width. Within a bin, probability is spread as a normal distribution with the bin's own moments. */
function histogram(args: Arguments): Value {
  const sample = args.numbers(0);
  const [low, high, count] = [lowest(sample), highest(sample), Math.max(1, args.size(1, 10))];
  const width = (high - low) / count;
  const bins = Array.from({ length: count }, (): number[] => []);
  for (const x of sample) bins[Math.min(Math.max(Math.ceil((x - low) / width) - 1 || 0, 0), count - 1)].push(x);
  let seen = 0;
  return bins.map((bin, i) => {
    const values = bin.length > 0 ? bin : [NaN, NaN];
    const [min, max, centre, stdev] = [lowest(values), highest(values), mean(values), Math.sqrt(variance(values))];
    const kernel = (x: number): number => normalBelow((x - centre) / stdev);
    const [from, to] = [kernel(low + i * width), kernel(low + (i + 1) * width)];
    const before = (seen += bin.length) - bin.length;
    const below = (x: number): number =>
      (before + bin.length * (stdev === 0 ? 1 : (kernel(x) - from) / (to - from))) / sample.length;
    const shares = {
      prob: bin.length > 0 ? below(max) - below(min) : 0,
      cumProb: bin.length > 0 ? below(centre) : seen / sample.length,
    };
    return figures({ min, max, mean: centre, stdev, var: variance(values), sum: sum(bin), ...shares }).set(
      'N',
      new Long(bin.length),
    );
  });
}

/** The least-squares line through pairs of values. */
function regress(args: Arguments): Value {
  const [x, y] = args.pair();
  const n = x.length;
  const slope = covariance(x, y) / variance(x);
  const r = correlation(x, y);
  const totalSumSquares = variance(y) * (n - 1);
  const meanSquareError = Math.max(0, totalSumSquares * (1 - r * r)) / (n - 2);
  const slopeError = Math.sqrt(meanSquareError / (variance(x) * (n - 1)));
  return figures({
    slope,
    significance: studentBeyond(slope / slopeError, n - 2),
    slopeConfidenceInterval: slopeError * studentLimit(n - 2),
    intercept: mean(y) - slope * mean(x),
    R: r,
    RSquared: r * r,
    totalSumSquares,
    regressionSumSquares: totalSumSquares * r * r,
    meanSquareError,
    interceptStdErr: Math.sqrt(meanSquareError * (1 / n + mean(x) ** 2 / (variance(x) * (n - 1)))),
  }).set('N', new Long(n));
}

function moving(summarize: Summarize): EvaluatorFunction {
  return transform((sample, args) => {
    const width = args.size(1);
    args.checkWork(sample.length * width * (isMatrix(args) ? args.list(0).length : 1));
    return sample.slice(Math.max(width, 1) - 1).map((_, i) => summarize(sample.slice(i, i + width)));
  });
}

export const STATISTICS: EvaluatorTable = {
  ...Object.fromEntries(Object.keys(DISTANCES).map((name) => [name, () => name])),
  mean: summary(mean),
  var: summary(variance),
  stddev: summary((sample) => Math.sqrt(variance(sample))),
  sumSq: summary((sample) => dot(sample, sample)),
  l1norm: summary(l1norm),
  l2norm: summary(l2norm),
  linfnorm: summary(linfnorm),
  percentile(args) {
    const sample = args.numbers(0);
    args.checkWork(sample.length * [args.value(1)].flat().length);
    if (!Array.isArray(args.value(1))) return new Double(percentile(sample, args.number(1)));
    return doubles(args.numbers(1).map((percent) => percentile(sample, percent)));
  },
  mode: transform((sample) => {
    const counts = frequencies(sample);
    const most = highest([...counts.values()]);
    return [...counts.keys()].filter((x) => counts.get(x) === most);
  }),
  describe,
  hist: histogram,
  freqTable: frequencyTable,
  rank: transform(ranks),
  standardize: transform(standardized),
  zscores: transform(standardized),
  unitize: transform((sample) => dividedBy(sample, l2norm(sample))),
  normalizeSum: transform((sample, args) => dividedBy(sample, sum(sample) / args.number(1, 1))),
  minMaxScale: transform((sample, args) => {
    const [low, high, from, to] = [lowest(sample), highest(sample), args.number(1, 0), args.number(2, 1)];
    return sample.map((x) => from + ((x - low) / (high - low)) * (to - from));
  }),
  diff: transform((sample, args) => differences(sample.slice(args.size(1, 1)), sample)),
  movingAvg: moving(mean),
  movingMedian: moving((window) => percentile(window, 50)),
  movingMAD: moving((window) => mean(centered(window).map(Math.abs))),
  expMovingAvg: transform((sample, args) => {
    const width = args.size(1);
    const weight = args.number(2, 2 / (width + 1));
    let average = mean(sample.slice(0, width));
    return [average, ...sample.slice(width).map((x) => (average += weight * (x - average)))];
  }),
  cov: ofPair(covariance),
  corr: correlate,
  dotProduct: ofPair(dot),
  cosineSimilarity: ofPair((a, b) => dot(a, b) / (l2norm(a) * l2norm(b))),
  sumDifference: ofPair((a, b) => sum(differences(a, b))),
  meanDifference: ofPair((a, b) => mean(differences(a, b))),
  distance: (args) => ofPair(measureAt(args, isMatrix(args) ? 1 : 2))(args),
  knn: nearestRows,
  regress,
};
