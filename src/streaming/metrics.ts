// Aggregations such as `sum(price)`. They are computed over tuples, or turned into JSON facets.
import { textOf } from '../base/value-text.ts';
import { Double, Long, numberOf, type Value } from '../base/values.ts';
import { percentile, variance } from './evaluators/samples.ts';
import type { Tuple } from './model.ts';
import type { Operands } from './operands.ts';
import type { Call, Operand } from './syntax.ts';
import { checkHeld } from './tuples.ts';

export interface Accumulator {
  add(value: Value): void;
  result(): Value;
}

export interface Metric {
  /** Its key in a tuple. */
  readonly name: string;
  /** The JSON Facet API's aggregation; undefined for `count(*)`, which every bucket has. */
  readonly aggregation: string | undefined;
  /** Undefined for `count(*)`. */
  readonly field?: string;
  start(): Accumulator;
}

/** The result is whole if all the numbers were. */
function folding(initial: number, fold: (a: number, b: number) => number): () => Accumulator {
  return () => {
    let total = initial;
    let isWhole: boolean | undefined;
    return {
      add(value) {
        const number = numberOf(value);
        if (number === undefined) return;
        total = fold(total, number);
        isWhole = isWhole !== false && !(value instanceof Double);
      },
      result: () => (isWhole ? new Long(total) : new Double(total)),
    };
  };
}

function counting(): Accumulator {
  let count = 0;
  return { add: () => void count++, result: () => new Long(count) };
}

function averaging(): Accumulator {
  let [sum, count] = [0, 0];
  return {
    add(value) {
      sum += numberOf(value) ?? 0;
      count++;
    },
    result: () => new Double(count === 0 ? 0 : sum / count),
  };
}

function distinct(): Accumulator {
  const seen = new Set<string>();
  return { add: (value) => checkHeld(seen.add(textOf(value)).size), result: () => new Long(seen.size) };
}

function sampling(summarize: (sample: readonly number[]) => number): Accumulator {
  const sample: number[] = [];
  return {
    add(value) {
      const number = numberOf(value);
      if (number !== undefined) checkHeld(sample.push(number));
    },
    result: () => new Double(summarize(sample)),
  };
}

const METRICS: ReadonlyMap<string, readonly [aggregation: string, start: (argument: number) => Accumulator]> = new Map([
  ['count', ['countvals', counting]],
  ['sum', ['sum', folding(0, (a, b) => a + b)]],
  ['min', ['min', folding(Number.MAX_VALUE, Math.min)]],
  ['max', ['max', folding(-Number.MAX_VALUE, Math.max)]],
  ['avg', ['avg', averaging]],
  ['countDist', ['unique', distinct]],
  ['std', ['stddev', () => sampling((sample) => Math.sqrt(variance(sample)))]],
  ['per', ['percentile', (percent: number) => sampling((sample) => percentile(sample, percent))]],
]);

export const isMetric = (operand: Operand): boolean => operand.kind === 'call' && METRICS.has(operand.name);

export const COUNT: Metric = { name: 'count(*)', aggregation: undefined, start: counting };

function readMetric(call: Call, operands: Operands): Metric {
  const entry = METRICS.get(call.name);
  const texts = call.positional.map(({ text }) => text);
  if (!entry || texts.length !== (call.name === 'per' ? 2 : 1)) {
    throw operands.error(
      `cannot use ${call.text}: its metrics are ${[...METRICS.keys()].join(', ')}, each of a field.`,
    );
  }
  const name = `${call.name}(${texts.join(',')})`;
  if (name === COUNT.name) return COUNT;
  return {
    name,
    aggregation: `${entry[0]}(${texts.join(',')})`,
    field: texts[0],
    start: () => entry[1](Number(texts[1])),
  };
}

export function readMetrics(operands: Operands): Metric[] {
  return operands.others.flatMap((operand) => (operand.kind === 'call' ? readMetric(operand, operands) : []));
}

/** Some metrics over one group of tuples. */
export class Summary {
  readonly #accumulators: Accumulator[];

  constructor(
    private readonly metrics: readonly Metric[],
    /** The fields that say which group it is. */
    readonly identity: Tuple,
  ) {
    this.#accumulators = metrics.map((metric) => metric.start());
  }

  add(tuple: Tuple): void {
    for (const [i, metric] of this.metrics.entries()) {
      const value = metric.field === undefined ? true : (tuple.get(metric.field) ?? null);
      if (value !== null) this.#accumulators[i].add(value);
    }
  }

  result(): Tuple {
    const results = this.metrics.map(({ name }, i) => [name, this.#accumulators[i].result()] as const);
    return new Map([...this.identity, ...results]);
  }
}
