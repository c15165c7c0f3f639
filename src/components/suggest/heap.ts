/** A binary heap whose top is the least item. Equal items leave in the order in which Java's `PriorityQueue` gives them. */
export class Heap<T> {
  readonly #items: T[] = [];

  constructor(private readonly compare: (a: T, b: T) => number) {}

  get size(): number {
    return this.#items.length;
  }

  get top(): T | undefined {
    return this.#items[0];
  }

  push(item: T): void {
    const items = this.#items;
    let at = items.length;
    while (at > 0) {
      const parent = (at - 1) >> 1;
      if (this.compare(item, items[parent]) >= 0) break;
      items[at] = items[parent];
      at = parent;
    }
    items[at] = item;
  }

  pop(): T | undefined {
    const items = this.#items;
    const top = items[0];
    const last = items.pop();
    if (last === undefined || items.length === 0) return last;
    let at = 0;
    for (let child = 1; child < items.length; child = 2 * at + 1) {
      if (child + 1 < items.length && this.compare(items[child], items[child + 1]) > 0) child++;
      if (this.compare(last, items[child]) <= 0) break;
      items[at] = items[child];
      at = child;
    }
    items[at] = last;
    return top;
  }

  /** Adds an item, and returns the least one if that makes more than `limit`. */
  pushWithin(item: T, limit: number): T | undefined {
    this.push(item);
    return this.size > limit ? this.pop() : undefined;
  }

  /** Empties the heap into a list, greatest first. */
  drain(): T[] {
    const items: T[] = [];
    for (let item = this.pop(); item !== undefined; item = this.pop()) items.push(item);
    return items.reverse();
  }
}
