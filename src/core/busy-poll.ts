// Waking a sleeping thread takes tens of microseconds and finds its caches cold, which is much of a quick search's time.
// So while a client asks again as soon as it is answered, the main thread stays awake for its next request. One late
// request ends that, so occasional traffic costs nothing.

const LONGEST_WAIT_MS = 0.3;

export class BusyPoll {
  #answeredAt: number = -Infinity;
  #isBackToBack = false;
  #isPolling = false;

  /** A pending immediate keeps the event loop from sleeping, while it still looks at its sockets. */
  readonly #poll = (): void => {
    this.#isPolling = performance.now() - this.#answeredAt < LONGEST_WAIT_MS;
    if (this.#isPolling) setImmediate(this.#poll);
  };

  noteArrival(): void {
    this.#isBackToBack = performance.now() - this.#answeredAt < 2 * LONGEST_WAIT_MS;
  }

  /** `isAlone` tells that no other thread is searching, and so could use the processor. */
  noteAnswer(isAlone: boolean): void {
    this.#answeredAt = performance.now();
    if (isAlone && this.#isBackToBack && !this.#isPolling) this.#poll();
  }
}
