import { setTimeout as sleep } from 'node:timers/promises';
import type { UpdateThread, UpdateThreads, WriterListener } from './update-threads.ts';

const PINS_RETRY_MS = 1000;

/** The main thread's hold on a core's writer, which lives in an update thread and starts when it is first needed. */
export class CoreWriter {
  #started?: { thread: UpdateThread; opened: Promise<void> };
  /** How many searches in other threads use each snapshot, by its version. */
  readonly #pins = new Map<number, number>();
  #shownVersion = 0;
  #uses = 0;
  #closing?: Promise<void>;

  constructor(
    private readonly core: number,
    private readonly threads: UpdateThreads,
    private readonly listener: WriterListener,
    private readonly open: (thread: UpdateThread) => Promise<void>,
  ) {}

  get isStarted(): boolean {
    return this.#started !== undefined;
  }

  /** If the thread has died, a new one takes up from the log. */
  async thread(): Promise<UpdateThread> {
    this.#uses++;
    if (this.#closing) await this.#closing;
    if (!this.#started?.thread.isAlive) {
      const thread = this.threads.assign();
      this.threads.listeners.set(this.core, this.listener);
      const opened = this.open(thread).catch((error: unknown) => {
        this.#started = undefined;
        throw error;
      });
      this.#started = { thread, opened };
    }
    const { thread, opened } = this.#started;
    await opened;
    return thread;
  }

  /** Lets the merges that are due run. A writer that nothing else has asked for then leaves, and frees its memory. */
  async mergeAndLeave(): Promise<void> {
    const thread = await this.thread();
    await thread.call('merged', this.core);
    // Closing drops the segments that the merges replaced, so no search may be left on those.
    while (this.#uses === 1 && [...this.#pins.keys()].some((version) => version !== this.#shownVersion)) {
      await sleep(PINS_RETRY_MS, undefined, { ref: false });
    }
    if (this.#uses > 1) return;
    const left = this.close().then(() => this.threads.stopUnused());
    this.#started = undefined;
    this.#closing = left.catch(() => undefined).finally(() => (this.#closing = undefined));
    await left;
  }

  /** Keeps a snapshot's segments on disk until the returned function is called. */
  pin(version: number): () => void {
    this.#pins.set(version, (this.#pins.get(version) ?? 0) + 1);
    return () => {
      const left = (this.#pins.get(version) ?? 1) - 1;
      if (left > 0) this.#pins.set(version, left);
      else if (this.#pins.delete(version) && version !== this.#shownVersion) this.#releaseOldSnapshots();
    };
  }

  /** Tells which snapshot new searches see. */
  noteShown(version: number): void {
    this.#shownVersion = version;
    this.#releaseOldSnapshots();
  }

  #releaseOldSnapshots(): void {
    const oldest = Math.min(this.#shownVersion, ...this.#pins.keys());
    // A failure leaves old segments on disk, and the next release tries again.
    this.#started?.thread.call('release', this.core, oldest).catch(() => undefined);
  }

  async close(): Promise<void> {
    this.#uses++;
    if (this.#closing) await this.#closing;
    this.threads.listeners.delete(this.core);
    if (this.#started?.thread.isAlive) await this.#started.thread.call('close', this.core);
  }
}
