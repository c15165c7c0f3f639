import type { AutoCommit } from '../config/model.ts';

/** Decides when one kind of commit, hard or soft, happens by itself. */
export class CommitSchedule {
  #pendingDocs = 0;
  #dueAt = Infinity;
  #timer?: NodeJS.Timeout;
  /** Whether a `commitWithin` is waiting, which must make its update visible. */
  #isPromised = false;

  constructor(
    public settings: AutoCommit,
    private readonly commit: (openSearcher: boolean) => void,
  ) {}

  /** `logSize` is that of the updates since the last hard commit. */
  noteUpdate(docs: number, logSize: number, commitWithin?: number): void {
    const { maxDocs = 0, maxTime = 0, maxBytes = 0 } = this.settings;
    this.#pendingDocs += docs;
    if (commitWithin !== undefined) {
      this.#isPromised = true;
      this.#within(commitWithin);
    }
    if (maxTime > 0 && this.#dueAt === Infinity) this.#within(maxTime);
    if ((maxDocs > 0 && this.#pendingDocs > maxDocs) || (maxBytes > 0 && logSize > maxBytes)) this.#within(0);
  }

  #within(delayMs: number): void {
    const { maxTime = 0 } = this.settings;
    const delay = Math.min(delayMs, maxTime > 0 ? maxTime : 2 ** 31 - 1);
    const dueAt = performance.now() + delay;
    if (dueAt >= this.#dueAt) return;
    clearTimeout(this.#timer);
    this.#dueAt = dueAt;
    this.#timer = setTimeout(() => {
      const opens = this.settings.openSearcher || this.#isPromised;
      this.reset(true);
      this.commit(opens);
    }, delay).unref();
  }

  /** Called when a commit has done this one's work. One that opened no searcher keeps no promise. */
  reset(hasOpenedSearcher: boolean): void {
    this.#pendingDocs = 0;
    if (this.#isPromised && !hasOpenedSearcher) return;
    clearTimeout(this.#timer);
    this.#dueAt = Infinity;
    this.#isPromised = false;
  }
}
