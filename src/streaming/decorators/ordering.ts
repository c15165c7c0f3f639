// Decorators that put tuples in order, or one stream after another.
import { Long } from '../../base/values.ts';
import type { Tuple } from '../model.ts';
import type { StreamFunction } from '../operands.ts';
import { computed } from '../sources/literals.ts';
import { checkHeld, comparator, gather, tupleOf } from '../tuples.ts';

/** Keeps the first tuples by an order, in a heap with the last of them on top. Ties fall as they do in Solr. */
export class TopTuples {
  readonly #heap: Tuple[] = [];

  constructor(
    private readonly limit: number,
    private readonly compare: (a: Tuple, b: Tuple) => number,
  ) {}

  add(tuple: Tuple): void {
    const heap = this.#heap;
    if (heap.length >= this.limit) {
      if (this.compare(tuple, heap[0]) >= 0) return;
      this.#removeLast();
    }
    let at = heap.length;
    checkHeld(at + 1);
    for (; at > 0 && this.compare(tuple, heap[(at - 1) >> 1]) > 0; at = (at - 1) >> 1) heap[at] = heap[(at - 1) >> 1];
    heap[at] = tuple;
  }

  #removeLast(): Tuple {
    const heap = this.#heap;
    const [last, sinking] = [heap[0], heap[heap.length - 1]];
    if (--heap.length === 0) return last;
    let at = 0;
    for (let child = 1; child < heap.length; at = child, child = 2 * at + 1) {
      if (child + 1 < heap.length && this.compare(heap[child], heap[child + 1]) < 0) child++;
      if (this.compare(sinking, heap[child]) >= 0) break;
      heap[at] = heap[child];
    }
    heap[at] = sinking;
    return last;
  }

  /** Empties it, best first. */
  take(): Tuple[] {
    return Array.from({ length: this.#heap.length }, () => this.#removeLast()).reverse();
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
