// V8 frees dead typed arrays late: it lets some 64 MB of them gather in each thread, and a thread that has gone quiet
// keeps them for good. A writer knows when it has just dropped many, and its heap is small, so collecting is cheap.
// It is not for threads that search: a forced collection also costs optimized code, and so seconds of slow answers.
import { getHeapStatistics, setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';

const GATHERING_MS = 1000;
const TOLERATED_BYTES = 24 * 2 ** 20;

let collect: (() => void) | undefined;
let timer: NodeJS.Timeout | undefined;
let leastBufferBytes: number = Infinity;

function findCollector(): (() => void) | undefined {
  setFlagsFromString('--expose-gc');
  try {
    // Undefined if another thread has just put the flag back. The next call tries again.
    return runInNewContext('globalThis.gc') as (() => void) | undefined;
  } finally {
    // With other flags than at the start, new threads could not use Node's compiled code.
    setFlagsFromString('--no-expose-gc');
  }
}

/** A full collection of this thread's heap. */
export function collectGarbage(): void {
  (collect ??= globalThis.gc ?? findCollector())?.();
}

/** For long work that goes through many buffers and keeps few. */
export function limitGarbage(toleratedBytes: number = TOLERATED_BYTES): void {
  const bytes = getHeapStatistics().external_memory;
  // The count falls only some time after a collection.
  leastBufferBytes = Math.min(leastBufferBytes, bytes);
  if (bytes - leastBufferBytes < toleratedBytes) return;
  collectGarbage();
  leastBufferBytes = bytes;
}

/** One collection for all who ask within a second. */
export function collectGarbageSoon(): void {
  timer = timer?.refresh() ?? setTimeout(collectGarbage, GATHERING_MS).unref();
}
