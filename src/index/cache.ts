import { withoutScratch } from './scratch.ts';

interface Entry {
  readonly owner: Cache;
  readonly tier: Tier;
  readonly key: string | number;
  readonly value: unknown;
  readonly bytes: number;
  wasUsed: boolean;
}

/** Entries that compete with each other. A Set iterates in insertion order, which makes it the queue. */
interface Tier {
  readonly queue: Set<Entry>;
  bytes: number;
}

const ENTRY_OVERHEAD_BYTES = 200;
const DEFAULT_BUDGET_MB = 64;
// Whole pages are cheap to read again and mostly hold what nobody wants. So they go first, down to a share of the budget,
// and what is derived ages only by a fraction of the pages that pass.
const PAGES_SHARE = 0.2;
const PAGES_PER_AGEING = 8;

// All of a thread's caches share one budget.
let budgetBytes: number = (Number(process.env.SUNDOG_CACHE_MB) || DEFAULT_BUDGET_MB) * 2 ** 20;
const pages: Tier = { queue: new Set(), bytes: 0 };
const derived: Tier = { queue: new Set(), bytes: 0 };

/** For a thread that reads most things only once. */
export function limitCaches(megabytes: number): void {
  budgetBytes = Math.min(budgetBytes, megabytes * 2 ** 20);
}

function remove(entry: Entry): void {
  entry.tier.queue.delete(entry);
  entry.tier.bytes -= entry.bytes;
  entry.owner.forget(entry.key);
}

/**
 * Passes over the oldest entries until `isDone`. It evicts them, but gives a second chance to those that were used since
 * they were last passed.
 */
function sweep(tier: Tier, isDone: (passedBytes: number) => boolean): number {
  let passedBytes = 0;
  for (const entry of tier.queue) {
    if (isDone(passedBytes)) break;
    passedBytes += entry.bytes;
    if (entry.wasUsed) {
      entry.wasUsed = false;
      tier.queue.delete(entry);
      tier.queue.add(entry);
    } else remove(entry);
  }
  return passedBytes;
}

/** Bytes of derived entries that are due to be passed. */
let ageingBytes = 0;

function makeRoom(bytes: number): void {
  if (pages.bytes + derived.bytes + bytes <= budgetBytes) return;
  // Evicting in bulk keeps the walk over a Set's deleted slots rare. One huge entry must not empty the cache.
  const target = Math.max(budgetBytes * 0.97 - bytes, budgetBytes / 2);
  const fits = (): boolean => pages.bytes + derived.bytes <= target;
  ageingBytes += sweep(pages, () => fits() || pages.bytes <= budgetBytes * PAGES_SHARE) / PAGES_PER_AGEING;
  ageingBytes -= sweep(derived, (passedBytes) => fits() && passedBytes >= ageingBytes);
  ageingBytes = derived.queue.size === 0 ? 0 : Math.max(ageingBytes, -budgetBytes / PAGES_PER_AGEING);
}

let loadingMs = 0;

/** The time that this thread has spent in `Cache.load`. */
export function timeSpentLoading(): number {
  return loadingMs;
}

export function cacheUsage(): { usedBytes: number; budgetBytes: number; entries: number } {
  return { usedBytes: pages.bytes + derived.bytes, budgetBytes, entries: pages.queue.size + derived.queue.size };
}

/** What has been derived from one immutable thing, kept while the thread's budget allows. */
export class Cache {
  readonly #entries = new Map<string | number, Entry>();
  /** Keys from 0 up to `pageCount` are those of pages. Their entries are also here, to be found without hashing. */
  readonly #pages: (Entry | undefined)[];

  constructor(readonly pageCount: number = 0) {
    this.#pages = new Array<Entry | undefined>(pageCount).fill(undefined);
  }

  #isPage(key: string | number): key is number {
    return typeof key === 'number' && key >= 0 && key < this.pageCount;
  }

  peek<T>(key: string | number): T | undefined {
    const entry = this.#isPage(key) ? this.#pages[key] : this.#entries.get(key);
    if (entry === undefined) return undefined;
    entry.wasUsed = true;
    return entry.value as T;
  }

  /** The value must hold no scratch array. */
  put<T>(key: string | number, value: T, size: number): T {
    this.delete(key);
    const bytes = size + ENTRY_OVERHEAD_BYTES + (typeof key === 'string' ? key.length : 0);
    makeRoom(bytes);
    const tier = this.#isPage(key) ? pages : derived;
    const entry = { owner: this, tier, key, value, bytes, wasUsed: false };
    this.#entries.set(key, entry);
    if (this.#isPage(key)) this.#pages[key] = entry;
    tier.queue.add(entry);
    tier.bytes += bytes;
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

  delete(key: string | number): void {
    const entry = this.#entries.get(key);
    if (entry) remove(entry);
  }

  /** Called when an entry leaves the budget. */
  forget(key: string | number): void {
    this.#entries.delete(key);
    if (this.#isPage(key)) this.#pages[key] = undefined;
  }

  clear(): void {
    for (const entry of this.#entries.values()) remove(entry);
  }
}
