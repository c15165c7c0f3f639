// The analyses that clients can still ask about, and the answers about them.
import { randomBytes } from 'node:crypto';
import { setTimeout } from 'node:timers/promises';
import { messageOf, SolrError } from '../base/errors.ts';
import { logError } from '../base/log.ts';
import type { Job, Outcome } from './job.ts';
import { errorEntry, type LogEntry } from './log.ts';
import type { TaskReport } from './tasks.ts';

export interface Answer {
  readonly status: number;
  readonly body: string;
}

export type Runner = (
  job: Job,
  report: (tasks: readonly TaskReport[]) => void,
  signal: AbortSignal,
) => Promise<Outcome>;

const MOST_UNFINISHED = 100;
const MOST_KEPT = 200;
const MOST_KEPT_CHARS = 64 * 2 ** 20;
const LONGEST_TIMEOUT_MS = 2 ** 31 - 1;

export function failure(status: number, log: readonly LogEntry[]): Answer {
  return {
    status,
    body: JSON.stringify({ status: { status: 'FAILED', error: 'Invalid analysis request configuration' }, log }),
  };
}

export class Analysis {
  readonly id: string = randomBytes(8).toString('hex');
  readonly settled: Promise<void>;
  readonly #createdAt = Date.now();
  readonly #abort = new AbortController();
  #tasks: readonly TaskReport[] = [];
  #end?: Outcome & { readonly at: number; readonly status: number };

  constructor(
    readonly core: string,
    readonly job: Job,
    run: Runner,
  ) {
    const { signal } = this.#abort;
    this.settled = run(job, (tasks) => (this.#tasks = tasks), signal).then(
      (outcome) => void (this.#end = { ...outcome, at: Date.now(), status: outcome.result === undefined ? 400 : 200 }),
      (error: unknown) => {
        if (!signal.aborted) logError('analysis', error);
        this.#end = { tasks: this.#tasks, log: [errorEntry('E999', messageOf(error))], at: Date.now(), status: 500 };
      },
    );
  }

  get isFinished(): boolean {
    return this.#end !== undefined;
  }

  get isCancelled(): boolean {
    return this.#abort.signal.aborted;
  }

  get resultChars(): number {
    return this.#end?.result?.length ?? 0;
  }

  /** Resolves once the work has stopped. */
  cancel(): Promise<void> {
    this.#abort.abort();
    return this.settled;
  }

  async wait(timeoutMs: number): Promise<void> {
    if (timeoutMs > LONGEST_TIMEOUT_MS) return this.settled;
    const timer = new AbortController();
    await Promise.race([this.settled, setTimeout(timeoutMs, undefined, { signal: timer.signal })]);
    timer.abort();
  }

  answer(withResult: boolean): Answer {
    const end = this.#end;
    const { plan } = this.job;
    const hasFailed = end !== undefined && end.result === undefined;
    const status = {
      status: hasFailed ? 'FAILED' : end ? 'AVAILABLE' : 'PROCESSING',
      error: hasFailed ? end.log.at(-1)?.message : undefined,
      elapsedMs: (end?.at ?? Date.now()) - this.#createdAt,
      tasks: plan?.output.progress === false ? undefined : (end?.tasks ?? this.#tasks),
    };
    const isWhole = withResult || hasFailed;
    const rest = JSON.stringify({
      status,
      log: isWhole ? (end?.log ?? []) : undefined,
      request: withResult && plan?.output.request ? plan : undefined,
    });
    return {
      status: end?.status ?? 200,
      body: withResult && end?.result ? `{"result":${end.result},${rest.slice(1)}` : rest,
    };
  }
}

/** Keeps analyses within a count and a size. Of the finished ones, the one that was asked for longest ago goes first. */
export class Analyses {
  readonly #kept = new Map<string, Analysis>();

  start(core: string, job: Job, run: Runner): Analysis {
    if ([...this.#kept.values()].filter(({ isFinished }) => !isFinished).length >= MOST_UNFINISHED)
      throw new SolrError(503, `${MOST_UNFINISHED} analyses are unfinished. Wait for some, or delete them.`);
    const analysis = new Analysis(core, job, run);
    this.#kept.set(analysis.id, analysis);
    void analysis.settled.then(() => this.#evict(analysis));
    return analysis;
  }

  find(id: string): Analysis | undefined {
    const analysis = this.#kept.get(id);
    if (analysis && this.#kept.delete(id)) this.#kept.set(id, analysis);
    return analysis;
  }

  delete(analysis: Analysis): Promise<void> {
    this.#kept.delete(analysis.id);
    return analysis.cancel();
  }

  async close(): Promise<void> {
    await Promise.all([...this.#kept.values()].map((analysis) => this.delete(analysis)));
  }

  #evict(newest: Analysis): void {
    let chars = [...this.#kept.values()].reduce((total, { resultChars }) => total + resultChars, 0);
    for (const analysis of this.#kept.values()) {
      if (this.#kept.size <= MOST_KEPT && chars <= MOST_KEPT_CHARS) return;
      if (!analysis.isFinished || analysis === newest) continue;
      this.#kept.delete(analysis.id);
      chars -= analysis.resultChars;
    }
  }
}
