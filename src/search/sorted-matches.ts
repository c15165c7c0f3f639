// All of a search's matches in the order of some columns, a few at a time. It holds one integer for each match.
import { type Column, MISSING } from '../index/column.ts';
import type { SchemaField } from '../schema/model.ts';
import type { DocSet } from './doc-set.ts';
import { columnOf, type Leaf } from './leaf.ts';
import { compareKeys, type SortKey } from './sort.ts';

export interface ColumnOrder {
  /** Single-valued. A missing number sorts as 0, and missing text before all other. */
  readonly field: SchemaField;
  readonly descending: boolean;
}

interface LeafColumn {
  readonly column: Column | undefined;
  readonly sign: number;
  readonly missingKey: number;
  readonly missingRank: number;
}

const SIFTS_PER_STEP = 50_000;

function leafColumn(leaf: Leaf, { field, descending }: ColumnOrder): LeafColumn {
  const column = columnOf(leaf, field);
  const sign = descending ? -1 : 1;
  if (!column || field.type.column !== 'numbers') {
    return { column, sign, missingKey: field.type.column === 'numbers' ? 0 : -Infinity, missingRank: MISSING };
  }
  const zero = column.ordinalOf(0);
  return { column, sign, missingKey: 0, missingRank: zero === MISSING ? column.dictionary.ceiling(0) - 0.5 : zero };
}

/** One segment's matches, in a heap with the first on top. */
class SegmentQueue {
  /** The keys of the document on top, once they have been asked for. */
  #keys?: SortKey[];
  #size: number;

  constructor(
    readonly leaf: Leaf,
    private readonly heap: Int32Array,
    private readonly columns: readonly LeafColumn[],
  ) {
    this.#size = heap.length;
  }

  get isEmpty(): boolean {
    return this.#size === 0;
  }

  *arrange(): Generator<undefined> {
    for (let at = (this.#size >> 1) - 1; at >= 0; at--) {
      this.#sink(at, this.heap[at]);
      if (at % SIFTS_PER_STEP === 0) yield;
    }
  }

  take(): number {
    const doc = this.heap[0];
    this.#keys = undefined;
    this.#sink(0, this.heap[--this.#size]);
    return doc;
  }

  /** Whether its next document comes before the other's. Ties go to the earlier segment. */
  precedes(other: SegmentQueue): boolean {
    const [own, others] = [this.#topKeys(), other.#topKeys()];
    for (let i = 0; i < own.length; i++) {
      const order = compareKeys(own[i], others[i]) * this.columns[i].sign;
      if (order !== 0) return order < 0;
    }
    return this.leaf.index < other.leaf.index;
  }

  #topKeys(): SortKey[] {
    return (this.#keys ??= this.columns.map(({ column, missingKey }) => column?.keys(this.heap[0])[0] ?? missingKey));
  }

  #isBefore(a: number, b: number): boolean {
    for (const { column, sign, missingRank } of this.columns) {
      if (!column) continue;
      const first = column.first(a);
      const second = column.first(b);
      const order = (first === MISSING ? missingRank : first) - (second === MISSING ? missingRank : second);
      if (order !== 0) return order * sign < 0;
    }
    return a < b;
  }

  #sink(from: number, doc: number): void {
    const { heap } = this;
    let at = from;
    for (let child = 2 * at + 1; child < this.#size; at = child, child = 2 * at + 1) {
      if (child + 1 < this.#size && this.#isBefore(heap[child + 1], heap[child])) child++;
      if (!this.#isBefore(heap[child], doc)) break;
      heap[at] = heap[child];
    }
    heap[at] = doc;
  }
}

/** Yields undefined between the steps of its preparation, where a caller may let other work run. */
export function* sortedMatches(
  leaves: readonly Leaf[],
  matches: DocSet,
  sort: readonly ColumnOrder[],
): Generator<{ leaf: Leaf; doc: number } | undefined> {
  const queues: SegmentQueue[] = [];
  const enqueue = (queue: SegmentQueue): void => {
    const place = queues.findIndex((other) => queue.precedes(other));
    queues.splice(place < 0 ? queues.length : place, 0, queue);
  };
  for (const leaf of leaves) {
    const docs = matches.parts[leaf.index];
    if (docs.size === 0) continue;
    const columns = sort.map((clause) => leafColumn(leaf, clause));
    const queue = new SegmentQueue(leaf, docs.list().slice(), columns);
    yield* queue.arrange();
    enqueue(queue);
  }
  for (let queue = queues.shift(); queue; queue = queues.shift()) {
    yield { leaf: queue.leaf, doc: queue.take() };
    if (!queue.isEmpty) enqueue(queue);
  }
}
