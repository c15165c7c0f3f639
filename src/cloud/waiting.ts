import { setTimeout as sleep } from 'node:timers/promises';
import { messageOf, SolrError } from '../base/errors.ts';

/** Long enough for JetStream to elect a leader, twice. */
export const PATIENCE_MS = 30_000;
const PAUSE_MS = 100;

/** Whether trying again may help. */
export const isPassing = (error: unknown): boolean => !(error instanceof SolrError) || error.status === 503;

/** Tries again after passing failures. `what` completes "Could not …" in the final 503. */
export async function persistently<T>(
  what: string,
  attempt: () => Promise<T>,
  limitMs: number = PATIENCE_MS,
): Promise<T> {
  for (const end = performance.now() + limitMs; ; await sleep(PAUSE_MS)) {
    try {
      return await attempt();
    } catch (error) {
      if (!isPassing(error)) throw error;
      if (performance.now() > end) throw new SolrError(503, `Could not ${what}: ${messageOf(error)}`);
    }
  }
}

export function within<T>(limitMs: number, work: Promise<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => reject(new SolrError(503, 'NATS did not answer in time.')), limitMs);
    work.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}

/** Wakes those who wait for something to come true. */
export class Signal {
  readonly #checks = new Set<() => void>();

  raise(): void {
    for (const check of this.#checks) check();
  }

  /** False when the time ran out first. */
  async until(isTrue: () => boolean, limitMs: number): Promise<boolean> {
    if (isTrue()) return true;
    return new Promise((resolve) => {
      const end = (result: boolean): void => {
        clearTimeout(timer);
        this.#checks.delete(check);
        resolve(result);
      };
      const check = (): void => void (isTrue() && end(true));
      const timer = setTimeout(() => end(isTrue()), limitMs);
      this.#checks.add(check);
    });
  }
}
