// Typed calls between threads. Each side offers an object of functions and calls the other's.
import { type MessagePort, parentPort, Worker } from 'node:worker_threads';
import { serverError, SolrError } from './errors.ts';
import { log } from './log.ts';
import { workerPath } from './package.ts';

export type Api<T> = { [Name in keyof T]: (...args: never[]) => unknown };
type Failure = { message: string; stack?: string; status?: number; details?: SolrError['details'] };
type Message =
  { id: number; method: string; args: unknown[] } | { id: number; result?: unknown; failure?: Failure; method?: never };

export interface Port {
  on(event: 'message', listener: (message: never) => void): unknown;
  postMessage(message: object): void;
}

/** Calls with this id want no answer. */
const NO_ANSWER = 0;
const YOUNG_GENERATION_MB = 24;

function toFailure(error: unknown): Failure {
  if (error instanceof SolrError) return { message: error.message, status: error.status, details: error.details };
  return error instanceof Error ? { message: error.message, stack: error.stack } : { message: String(error) };
}

function toError({ message, stack, status, details }: Failure): Error {
  return status ? new SolrError(status, message, details) : Object.assign(new Error(message), { stack });
}

/** Calls arrive in the order in which they were made. Arguments and results are copied as by `structuredClone`. */
export class Channel<Remote extends Api<Remote>> {
  readonly #waiting = new Map<number, { resolve(result: unknown): void; reject(error: Error): void }>();
  #lastId: number = NO_ANSWER;
  #failure?: Error;

  constructor(
    private readonly port: Port | Worker | MessagePort,
    private readonly local: object,
  ) {
    port.on('message', (message: Message) => this.#receive(message));
  }

  /** Calls that have not been answered. */
  get pending(): number {
    return this.#waiting.size;
  }

  get isAlive(): boolean {
    return this.#failure === undefined;
  }

  call<Name extends keyof Remote>(
    method: Name,
    ...args: Parameters<Remote[Name]>
  ): Promise<Awaited<ReturnType<Remote[Name]>>> {
    return new Promise((resolve, reject) => {
      if (this.#failure) throw this.#failure;
      this.port.postMessage({ id: ++this.#lastId, method, args });
      this.#waiting.set(this.#lastId, { resolve, reject });
    });
  }

  /** A call whose result nobody waits for. */
  notify<Name extends keyof Remote>(method: Name, ...args: Parameters<Remote[Name]>): void {
    this.port.postMessage({ id: NO_ANSWER, method, args });
  }

  protected fail(error: Error): void {
    this.#failure ??= error;
    for (const { reject } of this.#waiting.values()) reject(error);
    this.#waiting.clear();
  }

  #receive(message: Message): void {
    const { id } = message;
    if (message.method === undefined) {
      const caller = this.#waiting.get(id);
      this.#waiting.delete(id);
      if (message.failure) caller?.reject(toError(message.failure));
      else caller?.resolve(message.result);
      return;
    }
    const run = (): unknown =>
      (this.local as Record<string, (...args: unknown[]) => unknown>)[message.method](...message.args);
    if (id === NO_ANSWER) return void run();
    const answer = (result: unknown): void => this.port.postMessage({ id, result });
    const refuse = (error: unknown): void => this.port.postMessage({ id, failure: toFailure(error) });
    try {
      // An answer that is ready goes out now, not after the calls queued behind it.
      const result = run();
      if (result instanceof Promise) result.then(answer).catch(refuse);
      else answer(result);
    } catch (error) {
      refuse(error);
    }
  }
}

interface ThreadReport {
  readonly id: number;
  readonly name: string;
  readonly pending: number;
  readonly busyMs: number;
}

const reports = new Map<Worker, () => ThreadReport>();

/** The threads that this one has started and that still run. */
export function liveThreads(): ThreadReport[] {
  return [...reports.values()].map((report) => report());
}

/** Starts the thread built from `NAME.worker.ts`. If it dies, its calls fail and `isAlive` turns false. */
export class WorkerThread<Remote extends Api<Remote>> extends Channel<Remote> {
  readonly exited: Promise<void>;
  readonly #worker: Worker;

  constructor(name: string, local: object = {}, youngGenerationMb: number = YOUNG_GENERATION_MB) {
    const resourceLimits = { maxYoungGenerationSizeMb: youngGenerationMb };
    // The host program's loaders and flags are not for our threads.
    const worker = new Worker(workerPath(name), { execArgv: [], resourceLimits });
    super(worker, local);
    this.#worker = worker;
    const busyMs = (): number => worker.performance.eventLoopUtilization().active;
    reports.set(worker, () => ({ id: worker.threadId, name, pending: this.pending, busyMs: busyMs() }));
    worker.on('exit', () => reports.delete(worker));
    worker.on('error', ({ code, message }: NodeJS.ErrnoException) => {
      log('ERROR', 'threads', `The ${name} thread failed: ${message}`);
      this.fail(
        code === 'ERR_WORKER_OUT_OF_MEMORY'
          ? new SolrError(
              503,
              `The ${name} thread ran out of memory. Ask for less at once, or give the server more heap.`,
            )
          : serverError(`The ${name} thread failed: ${message}`),
      );
    });
    this.exited = new Promise((resolve) => {
      worker.on('exit', () => resolve(this.fail(serverError(`The ${name} thread has stopped.`))));
    });
  }

  async stop(): Promise<void> {
    this.fail(new SolrError(503, 'The work was stopped.'));
    await this.#worker.terminate();
  }
}

/** Node delivers up to a thousand messages before it looks at timers again, however long each takes. */
const takingTurns = (port: MessagePort): Port => ({
  on: (event, listener) => port.on(event, (message) => setImmediate(listener, message as never)),
  postMessage: (message) => port.postMessage(message),
});

/** Offers `local` to the thread that started this one. With `hasTimers`, calls that keep coming do not shut those out. */
export function serveParent<Remote extends Api<Remote> = object>(
  local: object,
  { hasTimers = false } = {},
): Channel<Remote> {
  if (!parentPort) throw new Error('This file runs only as a worker thread.');
  return new Channel(hasTimers ? takingTurns(parentPort) : parentPort, local);
}
