import { placed } from '../base/errors.ts';
import type { Params } from '../base/params.ts';
import type { UpdateCommand } from '../base/update-commands.ts';
import { clockOf } from '../query/context.ts';
import { createChain, createFrontChain } from './processors/chain.ts';
import type { Pending, Step, UpdateReport } from './processors/model.ts';
import { Relay } from './replication/relay.ts';
import type { Updater } from './updater.ts';

const withLine = (command: UpdateCommand, error: unknown): unknown =>
  command.kind === 'add' && command.line !== undefined ? placed(`Line ${command.line}`, error) : error;

export function runStep(step: Step, command: UpdateCommand): Pending {
  try {
    return step(command)?.catch((error: unknown) => Promise.reject(withLine(command, error)));
  } catch (error) {
    throw withLine(command, error);
  }
}

/**
 * The commands of one request, on their way through a processor chain. Nearly all are applied inside `push`. When one
 * has to wait, as an optimize or a new field does, those after it queue until `drain`.
 */
export class UpdateSession {
  readonly report: UpdateReport = { header: {}, sections: {} };
  readonly #relay?: Relay;
  #chain: Step;
  #waitingFor: Pending;
  #queue: (readonly [Step, UpdateCommand])[] = [];

  constructor(
    private readonly updater: Updater,
    params: Params,
  ) {
    const { relay } = updater.host;
    this.#relay = relay && new Relay(updater, relay, this.report);
    this.#chain = this.#chainFor(params);
  }

  #chainFor(params: Params): Step {
    const run = { updater: this.updater, params, clock: clockOf(params), report: this.report };
    return this.#relay ? createFrontChain(run, this.#relay.stepFor(run)) : createChain(run);
  }

  /** Sets the parameters of the commands that follow. */
  useParams(params: Params): void {
    this.#chain = this.#chainFor(params);
  }

  push(command: UpdateCommand): void {
    if (this.#waitingFor) this.#queue.push([this.#chain, command]);
    // A failure is seen in `drain`, which may be a while.
    else (this.#waitingFor = runStep(this.#chain, command))?.catch(() => undefined);
  }

  /** Resolves when all that was pushed has been applied. After a failure the rest is dropped. */
  async drain(): Promise<void> {
    try {
      await this.#waitingFor;
      for (const [step, command] of this.#queue) {
        const pending = runStep(step, command);
        if (pending) await pending;
      }
    } finally {
      this.#waitingFor = undefined;
      this.#queue = [];
      if (this.#relay) await this.#relay.flush();
    }
  }

  /** Drains, and makes what was applied survive a crash. Call it before answering, after a failure too. */
  async finish(): Promise<void> {
    try {
      await this.drain();
    } finally {
      this.updater.writeLog();
    }
  }
}
