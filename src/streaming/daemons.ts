// Expressions that run again and again in the background, until they are stopped or their core goes.
import { setTimeout } from 'node:timers/promises';
import { badRequest, messageOf } from '../base/errors.ts';
import { log } from '../base/log.ts';
import { Params } from '../base/params.ts';
import { Long } from '../base/values.ts';
import type { StreamHost, Tuple } from './model.ts';
import { runExpression } from './run.ts';
import type { Call } from './syntax.ts';
import { tupleOf } from './tuples.ts';

const DEFAULT_INTERVAL_MS = 2000;
const MOST_FAILURES_IN_A_ROW = 100;
const MOST_DAEMONS = 1000;

/** The core that daemons belong to. */
export interface DaemonHome {
  readonly name: string;
  isOpen(): boolean;
}

class Daemon {
  readonly id: string;
  readonly #body: Call;
  readonly #intervalMs: number;
  readonly #endsWhenIdle: boolean;
  #running?: AbortController;
  #finished: Promise<void> = Promise.resolve();
  #isWaiting = false;
  #iterations = 0;
  #startTime = 0;
  #stopTime = 0;
  #failure?: string;

  constructor(
    { positional, named, text }: Call,
    private readonly host: StreamHost,
    private readonly home: DaemonHome,
  ) {
    const params = Params.fromPairs(named.map(([name, operand]) => [name, operand.text]));
    const [body] = positional;
    if (positional.length !== 1 || body.kind !== 'call') throw badRequest(`${text} needs one stream.`);
    // Only checks it: nothing runs until it is read.
    runExpression(body, host);
    this.#body = body;
    this.id = params.required('id');
    this.#intervalMs = params.int('runInterval', DEFAULT_INTERVAL_MS);
    this.#endsWhenIdle = params.bool('terminate', false);
  }

  /** It starts once `previous` has finished the run that it is in. */
  start(previous: Daemon = this): void {
    if (this.#running) throw badRequest(`Daemon ${this.id} is already running.`);
    const { signal } = (this.#running = new AbortController());
    [this.#startTime, this.#stopTime] = [Date.now(), 0];
    this.#finished = previous.#finished.then(() => this.#repeat(signal));
  }

  stop(): void {
    if (!this.#running) return;
    this.#running.abort();
    [this.#running, this.#stopTime] = [undefined, Date.now()];
  }

  describe(): Tuple {
    const description = tupleOf({
      id: this.id,
      startTime: new Long(this.#startTime),
      stopTime: new Long(this.#stopTime),
      iterations: new Long(this.#iterations),
      state: this.#running ? (this.#isWaiting ? 'TIMED_WAITING' : 'RUNNABLE') : 'TERMINATED',
    });
    return this.#failure === undefined ? description : description.set('exception', this.#failure);
  }

  async #repeat(signal: AbortSignal): Promise<void> {
    for (let failures = 0; !signal.aborted && failures < MOST_FAILURES_IN_A_ROW && this.home.isOpen();) {
      const due = Date.now() + this.#intervalMs;
      const isIdle = await this.#runOnce();
      failures = this.#failure === undefined ? 0 : failures + 1;
      if (isIdle && this.#endsWhenIdle) break;
      this.#isWaiting = true;
      await setTimeout(Math.max(1, due - Date.now()), undefined, { signal, ref: false }).catch(() => undefined);
      this.#isWaiting = false;
    }
    if (!signal.aborted) this.stop();
  }

  /** Says whether the run succeeded without giving a tuple. */
  async #runOnce(): Promise<boolean> {
    try {
      let isIdle = true;
      const tuples = runExpression(this.#body, this.host)[Symbol.asyncIterator]();
      while (!(await tuples.next()).done) isIdle = false;
      this.#failure = undefined;
      return isIdle;
    } catch (error) {
      this.#failure = messageOf(error);
      log('WARN', 'stream', `Daemon ${this.id} failed: ${this.#failure}`, this.home.name);
      return false;
    } finally {
      this.#iterations++;
    }
  }
}

/** The daemons of one core. */
export class Daemons {
  readonly #byId = new Map<string, Daemon>();

  constructor(private readonly home: DaemonHome) {}

  /** Starts `daemon(…)`, in place of any with the same id. */
  launch(call: Call, host: StreamHost): Tuple[] {
    const daemon = new Daemon(call, host, this.home);
    const replaced = this.#byId.get(daemon.id);
    if (!replaced && this.#byId.size >= MOST_DAEMONS) {
      throw badRequest(`The core has ${MOST_DAEMONS} daemons already. Remove one with action=kill.`);
    }
    replaced?.stop();
    this.#byId.set(daemon.id, daemon);
    daemon.start(replaced);
    return this.#report(daemon.id, 'started');
  }

  act(action: string, params: Params): Tuple[] {
    if (action === 'list') return Array.from(this.#byId.values(), (daemon) => daemon.describe());
    if (!['start', 'stop', 'kill'].includes(action)) {
      throw badRequest(`action must be list, start, stop or kill, but is "${action}".`);
    }
    const id = params.required('id');
    const daemon = this.#byId.get(id);
    if (!daemon) return this.#report(id, 'not found');
    if (action === 'start') daemon.start();
    else daemon.stop();
    if (action === 'kill') this.#byId.delete(id);
    return this.#report(id, action === 'stop' ? 'stopped' : `${action}ed`);
  }

  #report(id: string, outcome: string): Tuple[] {
    return [tupleOf({ DaemonOp: `Daemon:${id} ${outcome} on ${this.home.name}` })];
  }
}
