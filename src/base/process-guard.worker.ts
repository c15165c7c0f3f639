// Ends a worker process that outgrows its memory or outlives its parent, even while its main thread is busy.
import { workerData } from 'node:worker_threads';

const CHECK_EVERY_MS = 25;
const limitBytes: number = (workerData as number) * 2 ** 20;
const parent: number = process.ppid;

setInterval(() => {
  if (process.memoryUsage.rss() > limitBytes || process.ppid !== parent) process.kill(process.pid, 'SIGKILL');
}, CHECK_EVERY_MS);
