// Finds out which NATS servers are in touch with a majority. One that is cut off keeps its clients and tells them
// nothing, and to JetStream's clients that looks just like an election. So a scout on each server calls to the others.
import { createInbox, type NatsConnection } from '@nats-io/transport-node';
import { connectTo, type Servers } from './connection.ts';

const ROUND_MS = 500;
/** Silence is counted in rounds, so that a stall of this process blames no server. */
const SILENT_ROUNDS = 4;

interface Scout {
  readonly host: string;
  connection?: Promise<NatsConnection | undefined>;
  /** For each scout, the last round in which this one heard it. */
  readonly heardIn: number[];
}

export class Scouts {
  readonly #subject: string = createInbox();
  readonly #scouts: readonly Scout[];
  readonly #timer?: NodeJS.Timeout;
  #round = 0;
  #usable: readonly string[];

  /** `onChange` gets the servers that are worth using. */
  constructor(
    private readonly servers: Servers,
    private readonly onChange: (hosts: readonly string[]) => void,
  ) {
    const { hosts } = servers;
    this.#usable = hosts;
    this.#scouts = hosts.map((host) => ({ host, heardIn: hosts.map(() => 0) }));
    if (hosts.length > 1) this.#timer = setInterval(() => this.#nextRound(), ROUND_MS);
  }

  async close(): Promise<void> {
    clearInterval(this.#timer);
    await Promise.all(this.#scouts.map(async ({ connection }) => (await connection)?.close()));
  }

  #nextRound(): void {
    const { hosts } = this.servers;
    const hearsMost = ({ heardIn }: Scout): boolean =>
      heardIn.filter((round) => this.#round - round < SILENT_ROUNDS).length > hosts.length / 2;
    const inTouch = this.#scouts.filter(hearsMost).map(({ host }) => host);
    const usable = inTouch.length > 0 ? inTouch : hosts;
    if (usable.join() !== this.#usable.join()) this.onChange((this.#usable = usable));
    this.#round++;
    for (const [i, scout] of this.#scouts.entries()) {
      void (scout.connection ??= this.#post(scout)).then((connection) => {
        if (connection?.isClosed() === false) connection.publish(this.#subject, String(i));
        else scout.connection = undefined;
      });
    }
  }

  async #post({ host, heardIn }: Scout): Promise<NatsConnection | undefined> {
    const connection = await connectTo({ ...this.servers, hosts: [host] }, { reconnect: false }).catch(() => undefined);
    connection?.subscribe(this.#subject, {
      callback: (error, message) => void (error || (heardIn[Number(message.string())] = this.#round)),
    });
    return connection;
  }
}
