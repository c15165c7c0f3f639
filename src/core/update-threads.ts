import { availableParallelism } from 'node:os';
import { checkQueue } from '../base/limits.ts';
import { SolrError } from '../base/errors.ts';
import { WorkerThread } from '../base/worker-channel.ts';
import type { RawRequest, Reply } from '../handlers/handler.ts';
import { unpackDefinition } from '../schema/packed-definition.ts';
import type { InstallMode } from '../update/transfer/commit-stream.ts';
import type { UpdaterHost } from '../update/updater.ts';
import { requestMessage } from './messages.ts';
import type { UpdateWorkerApi, UpdateWorkerHost } from './update.worker.ts';

/** Room for a whole batch of documents, so that they die young instead of being copied. */
const YOUNG_GENERATION_MB = 48;

export type UpdateThread = WorkerThread<UpdateWorkerApi>;

/** What a core hears from its writer. */
export type WriterListener = Pick<UpdaterHost, 'publish' | 'serve' | 'report' | 'addFields' | 'relay'>;

/** The threads that write indexes. A core stays with one thread, and a thread serves any number of cores. */
export class UpdateThreads {
  readonly #limit: number = Math.max(1, availableParallelism() >> 1);
  #threads: UpdateThread[] = [];
  #turn = 0;
  readonly #streams = new Map<number, AsyncIterator<Uint8Array>>();
  #lastStream = 0;
  /** By core id. */
  readonly listeners = new Map<number, WriterListener>();
  readonly #host: UpdateWorkerHost = {
    publish: (core, snapshot) => this.listeners.get(core)?.publish(snapshot),
    serve: (core, snapshot, indexed) => this.listeners.get(core)?.serve(snapshot, indexed && unpackDefinition(indexed)),
    report: (core, status) => this.listeners.get(core)?.report(status),
    addFields: (core, fields) => this.listeners.get(core)?.addFields(fields),
    relay: (core, batch) =>
      this.listeners.get(core)?.relay?.(batch) ??
      Promise.reject(new SolrError(503, 'The collection has been deleted.')),
    read: async (stream) => (await this.#streams.get(stream)?.next())?.value as Uint8Array | undefined,
  };

  /** The thread for a core that has none yet. */
  assign(): UpdateThread {
    const threads = (this.#threads = this.#threads.filter(({ isAlive }) => isAlive));
    if (threads.length < this.#limit)
      return threads[threads.push(new WorkerThread('update', this.#host, YOUNG_GENERATION_MB)) - 1];
    return threads[this.#turn++ % threads.length];
  }

  /** The worker pulls a large body as it needs it, which keeps a fast client from filling memory. */
  async request(thread: UpdateThread, core: number, request: RawRequest): Promise<Reply> {
    checkQueue('queuedUpdates', thread.pending);
    const bodies = request.bodies.map(({ rest, ...body }) => {
      if (rest) this.#streams.set(++this.#lastStream, rest[Symbol.asyncIterator]());
      return { ...body, stream: rest && this.#lastStream };
    });
    try {
      return await thread.call('request', core, requestMessage(request, bodies));
    } finally {
      for (const { stream } of bodies) if (stream !== undefined) this.#streams.delete(stream);
    }
  }

  async install(
    thread: UpdateThread,
    core: number,
    chunks: AsyncGenerator<Uint8Array>,
    mode: InstallMode,
  ): Promise<void> {
    const stream = ++this.#lastStream;
    this.#streams.set(stream, chunks);
    try {
      await thread.call('install', core, stream, mode);
    } finally {
      this.#streams.delete(stream);
      // A read may still be waiting for a silent sender.
      chunks.return(undefined).catch(() => undefined);
    }
  }

  /** Stops the threads if no core has a writer. */
  stopUnused(): void {
    if (this.listeners.size > 0) return;
    for (const thread of this.#threads) if (thread.pending === 0) void thread.stop();
  }

  async close(): Promise<void> {
    await Promise.all(this.#threads.map((thread) => thread.stop()));
  }
}
