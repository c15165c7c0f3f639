import { collectGarbage, collectGarbageSoon } from '../base/garbage.ts';
import type { IndexChanges } from './index-changes.ts';

const DEFAULT_BUFFER_BYTES = 100 * 2 ** 20;
const CHANGES_BETWEEN_SIZE_CHECKS = 16;
/** A smaller buffer leaves too little garbage to pay for a collection. */
const LARGE_BUFFER_BYTES = 2 ** 25;
const IDLE_MS = 60_000;

/** Keeps a writer within `ramBufferSizeMB`, and frees what it holds once it has nothing to do. */
export class WriterMemory {
  readonly #idleTimer: NodeJS.Timeout;
  #changeCount = 0;

  constructor(
    private readonly changes: IndexChanges,
    inBackground: (action: () => void) => void,
  ) {
    this.#idleTimer = setTimeout(() => inBackground(() => this.#free()), IDLE_MS).unref();
  }

  /** Follows each change. True when the buffer was full, and has been emptied. */
  flushIfFull(): boolean {
    if (++this.#changeCount % CHANGES_BETWEEN_SIZE_CHECKS !== 0) return false;
    this.#idleTimer.refresh();
    const { writer, definition } = this.changes;
    if (writer.heldBytes <= (definition.config.update.ramBufferBytes ?? DEFAULT_BUFFER_BYTES)) return false;
    this.#startFlush();
    // A rebuild looks at the segments whenever one of its pieces is done.
    if (definition !== this.changes.indexed) writer.endFlush();
    return true;
  }

  flush(): void {
    this.#startFlush();
    this.changes.writer.endFlush();
  }

  #startFlush(): void {
    const { writer } = this.changes;
    const isLarge = writer.heldBytes > LARGE_BUFFER_BYTES;
    writer.startFlush();
    if (isLarge) collectGarbage();
    this.#idleTimer.refresh();
  }

  close(): void {
    clearTimeout(this.#idleTimer);
  }

  #free(): void {
    if (this.changes.writer.isBroken) return;
    this.changes.freeMemory();
    collectGarbageSoon();
  }
}
