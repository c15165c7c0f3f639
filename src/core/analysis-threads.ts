import { availableParallelism } from 'node:os';
import type { Runner } from '../analysis-api/analyses.ts';
import type { Job, Outcome } from '../analysis-api/job.ts';
import { SolrError } from '../base/errors.ts';
import { WorkerThread } from '../base/worker-channel.ts';
import { packDefinition } from '../schema/packed-definition.ts';
import type { AnalysisWorker, CoreState } from './analysis.worker.ts';
import { type CoreReader, mapDefinitions } from './core-reader.ts';
import type { Searchable } from './search-thread.ts';

type Report = Parameters<Runner>[1];

/** An idle thread holds a model and a cache, so it does not stay for long. */
const IDLE_MS = 5 * 60_000;
const [FEWEST_THREADS, MOST_THREADS] = [2, 4];

class AnalysisThread {
  #report?: Report;
  readonly worker = new WorkerThread<AnalysisWorker>('analysis', {
    report: (...args: Parameters<Report>) => this.#report?.(...args),
  });
  told?: Pick<CoreReader, 'name' | 'definitions' | 'snapshot'>;
  idleTimer?: NodeJS.Timeout;

  /** A signal ends the thread, since nothing else stops every kind of work at once. */
  async run(core: Searchable, job: Job, report: Report, signal: AbortSignal): Promise<Outcome> {
    const release = core.pin();
    let stopped: Promise<void> | undefined;
    const stop = (): void => void (stopped = this.worker.stop());
    signal.addEventListener('abort', stop);
    this.#report = report;
    try {
      return await this.worker.call('run', job, this.#newsOf(core));
    } finally {
      signal.removeEventListener('abort', stop);
      await stopped;
      release();
    }
  }

  #newsOf({ dataDir, reader: { name, definitions, snapshot } }: Searchable): CoreState | undefined {
    const { told } = this;
    const isKnown = told?.definitions === definitions && told.name === name;
    this.told = { name, definitions, snapshot };
    if (isKnown) return told.snapshot === snapshot ? undefined : { name, dataDir, snapshot };
    return { name, dataDir, snapshot, definitions: mapDefinitions(definitions, packDefinition) };
  }
}

/** Runs analyses in a few threads that searches do not use, and each learning in a thread of its own. */
export class AnalysisThreads {
  readonly #idle = new Set<AnalysisThread>();
  readonly #waiting = new Set<() => void>();
  readonly #learning = new Set<Searchable>();
  #free = Math.max(FEWEST_THREADS, Math.min(MOST_THREADS, availableParallelism()));

  analyzer(core: Searchable): Runner {
    return async (job, report, signal) => {
      await this.#turn(signal);
      const idle = [...this.#idle].filter(({ worker }) => worker.isAlive);
      const thread =
        idle.findLast(({ told }) => told?.definitions === core.reader.definitions) ??
        idle.at(0) ??
        new AnalysisThread();
      this.#idle.delete(thread);
      clearTimeout(thread.idleTimer);
      try {
        signal.throwIfAborted();
        return await thread.run(core, job, report, signal);
      } finally {
        if (thread.worker.isAlive) {
          this.#idle.add(thread);
          thread.idleTimer = setTimeout(() => void this.#retire(thread), IDLE_MS);
        }
        const [next] = this.#waiting;
        if (next) next();
        else this.#free++;
      }
    };
  }

  learner(core: Searchable): Runner {
    if (this.#learning.has(core)) throw new SolrError(409, `The core ${core.reader.name} is already being learned.`);
    return async (job, report, signal) => {
      const thread = new AnalysisThread();
      this.#learning.add(core);
      try {
        return await thread.run(core, job, report, signal);
      } finally {
        await thread.worker.stop();
        this.#learning.delete(core);
      }
    };
  }

  /** Cancel the jobs first. */
  async close(): Promise<void> {
    await Promise.all([...this.#idle].map((thread) => this.#retire(thread)));
  }

  async #turn(signal: AbortSignal): Promise<void> {
    if (this.#free > 0) return void this.#free--;
    await new Promise<void>((resolve, reject) => {
      const start = (): void => void (this.#waiting.delete(start) && resolve());
      this.#waiting.add(start);
      signal.addEventListener('abort', () => this.#waiting.delete(start) && reject(signal.reason));
    });
  }

  #retire(thread: AnalysisThread): Promise<void> {
    clearTimeout(thread.idleTimer);
    this.#idle.delete(thread);
    return thread.worker.stop();
  }
}
