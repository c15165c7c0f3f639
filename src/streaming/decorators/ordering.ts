// Decorators that put tuples in order, or one stream after another.
import { Heap } from '../../base/heap.ts';
import { Long } from '../../base/values.ts';
import type { Tuple } from '../model.ts';
import type { StreamFunction } from '../operands.ts';
import { computed } from '../sources/literals.ts';
import { checkHeld, comparator, gather, tupleOf } from '../tuples.ts';

/** Keeps the first tuples by an order, in a heap with the last of them on top. Ties fall as they do in Solr. */
export class TopTuples {
  readonly #heap: Heap<Tuple>;

  constructor(
    private readonly limit: number,
    private readonly compare: (a: Tuple, b: Tuple) => number,
  ) {
    this.#heap = new Heap((a, b) => -compare(a, b));
  }

  add(tuple: Tuple): void {
    const { top: last, size } = this.#heap;
    if (last && size >= this.limit) {
      if (this.compare(tuple, last) >= 0) return;
      this.#heap.pop();
    }
    checkHeld(this.#heap.size + 1);
    this.#heap.push(tuple);
  }

  /** Empties it, best first. */
  take(): Tuple[] {
    return this.#heap.drain();
  }
}

export const sort: StreamFunction = (operands) => {
  const [input, order] = [operands.stream(), operands.order('by')];
  return { ...computed(async () => (await gather(input.read())).sort(comparator(order))), order };
};

export const top: StreamFunction = (operands) => {
  const [input, order, limit] = [operands.stream(), operands.order('sort'), operands.positive('n')];
  const stream = computed(async () => {
    const best = new TopTuples(limit, comparator(order));
    for await (const tuple of input.read()) best.add(tuple);
    return best.take();
  });
  return { ...stream, order };
};

export const merge: StreamFunction = (operands) => {
  const [inputs, order] = [operands.streams(), operands.order('on')];
  if (inputs.length < 2) throw operands.error('needs at least two streams.');
  const fields = order.map(({ field }) => field);
  if (
    inputs.some((input) => operands.orderBy(input, fields).some((own, i) => own.descending !== order[i].descending))
  ) {
    throw operands.error('needs its inputs sorted in the directions that on names.');
  }
  const compare = comparator(order);
  return {
    order,
    async *read() {
      const readers = inputs.map((input) => input.read()[Symbol.asyncIterator]());
      try {
        const heads: IteratorResult<Tuple>[] = [];
        for (const reader of readers) heads.push(await reader.next());
        for (;;) {
          let first = -1;
          for (const [i, { done, value }] of heads.entries()) {
            if (!done && (first < 0 || compare(value, heads[first].value) < 0)) first = i;
          }
          if (first < 0) return;
          yield heads[first].value;
          heads[first] = await readers[first].next();
        }
      } finally {
        for (const reader of readers) await reader.return?.();
      }
    },
  };
};

export const list: StreamFunction = (operands) => {
  const inputs = operands.streams(operands.call.positional.length);
  return {
    async *read() {
      for (const input of inputs) yield* input.read();
    },
  };
};

/** The second stream is read only when the first has nothing. */
export const priority: StreamFunction = (operands) => {
  const [urgent, other] = operands.streams(2);
  return {
    async *read() {
      const tuples = await gather(urgent.read());
      yield* tuples.length > 0 ? tuples : other.read();
    },
  };
};

/** On one node, a single worker takes all the partitions. */
export const parallel: StreamFunction = (operands) => {
  operands.core();
  operands.positive('workers');
  return { ...operands.stream(), order: operands.order('sort') };
};

/** Reads a stream to its end, and says only how long it was. */
export const discard: StreamFunction = (operands) => {
  const input = operands.stream();
  return computed(async () => {
    const startedAt = Date.now();
    let count = 0;
    for (const reader = input.read()[Symbol.asyncIterator](); !(await reader.next()).done;) count++;
    return [tupleOf({ nullCount: new Long(count), timer: new Long(Date.now() - startedAt) })];
  });
};
