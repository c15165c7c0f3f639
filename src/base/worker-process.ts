// Calls to a child process, for work on foreign data. Unlike a thread, a process can be held to a limit on all of its
// memory, and can be ended safely in the middle of native code.
import { type ChildProcess, fork } from 'node:child_process';
import { Worker } from 'node:worker_threads';
import { serverError, SolrError } from './errors.ts';
import { workerPath } from './package.ts';
import { systemProperties } from './system-properties.ts';
import { type Api, Channel, type Port } from './worker-channel.ts';

function portOf(other: ChildProcess | NodeJS.Process): Port {
  // A message that cannot be sent means that the other side has gone, which is noticed elsewhere.
  const send = other.send as (message: object, callback: () => void) => void;
  return {
    on: (event, listener) => (other as NodeJS.EventEmitter).on(event, (message) => listener(message as never)),
    postMessage: (message) => send.call(other, message, () => undefined),
  };
}

/** Starts `NAME.worker.ts` as a process. If it dies, its calls fail and `isAlive` turns false. */
export class WorkerProcess<Remote extends Api<Remote>> extends Channel<Remote> {
  readonly #child: ChildProcess;

  constructor(name: string, local: object = {}, memoryLimitMb?: number) {
    const child = fork(workerPath(name), [String(memoryLimitMb ?? Infinity)], {
      execArgv: [],
      env: { ...process.env, NODE_OPTIONS: '', SOLR_ALLOW_PATHS: systemProperties['solr.allowPaths'] },
      serialization: 'advanced',
      stdio: ['ignore', 'ignore', 'inherit', 'ipc'],
    });
    super(portOf(child), local);
    this.#child = child;
    child.on('error', (error) => this.fail(serverError(`The ${name} process failed: ${error.message}`)));
    child.on('exit', (code, signal) => {
      const isTooLarge = memoryLimitMb !== undefined && (signal === 'SIGKILL' || signal === 'SIGABRT');
      this.fail(
        isTooLarge
          ? new SolrError(413, `It needs more than ${memoryLimitMb} MB of memory.`)
          : serverError(`The ${name} process has stopped (${signal ?? `exit code ${code}`}).`),
      );
    });
  }

  /** Calls that have not been answered fail with `reason`. */
  stop(reason: Error = new SolrError(503, 'The work was stopped.')): void {
    this.fail(reason);
    this.#child.kill('SIGKILL');
  }
}

/** Offers `local` to the process that started this one, and ends when that one does. */
export function serveParentProcess<Remote extends Api<Remote> = object>(local: object): Channel<Remote> {
  process.on('disconnect', () => process.exit());
  new Worker(workerPath('process-guard'), { workerData: Number(process.argv[2]) }).unref();
  return new Channel(portOf(process), local);
}
