// Searches start in the quick lane: the main thread when it is free, which saves a round trip, and workers when
// requests queue up. One that outlasts the quick limit starts again in the slow lane, whose workers take one at a time.
// So no search waits long behind another. One that overruns without checking its deadline is ended by force.
import { availableParallelism } from 'node:os';
import { SolrError } from '../base/errors.ts';
import { checkQueue, limitNote, limits } from '../base/limits.ts';
import { log } from '../base/log.ts';
import type { RawRequest, Reply } from '../handlers/handler.ts';
import { Deadline, NeedsWorker } from '../search/deadline.ts';
import { BusyPoll } from './busy-poll.ts';
import { type Searchable, SearchThread } from './search-thread.ts';
import { riskOf, Stalled, watched } from './stall-guard.ts';

interface Job {
  readonly cores: Searchable[];
  readonly request: RawRequest;
  readonly isPlain: boolean;
  resolve(reply: Reply): void;
  reject(error: unknown): void;
}

const IDLE_WORKER_MS = 30_000;
const IDLE_COSTLY_WORKER_MS = 24 * 3_600_000;
/** A search quicker than this costs the main thread less than sending it away. */
const CHEAP_SEARCH_MS = 0.06;
/** About what the main thread spends on a request, wherever it is searched. */
const HTTP_COST_MS = 0.06;
/** For so long after two searches overlapped, even a lone one goes to a worker, as the next is on its way. */
const CROWD_MEMORY_MS = 20;
const SLOW_RATIO = 25;
const MOST_STRETCH = 3;

const stopping = (): SolrError => new SolrError(503, 'The server is stopping.');

export class SearchScheduler {
  readonly #parallelism: number = availableParallelism();
  #arrivals: Job[] = [];
  readonly #slowQueue: Job[] = [];
  /** Both lanes draw on these, since each has its own caches and so costs much memory. */
  #threads: SearchThread[] = [];
  readonly #inSlowLane = new Set<SearchThread>();
  readonly #busyPoll = new BusyPoll();
  /** Those that workers have been given and have not answered. */
  #quickSearches = 0;
  #recentCostMs = 0;
  /** When searches were last seen to overlap. */
  #overlappedAt: number = -Infinity;
  /** A search that is broken off may leave its thread's buffers half written, so that thread searches no more. */
  #searchesHere = true;
  #isClosed = false;
  readonly #reaper: NodeJS.Timeout = setInterval(() => this.#stopIdleThreads(), IDLE_WORKER_MS).unref();

  constructor(private readonly coreNamed: (name: string) => Searchable) {}

