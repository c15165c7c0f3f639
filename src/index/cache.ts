import { withoutScratch } from './scratch.ts';

interface Entry {
  readonly owner: Cache;
  readonly key: string | number;
  readonly value: unknown;
  readonly bytes: number;
  wasUsed: boolean;
}

const ENTRY_OVERHEAD_BYTES = 200;
const DEFAULT_BUDGET_MB = 96;

// All of a thread's caches share one budget. A Set iterates in insertion order, which makes it the queue.
let budgetBytes: number = (Number(process.env.SUNDOG_CACHE_MB) || DEFAULT_BUDGET_MB) * 2 ** 20;
const queue = new Set<Entry>();
let usedBytes = 0;

/** For a thread that reads most things only once. */
export function limitCaches(megabytes: number): void {
  budgetBytes = Math.min(budgetBytes, megabytes * 2 ** 20);
}

function remove(entry: Entry): void {
  queue.delete(entry);
  entry.owner.forget(entry.key);
  usedBytes -= entry.bytes;
}

/** Evicts the oldest entries, giving a second chance to those that were used since they were last passed. */
function makeRoom(bytes: number): void {
  if (usedBytes + bytes <= budgetBytes) return;
  // Evicting in bulk keeps the walk over the Set's deleted slots rare. One huge entry must not empty the cache.
  const target = Math.max(budgetBytes * 0.95 - bytes, budgetBytes / 2);
  for (const entry of queue) {
    if (usedBytes <= target) return;
    if (entry.wasUsed) {
      entry.wasUsed = false;
      queue.delete(entry);
      queue.add(entry);
    } else remove(entry);
  }
}

let loadingMs = 0;

/** The time that this thread has spent in `Cache.load`. */
export function timeSpentLoading(): number {
  return loadingMs;
}

export function cacheUsage(): { usedBytes: number; budgetBytes: number; entries: number } {
  return { usedBytes, budgetBytes, entries: queue.size };
}

/** What has been derived from one immutable thing, kept while the thread's budget allows. */
export class Cache {
  readonly #entries = new Map<string | number, Entry>();
  /** The entries whose keys are from 0 up to `slotCount` are also here, where they are found without hashing. */
  readonly #slots: (Entry | undefined)[];

  constructor(slotCount: number = 0) {
    this.#slots = new Array<Entry | undefined>(slotCount).fill(undefined);
  }

  #isSlot(key: string | number): key is number {
    return typeof key === 'number' && key >= 0 && key < this.#slots.length;
  }

  peek<T>(key: string | number): T | undefined {
    const entry = this.#isSlot(key) ? this.#slots[key] : this.#entries.get(key);
    if (entry === undefined) return undefined;
    entry.wasUsed = true;
    return entry.value as T;
  }

  /** The value must hold no scratch array. */
  put<T>(key: string | number, value: T, size: number): T {
    const replaced = this.#entries.get(key);
    if (replaced) remove(replaced);
    const bytes = size + ENTRY_OVERHEAD_BYTES + (typeof key === 'string' ? key.length : 0);
    makeRoom(bytes);
    const entry = { owner: this, key, value, bytes, wasUsed: false };
    this.#entries.set(key, entry);
    if (this.#isSlot(key)) this.#slots[key] = entry;
    queue.add(entry);
    usedBytes += bytes;
    return value;
  }

  get<T extends { readonly byteLength: number }>(key: string | number, create: () => T): T {
    const found = this.peek<T>(key);
    if (found !== undefined) return found;
    const value = withoutScratch(create);
    return this.put(key, value, value.byteLength);
  }

  /** As `get`, for the index's own structures. Making one is a cost of the first search, and no sign of a slow one. */
  load<T extends { readonly byteLength: number }>(key: string, create: () => T): T {
    return this.get(key, () => {
      const before = performance.now() - loadingMs;
      const value = create();
      loadingMs = performance.now() - before;
      return value;
    });
  }

  /** Called when an entry leaves the budget. */
  forget(key: string | number): void {
    this.#entries.delete(key);
    if (this.#isSlot(key)) this.#slots[key] = undefined;
  }

  clear(): void {
    for (const entry of this.#entries.values()) remove(entry);
  }
}
