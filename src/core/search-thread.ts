import { SolrError } from '../base/errors.ts';
import { limitNote, limits } from '../base/limits.ts';
import { log } from '../base/log.ts';
import { WorkerThread } from '../base/worker-channel.ts';
import type { RawRequest } from '../handlers/handler.ts';
import { packDefinition } from '../schema/packed-definition.ts';
import { type CoreReader, mapDefinitions } from './core-reader.ts';
import { requestMessage } from './messages.ts';
import type { CoreNews, SearchResult, SearchWorkerApi } from './search.worker.ts';

/** What searching needs of a core. */
export interface Searchable {
  readonly id: number;
  readonly dataDir: string;
  readonly reader: CoreReader;
  /** Keeps the current snapshot's segments on disk until the returned function is called. */
  pin(): () => void;
}

/** A search keeps nothing, so collecting more often costs little. */
const YOUNG_GENERATION_MB = 12;

/** A search worker, and what it has been told of each core. */
export class SearchThread extends WorkerThread<SearchWorkerApi> {
  isReady = false;
  /** Whether stopping it would lose something that is slow to derive, such as a large suggester. */
  hasCostlyState = false;
  lastUsedAt: number = performance.now();
  /** Runs while there are searches, and starts again with each answer. */
  #watchdog?: NodeJS.Timeout;
  #searches = 0;
  readonly #told = new Map<number, Pick<CoreReader, 'name' | 'definitions' | 'snapshot'>>();

  constructor() {
    super('search', {}, YOUNG_GENERATION_MB);
    this.call('ready').then(
      () => {
        this.isReady = true;
        this.#watchdog?.refresh();
      },
      () => undefined,
    );
  }

  async search(
    cores: readonly Searchable[],
    request: RawRequest,
    limitMs: number,
    isQuick: boolean,
  ): Promise<SearchResult> {
    const news = cores.flatMap((core) => this.#newsOf(core) ?? []);
    const releases = cores.map((core) => core.pin());
    if (this.#searches++ === 0) this.#watchdog = setTimeout(() => this.#endByForce(), limitMs + limits.stallMs);
    try {
      const ids = cores.map(({ id }) => id);
      const result = await this.call('search', {
        cores: ids,
        news,
        request: requestMessage(request),
        limitMs,
        isQuick,
      });
      this.hasCostlyState ||= 'status' in result && result.leftCostlyState;
      return result;
    } finally {
      if (--this.#searches > 0) this.#watchdog?.refresh();
      else {
        clearTimeout(this.#watchdog);
        this.#watchdog = undefined;
      }
      this.lastUsedAt = performance.now();
      for (const release of releases) release();
    }
  }

  async forget({ id }: Searchable): Promise<void> {
    if (this.#told.delete(id) && this.isAlive) await this.call('close', id);
  }

  #endByForce(): void {
    // A thread that is still starting has not begun to search.
    if (!this.isReady) return;
    log('WARN', 'search', `A search thread was ended by force ${limitNote('stallMs')}.`);
    this.fail(new SolrError(503, `The request ran too long and was stopped ${limitNote('searchMs')}. Simplify it.`));
    void this.stop();
  }

  #newsOf({ id, dataDir, reader: { name, definitions, snapshot, counters } }: Searchable): CoreNews | undefined {
    const told = this.#told.get(id);
    const isRedefined = told?.definitions !== definitions;
    if (!isRedefined && told.snapshot === snapshot && told.name === name) return undefined;
    this.#told.set(id, { name, definitions, snapshot });
    return {
      id,
      name,
      dataDir,
      counters,
      snapshot,
      definitions: isRedefined ? mapDefinitions(definitions, packDefinition) : undefined,
    };
  }
}
