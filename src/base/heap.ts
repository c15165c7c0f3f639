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
    const { top } = this;
    const last = this.#items.pop();
    if (last !== undefined && this.size > 0) this.replaceTop(last);
    return top;
  }

  /** Drops the least item for another, which may be the same one with a new key. */
  replaceTop(item: T): void {
    const items = this.#items;
    let at = 0;
    for (let child = 1; child < items.length; child = 2 * at + 1) {
      if (child + 1 < items.length && this.compare(items[child], items[child + 1]) > 0) child++;
      if (this.compare(item, items[child]) <= 0) break;
      items[at] = items[child];
      at = child;
    }
    items[at] = item;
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
