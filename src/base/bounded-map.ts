/** A cache for keys that come from outside. When it is full it starts afresh, so a hit costs no bookkeeping. */
export class BoundedMap<Key, Item> {
  readonly #items = new Map<Key, Item>();

  constructor(private readonly limit: number) {}

  get(key: Key): Item | undefined {
    return this.#items.get(key);
  }

  /** Returns the item. */
  keep(key: Key, item: Item): Item {
    if (this.#items.size >= this.limit) this.#items.clear();
    this.#items.set(key, item);
    return item;
  }
}