  search(core: Searchable, request: RawRequest): Promise<Reply> {
    return new Promise((resolve, reject) => {
      const risk = riskOf(request);
      const job = { cores: [core], request, isPlain: risk === 'plain', resolve, reject };
      if (risk === 'large') this.#enterSlowLane(job);
      // Waiting for the end of this turn of the event loop shows how many requests came together.
      else if (this.#arrivals.push(job) === 1) setImmediate(() => void this.#dispatch());
    });
  }

  /** For a search that may have to wait for other nodes, which no thread that others share can afford. */
  searchApart(core: Searchable, request: RawRequest): Promise<Reply> {
    return new Promise((resolve, reject) =>
      this.#enterSlowLane({ cores: [core], request, isPlain: false, resolve, reject }),
    );
  }

  async forget(core: Searchable): Promise<void> {
    await Promise.allSettled(this.#threads.map((thread) => thread.forget(core)));
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    clearInterval(this.#reaper);
    for (const job of this.#slowQueue.splice(0)) job.reject(stopping());
    await Promise.all(this.#threads.map((thread) => thread.stop()));
  }

  async #dispatch(): Promise<void> {
    const jobs = this.#arrivals;
    this.#arrivals = [];
    const now = performance.now();
    if (jobs.length > 1 || this.#quickSearches > 0) this.#overlappedAt = now;
    const isCrowded = now - this.#overlappedAt < CROWD_MEMORY_MS;
    this.#busyPoll.noteArrival();
    if (isCrowded && this.#recentCostMs > CHEAP_SEARCH_MS) this.#share(jobs);
    for (const [i, job] of jobs.entries()) {
      // Each reply goes out before the next search starts.
      if (i > 0) await new Promise(process.nextTick);
      if (this.#searchesHere) this.#runHere(job);
      else void this.#runIn(this.#quickThread(), job, true);
    }
    this.#busyPoll.noteAnswer(!isCrowded && this.#parallelism > 1);
  }

  /** The live ones that have no slow search. */
  #quickThreads(): SearchThread[] {
    this.#threads = this.#threads.filter(({ isAlive }) => isAlive);
    return this.#threads.filter((thread) => !this.#inSlowLane.has(thread));
  }

  #startThread(): SearchThread {
    return this.#threads[this.#threads.push(new SearchThread()) - 1];
  }

  /** Gives workers their share of the jobs, and leaves the rest in the list. */
  #share(jobs: Job[]): void {
    const threads = this.#quickThreads().slice(0, this.#parallelism - 1);
    const ready = threads.filter(({ isReady }) => isReady);
    if (
      ready.length === threads.length &&
      threads.length < Math.min(this.#parallelism - 1, Math.max(jobs.length - 1, 1))
    ) {
      this.#startThread();
    }
    const total = ready.reduce((sum, { pending }) => sum + pending, jobs.length);
    const share = Math.ceil((total * (1 + HTTP_COST_MS / this.#recentCostMs)) / (ready.length + 1));
    for (const thread of ready) {
      for (const job of jobs.splice(0, Math.max(0, share - thread.pending))) void this.#runIn(thread, job, true);
    }
  }

  /** Where searches are heavy as a rule, the limit stretches: an ordinary one should not have to start again. */
  #quickLimitMs(): number {
    return Math.min(
      Math.max(limits.quickSearchMs, this.#recentCostMs * SLOW_RATIO),
      limits.quickSearchMs * MOST_STRETCH,
    );
  }

  /** The least busy one. */
  #quickThread(): SearchThread {
    const threads = this.#quickThreads();
    if (threads.length === 0) return this.#startThread();
    return threads.reduce((best, thread) => (thread.pending < best.pending ? thread : best));
  }

  #otherCore({ request }: Job, name: string): Searchable {
    request.access?.checkRead(name);
    return this.coreNamed(name);
  }

  #noteCost(ms: number): void {
    this.#recentCostMs += (ms - this.#recentCostMs) / 16;
  }

  #runHere(job: Job): void {
    const startedAt = performance.now();
    const deadline = new Deadline(this.#quickLimitMs(), true);
    const search = (): Reply =>
      job.cores[0].reader.search(job.request, deadline, (name) => this.#otherCore(job, name).reader);
    try {
      job.resolve(job.isPlain ? search() : watched(search));
      this.#noteCost(performance.now() - startedAt);
    } catch (error) {
      if (error instanceof Stalled) {
        this.#searchesHere = false;
        log(
          'WARN',
          'search',
          `A search held up the main thread ${limitNote('stallMs')}. Only workers search from now on.`,
        );
      }
      if (error instanceof NeedsWorker || error instanceof Stalled) this.#enterSlowLane(job);
      else job.reject(error);
    }
  }

  async #runIn(thread: SearchThread, job: Job, isQuick: boolean): Promise<void> {
    if (isQuick) this.#quickSearches++;
    try {
      for (;;) {
        const result = await thread.search(
          job.cores,
          job.request,
          isQuick ? this.#quickLimitMs() : limits.searchMs,
          isQuick,
        );
        // Workers' searches count too, or a share that left this thread none would never be corrected.
        if ('status' in result && isQuick) this.#noteCost(result.costMs);
        if ('status' in result) return job.resolve(result);
        if ('isSlow' in result) return this.#enterSlowLane(job);
        job.cores.push(this.#otherCore(job, result.needsCore));
      }
    } catch (error) {
      // Any of the searches in a shared thread may have brought it down, so each gets another try by itself.
      if (isQuick && !thread.isAlive) this.#enterSlowLane(job);
      else job.reject(error);
    } finally {
      if (isQuick) this.#quickSearches--;
    }
  }

  #enterSlowLane(job: Job): void {
    try {
      if (this.#isClosed) throw stopping();
      checkQueue('queuedSearches', this.#slowQueue.length);
    } catch (error) {
      return job.reject(error);
    }
    this.#slowQueue.push(job);
    this.#advanceSlowLane();
  }

  #advanceSlowLane(): void {
    const busy = this.#inSlowLane;
    const job = busy.size < Math.max(this.#parallelism, 2) ? this.#slowQueue.shift() : undefined;
    if (!job) return;
    const thread = this.#quickThreads().findLast(({ pending }) => pending === 0) ?? this.#startThread();
    busy.add(thread);
    void this.#runIn(thread, job, false).then(() => {
      busy.delete(thread);
      this.#advanceSlowLane();
    });
  }

  #stopIdleThreads(): void {
    for (const thread of this.#threads) {
      const patience = thread.hasCostlyState ? IDLE_COSTLY_WORKER_MS : IDLE_WORKER_MS;
      if (thread.pending === 0 && performance.now() - thread.lastUsedAt > patience) void thread.stop();
    }
  }
}
