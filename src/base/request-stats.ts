const RECENT_REQUESTS = 1024;
const TICK_MS = 5000;
const RATE_MINUTES: readonly number[] = [1, 5, 15];

/** Counts and times the requests of one handler. Recording is a few additions, and allocates nothing. */
export class RequestStats {
  count = 0;
  clientErrors = 0;
  serverErrors = 0;
  totalMs = 0;
  readonly #recentMs = new Float32Array(RECENT_REQUESTS);
  #rates: number[] = RATE_MINUTES.map(() => 0);
  #tickedAt: number = performance.now();
  #countAtTick = 0;

  /** `startedAt` is by `performance.now()`. */
  record(status: number, startedAt: number): void {
    const now = performance.now();
    if (now - this.#tickedAt >= TICK_MS) this.#tick(now);
    this.#recentMs[this.count++ % RECENT_REQUESTS] = now - startedAt;
    this.totalMs += now - startedAt;
    if (status >= 500) this.serverErrors++;
    else if (status >= 400) this.clientErrors++;
  }

  /** The times of the latest requests, in ascending order. */
  recentMs(): Float32Array {
    return this.#recentMs.slice(0, this.count).sort();
  }

  /** Requests a second, as moving averages over 1, 5 and 15 minutes. */
  rates(): readonly number[] {
    const now = performance.now();
    if (now - this.#tickedAt >= TICK_MS) this.#tick(now);
    return this.#rates;
  }

  /** All requests since the last tick came within one tick of it, and the time after that was idle. */
  #tick(now: number): void {
    const latest = ((this.count - this.#countAtTick) * 1000) / TICK_MS;
    const idleMs = now - this.#tickedAt - TICK_MS;
    this.#rates = this.#rates.map((rate, i) => {
      const kept = (ms: number): number => Math.exp(-ms / (RATE_MINUTES[i] * 60_000));
      return (latest + (rate - latest) * kept(TICK_MS)) * kept(idleMs);
    });
    this.#tickedAt = now;
    this.#countAtTick = this.count;
  }
}

/** The stats of a handler, made on its first request. */
export function statsOf(all: Map<string, RequestStats>, handler: string): RequestStats {
  let stats = all.get(handler);
  if (!stats) all.set(handler, (stats = new RequestStats()));
  return stats;
}
