// Least squares with several variables, and Cleveland's locally weighted smoothing.
import type { Value } from '../../base/values.ts';
import { type Arguments, doubles, figures } from './arguments.ts';
import { ascending, centered, differences, dot, mean, sum, transposed, variance } from './samples.ts';

const NEGLIGIBLE = 1e-12;

/** Of a matrix of columns' products, which needs no pivoting. Undefined if the columns depend on each other. */
function inverse(products: readonly number[][]): number[][] | undefined {
  let rows = products.map((row, i) => [...row, ...row.map((_, j) => Number(i === j))]);
  for (const [i, original] of products.entries()) {
    const pivot = rows[i][i];
    if (!(pivot > NEGLIGIBLE * original[i])) return undefined;
    const unit = rows[i].map((x) => x / pivot);
    rows = rows.map((row, at) => (at === i ? unit : row.map((x, j) => x - row[i] * unit[j])));
  }
  return rows.map((row) => row.slice(products.length));
}

/** The first parameter is the intercept. The variables are centred first, which keeps large ones such as years exact. */
export function olsRegress(args: Arguments): Value {
  const [observations, y] = [args.matrix(0), args.numbers(1)];
  const variables = transposed(observations);
  if (variables.length === 0) throw args.error('needs at least one column.');
  const freedom = y.length - variables.length - 1;
  if (observations.length !== y.length || freedom < 1)
    throw args.error('needs a row for each outcome, and at least two rows more than columns.');
  args.checkWork(2 * y.length * variables.length ** 2);
  const [means, columns, outcomes] = [variables.map(mean), variables.map(centered), centered(y)];
  const spread = inverse(columns.map((a) => columns.map((b) => dot(a, b))));
  if (!spread) throw args.error('needs columns that vary, and do not depend on each other.');
  const products = columns.map((column) => dot(column, outcomes));
  const slopes = spread.map((row) => dot(row, products));
  const residuals = differences(
    outcomes,
    transposed(columns).map((row) => dot(row, slopes)),
  );
  const unexplained = dot(residuals, residuals);
  const withIntercept = spread.map((row) => -dot(row, means));
  const variances = [
    [1 / y.length - dot(withIntercept, means), ...withIntercept],
    ...spread.map((row, i) => [withIntercept[i], ...row]),
  ];
  return figures({
    RSquared: 1 - unexplained / dot(outcomes, outcomes),
    adjustedRSquared: 1 - unexplained / freedom / variance(y),
    regressandVariance: variance(y),
    residualSumSquares: unexplained,
  })
    .set('regressionParameters', doubles([mean(y) - dot(slopes, means), ...slopes]))
    .set('regressionParametersVariance', variances.map(doubles))
    .set(
      'regressionParametersStandardErrors',
      doubles(variances.map((row, i) => Math.sqrt((row[i] * unexplained) / freedom))),
    );
}

/** The value at 0 of the line that fits weighted points best. */
function weightedLineAtZero(x: readonly number[], y: readonly number[], weights: readonly number[]): number {
  const average = (values: readonly number[]): number => dot(values, weights) / sum(weights);
  const [meanX, meanY] = [average(x), average(y)];
  const spread = average(x.map((one) => (one - meanX) ** 2));
  if (Math.sqrt(spread) < NEGLIGIBLE) return meanY;
  return meanY - (meanX * average(x.map((one, i) => (one - meanX) * y[i]))) / spread;
}

/** Fits a line to the `span` points around each. Every further round trusts the points that lay far off less. */
export function smoothed(x: readonly number[], y: readonly number[], span: number, furtherRounds: number): number[] {
  let trust = x.map(() => 1);
  for (let round = 0; ; round++) {
    let left = 0;
    const fitted = x.map((here, i) => {
      if (left + span < x.length && x[left + span] - here < here - x[left]) left++;
      const offsets = x.slice(left, left + span).map((one) => one - here);
      const reach = Math.max(-offsets[0], offsets[span - 1]);
      const weights = offsets.map((offset, k) => Math.max(0, 1 - Math.abs(offset / reach) ** 3) ** 3 * trust[left + k]);
      return sum(weights) > 0 ? weightedLineAtZero(offsets, y.slice(left, left + span), weights) : y[i];
    });
    const misses = differences(y, fitted).map(Math.abs);
    const usual = ascending(misses)[x.length >> 1];
    if (round === furtherRounds || usual < NEGLIGIBLE) return fitted;
    trust = misses.map((miss) => Math.max(0, 1 - (miss / (6 * usual)) ** 2) ** 2);
  }
}
