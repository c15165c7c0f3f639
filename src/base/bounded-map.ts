/** A cache for keys that come from outside. When it is full it starts afresh, so a hit costs no bookkeeping. */
export class BoundedMap<Key, Item> {
  readonly #items = new Map<Key, Item>();

  constructor(private readonly limit: number) {}

  get(key: Key): Item | undefined {
    return this.#items.get(key);
  }

  keep(key: Key, item: Item): Item {
    if (this.#items.size >= this.limit) this.#items.clear();
    this.#items.set(key, item);
    return item;
  }
}

const MOST_MEMOS = 200;
const LONGEST_MEMO_KEY = 2000;

/** For a setting that an application sends with every request. What `parse` returns must never be changed. */
export function memoized<T extends object>(parse: (text: string) => T): (text: string) => T {
  const known = new BoundedMap<string, T>(MOST_MEMOS);
  return (text) => (text.length > LONGEST_MEMO_KEY ? parse(text) : (known.get(text) ?? known.keep(text, parse(text))));
}
