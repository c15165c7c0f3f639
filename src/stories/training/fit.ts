import { scoresOf } from '../evaluation.ts';
import { FEATURES } from '../features.ts';
import { type Linear, score, type Task } from '../model.ts';
import { trainSvm } from './svm.ts';
import type { Example } from './svmlight.ts';

const C_GRID = [1e-3, 1e-2, 0.1, 1, 10, 100, 1e3, 1e4, 1e5, 1e6];
/** A larger C must do this much better on the held-out part, as a smaller gain is likely to be noise. */
const WORTHWHILE_GAIN = 0.003;
const FEWEST_OF_A_CLASS = 5;

export interface Split {
  readonly train: readonly Example[];
  readonly dev: readonly Example[];
}

export interface Fit {
  readonly linear: Linear;
  readonly c: number;
  /** On the held-out part: the share of queries without a misranked pair, or the F1 of a classifier. */
  readonly quality: number;
}

function byQuery(examples: readonly Example[]): Example[][] {
  const queries = new Map<number, Example[]>();
  for (const example of examples) {
    const query = queries.get(example.qid);
    if (query) query.push(example);
    else queries.set(example.qid, [example]);
  }
  return [...queries.values()];
}

/** Holds out every fifth qid, without its sampled negatives. */
export function split(examples: readonly Example[]): Split {
  const queries = byQuery(examples);
  return {
    train: queries.filter((_, i) => i % 5 !== 4).flat(),
    dev: queries.flatMap((query, i) => (i % 5 === 4 ? query.filter(({ sampled }) => !sampled) : [])),
  };
}

/** Each positive of a query minus each of its negatives. The last column, that of the bias, stays 0. */
function differences(query: readonly Example[]): Float64Array[] {
  const negatives = query.filter(({ positive }) => !positive);
  return query
    .filter(({ positive }) => positive)
    .flatMap((better) =>
      negatives.map(({ features }) =>
        rowOf(
          better.features.map((value, i) => value - features[i]),
          0,
        ),
      ),
    );
}

function rowOf(features: readonly number[], bias: number): Float64Array {
  const row = new Float64Array(features.length + 1).fill(bias);
  row.set(features);
  return row;
}

function signed({ positive, features }: Example): Float64Array {
  return rowOf(features, 1).map((value) => (positive ? value : -value));
}

function rankQuality(linear: Linear, examples: readonly Example[]): number {
  const queries = byQuery(examples);
  const isRight = (query: Example[]): boolean => {
    const scores = (wanted: boolean): number[] =>
      query.filter(({ positive }) => positive === wanted).map(({ features }) => score(linear, features));
    return Math.min(...scores(true)) > Math.max(...scores(false));
  };
  return queries.filter(isRight).length / Math.max(1, queries.length);
}

function classifierQuality(linear: Linear, examples: readonly Example[]): number {
  const claimed = examples.filter(({ features }) => score(linear, features) > 0);
  const positives = (some: readonly Example[]): number => some.filter(({ positive }) => positive).length;
  return scoresOf(positives(claimed), claimed.length, positives(examples)).f1;
}

/**
 * Chooses C on the held-out part and then learns from both parts. A feature that no example has keeps its weight in
 * `base`. Undefined when there are too few examples to learn from.
 */
export function fit(task: Task, { train, dev }: Split, base: Linear): Fit | undefined {
  const all = [...train, ...dev];
  const positives = all.filter(({ positive }) => positive).length;
  if (Math.min(positives, all.length - positives) < FEWEST_OF_A_CLASS) return undefined;

  const rowsOf = (examples: readonly Example[]): Float64Array[] =>
    task === 'rank' ? byQuery(examples).flatMap(differences) : examples.map(signed);
  const isSeen = FEATURES.map((_, i) => all.some(({ features }) => features[i] !== 0));
  const linearOf = (solution: Float64Array): Linear => ({
    bias: solution[FEATURES.length],
    weights: FEATURES.map((_, i) => (isSeen[i] ? solution[i] : base.weights[i])),
  });

  const rows = rowsOf(train);
  let solution: Float64Array = new Float64Array(FEATURES.length + 1);
  let best = { c: 0, quality: -1, solution };
  for (const c of C_GRID) {
    solution = trainSvm(rows, c, solution);
    const quality = (task === 'rank' ? rankQuality : classifierQuality)(linearOf(solution), dev);
    if (quality > best.quality + WORTHWHILE_GAIN) best = { c, quality, solution };
  }
  const final = trainSvm([...rows, ...rowsOf(dev)], best.c, best.solution);
  return { linear: linearOf(final), c: best.c, quality: best.quality };
}
