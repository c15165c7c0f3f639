// Decorators that turn each group of tuples into one.
import { readMetrics, Summary } from '../metrics.ts';
import type { Tuple, TupleStream } from '../model.ts';
import { Operands, type StreamFunction } from '../operands.ts';
import { computed } from '../sources/literals.ts';
import { agree, checkHeld, comparator, keyOf, runsOf } from '../tuples.ts';
import { TopTuples } from './ordering.ts';

const identityOf = (tuple: Tuple, fields: readonly string[]): Tuple =>
  new Map(fields.map((field) => [field, tuple.get(field) ?? 'NULL']));

function firstOfEach(input: TupleStream, fields: readonly string[]): TupleStream {
  return {
    order: input.order,
    async *read() {
      let first: Tuple | undefined;
      for await (const tuple of input.read()) if (!first || !agree(first, tuple, fields)) yield (first = tuple);
    },
  };
}

export const unique: StreamFunction = (operands) => {
  const [input, fields] = [operands.stream(), operands.fields('over')];
  operands.orderBy(input, fields);
  return firstOfEach(input, fields);
};

export const reduce: StreamFunction = (operands) => {
  const [input, fields] = [operands.stream(), operands.fields('by')];
  operands.orderBy(input, fields);
  const operation = operands.others.at(0);
  if (operation?.kind === 'call' && operation.name === 'distinct') return firstOfEach(input, fields);
  if (operation?.kind !== 'call' || operation.name !== 'group') throw operands.error('needs group(…) or distinct().');
  const options = new Operands(operation, operands.scope);
  const [limit, compare] = [options.positive('n'), comparator(options.order('sort'))];
  return {
    order: input.order,
    async *read() {
      for await (const run of runsOf(input.read(), fields)) {
        const best = new TopTuples(limit, compare);
        for (const tuple of run) best.add(tuple);
        const group = best.take();
        yield new Map(group[0]).set('group', group);
      }
    },
  };
};

/** Sums up neighbours, so it holds one group at a time. */
export const rollup: StreamFunction = (operands) => {
  const [input, fields, metrics] = [operands.stream(), operands.fields('over'), readMetrics(operands)];
  return {
    order: input.order,
    async *read() {
      let current: { first: Tuple; summary: Summary } | undefined;
      for await (const tuple of input.read()) {
        if (!current || !agree(current.first, tuple, fields)) {
          if (current) yield current.summary.result();
          current = { first: tuple, summary: new Summary(metrics, identityOf(tuple, fields)) };
        }
        current.summary.add(tuple);
      }
      if (current) yield current.summary.result();
    },
  };
};

export const hashRollup: StreamFunction = (operands) => {
  const [input, fields, metrics] = [operands.stream(), operands.fields('over'), readMetrics(operands)];
  return computed(async () => {
    const summaries = new Map<string, Summary>();
    for await (const tuple of input.read()) {
      const key = keyOf(tuple, fields);
      const summary = summaries.get(key) ?? new Summary(metrics, identityOf(tuple, fields));
      checkHeld(summaries.set(key, summary).size);
      summary.add(tuple);
    }
    return Array.from(summaries.values(), (summary) => summary.result());
  });
};
