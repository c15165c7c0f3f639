import { SolrError } from '../base/errors.ts';
import { timeSpentLoading } from '../index/cache.ts';

/** Thrown by a search that is too slow for a thread that others share. It starts again in a worker of its own. */
export class NeedsWorker extends Error {}

/** Bounds the time of one request. Every loop whose length a request decides calls `check` now and then. */
export class Deadline {
  static readonly NONE: Deadline = new Deadline(Infinity, false);

  /** Set by a request that leaves something in its thread's cache that takes seconds to derive again. */
  leavesCostlyState = false;
  readonly #end: number;

  constructor(
    private readonly limitMs: number,
    private readonly isQuick: boolean,
  ) {
    this.#end = performance.now() - timeSpentLoading() + limitMs;
  }

  check(): void {
    if (performance.now() - timeSpentLoading() < this.#end) return;
    this.requireWorker();
    throw new SolrError(
      503,
      `The request was stopped after ${this.limitMs} ms (limit searchMs). Simplify it, or set timeAllowed for partial results.`,
    );
  }

  /** Call before work that is slow and cannot `check`. */
  requireWorker(): void {
    if (this.isQuick) throw new NeedsWorker();
  }
}
