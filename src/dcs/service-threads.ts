import { availableParallelism } from 'node:os';
import { checkQueue } from '../base/limits.ts';
import { WorkerThread } from '../base/worker-channel.ts';
import type { ServiceAnswer } from './answers.ts';
import type { ClusteringApi } from './clustering.worker.ts';
import type { ServiceRequest } from './service.ts';

const MOST_THREADS = 4;

/** The service's threads. One more starts only when all are busy. */
export class ServiceThreads {
  #threads: WorkerThread<ClusteringApi>[] = [];

  answer(request: ServiceRequest): Promise<ServiceAnswer> {
    this.#threads = this.#threads.filter((thread) => thread.isAlive);
    let thread = this.#threads.toSorted((a, b) => a.pending - b.pending).at(0);
    if (!thread || (thread.pending > 0 && this.#threads.length < Math.min(MOST_THREADS, availableParallelism()))) {
      this.#threads.push((thread = new WorkerThread('clustering')));
    }
    checkQueue('queuedTasks', thread.pending);
    return thread.call('answerService', request);
  }

  async close(): Promise<void> {
    await Promise.all(this.#threads.splice(0).map((thread) => thread.stop()));
  }
}
