import { serverError } from '../base/errors.ts';
import { WorkerThread } from '../base/worker-channel.ts';
import type { CoreDefinition } from '../schema/core-definition.ts';
import { packDefinition } from '../schema/packed-definition.ts';
import type { TextInverter } from '../update/text-queue.ts';
import type { InvertWorkerApi } from './invert.worker.ts';

const MOST_WAITING_TASKS = 48;
/** A blocked thread cannot hear that the other has died, and can only notice its silence. */
const LONGEST_SILENCE_MS = 120_000;

let shared: { thread: WorkerThread<InvertWorkerApi>; users: number } | undefined;
let lastSession = 0;

/** All the cores of an update thread share one second thread, which runs while any of them uses it. */
export function openInverter(path: string, definition: CoreDefinition): TextInverter {
  if (!shared?.thread.isAlive) shared = { thread: new WorkerThread('invert'), users: 0 };
  const host = shared;
  const { thread } = host;
  const id = ++lastSession;
  const progress = new Int32Array(new SharedArrayBuffer(4));
  const heldKilobytes = new Int32Array(new SharedArrayBuffer(4));
  let tasks = 0;
  let lastWrite = 0;
  host.users++;
  thread.notify('open', id, path, packDefinition(definition), progress, heldKilobytes);

  /** False when a task has failed. */
  const waitFor = (count: number): boolean => {
    for (let done; (done = Atomics.load(progress, 0)) >= 0 && thread.isAlive;) {
      if (done >= count) return true;
      if (Atomics.wait(progress, 0, done, LONGEST_SILENCE_MS) === 'timed-out') void thread.stop();
    }
    return false;
  };

  return {
    get heldBytes() {
      return Atomics.load(progress, 0) < lastWrite ? 0 : Atomics.load(heldKilobytes, 0) * 1024;
    },
    add(batch) {
      thread.notify('add', id, batch);
      // A failure is left for the flush to report, which then indexes again from the log.
      waitFor(++tasks - MOST_WAITING_TASKS);
    },
    write(segment) {
      thread.notify('write', id, segment.share);
      const task = (lastWrite = ++tasks);
      return () => {
        if (!waitFor(task)) throw serverError('The text fields could not be written. The log says why.');
        segment.takeShare();
      };
    },
    close() {
      thread.notify('close', id);
      if (--host.users === 0) void thread.stop();
    },
  };
}
