import { SolrError } from '../base/errors.ts';

/** Thrown on the HTTP thread by a search that turns out slow. The request starts again in a worker. */
export class NeedsWorker extends Error {}

/** Bounds the time of one request. Every loop whose length a request decides calls `check` now and then. */
export class Deadline {
  static readonly NONE: Deadline = new Deadline(Infinity, false);

  readonly #end: number;

  constructor(
    private readonly limitMs: number,
    private readonly isOnHttpThread: boolean,
  ) {
    this.#end = performance.now() + limitMs;
  }

  check(): void {
    if (performance.now() < this.#end) return;
    this.requireWorker();
    throw new SolrError(
      503,
      `The request was stopped at the limit of ${this.limitMs} ms. Simplify it, or set timeAllowed for partial results.`,
    );
  }

  /** Call before work that is slow and cannot `check`. */
  requireWorker(): void {
    if (this.isOnHttpThread) throw new NeedsWorker();
  }
}
