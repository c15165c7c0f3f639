// The one connection of a thread to NATS, and calls between nodes over it.
import { deserialize, serialize } from 'node:v8';
import { createInbox, type Msg, type NatsConnection } from '@nats-io/transport-node';
import { messageOf, SolrError } from '../../base/errors.ts';
import { connectTo, type Servers } from './connection.ts';

/** NATS takes 1 MB in a message, headers included. */
export const LARGEST_MESSAGE_BYTES = 900_000;
const PART_HEADER_BYTES = 4;

type Functions = Record<string, (...args: unknown[]) => unknown>;
type Result = { value?: unknown; failure?: { status: number; message: string } };

export type Remote<Api> = {
  [Name in keyof Api]: Api[Name] extends (...args: infer Args) => infer Value
    ? (...args: Args) => Promise<Awaited<Value>>
    : never;
};

interface Call {
  readonly parts: Uint8Array[];
  settle(result: Result): void;
}

const unavailable = (message: string): Result => ({ failure: { status: 503, message } });

export class Bus {
  readonly #inbox: string = createInbox();
  readonly #calls = new Map<string, Call>();
  readonly #offers = new Map<string, Functions>();
  #lastCall = 0;

  private constructor(readonly connection: NatsConnection) {
    this.#subscribe(`${this.#inbox}.*`, (message) => this.#receivePart(message));
  }

  static async connect(servers: Servers): Promise<Bus> {
    return new Bus(await connectTo(servers));
  }

  /** Sends to whoever listens now, at most once. */
  tell(topic: string, news: unknown): void {
    if (!this.connection.isClosed()) this.connection.publish(`sundog.${topic}`, serialize(news));
  }

  /** Returns the function that stops it. */
  listen<News>(topic: string, hear: (news: News) => void): () => void {
    return this.#subscribe(`sundog.${topic}`, ({ data }) => hear(deserialize(data) as News));
  }

  /** Lets all nodes call these functions, until the returned one is called. */
  offer(address: string, api: object): () => void {
    this.#offers.set(address, api as Functions);
    const stop = this.#subscribe(`sundog.call.${address}`, (message) => void this.#answer(api as Functions, message));
    return () => {
      this.#offers.delete(address);
      stop();
    };
  }

  /** What is offered at an address. A call fails with a 503 when nobody is there, or after a silence of `limitMs`. */
  at<Api>(address: string, limitMs: number): Remote<Api> {
    const get =
      (_: object, name: string) =>
      (...args: unknown[]) =>
        this.#call(address, name, args, limitMs);
    return new Proxy({}, { get }) as Remote<Api>;
  }

  /** Uses only these servers from now on. */
  keepTo(hosts: readonly string[]): void {
    const { connection } = this;
    if (connection.isClosed()) return;
    connection.setServers([...hosts]);
    if (!connection.getServers().some(({ listen }) => listen === connection.getServer()))
      connection.reconnect().catch(() => undefined);
  }

  async close(): Promise<void> {
    for (const call of this.#calls.values()) call.settle(unavailable('The server is stopping.'));
    await this.connection.close();
  }

  #subscribe(subject: string, receive: (message: Msg) => void): () => void {
    const subscription = this.connection.subscribe(subject, {
      callback: (error, message) => void (error || receive(message)),
    });
    return () => subscription.unsubscribe();
  }

  async #call(address: string, name: string, args: unknown[], limitMs: number): Promise<unknown> {
    const here = this.#offers.get(address);
    if (here) return here[name](...args);
    const request = serialize([name, args]);
    if (request.length > LARGEST_MESSAGE_BYTES)
      throw new SolrError(413, 'The request is too large to pass to another node. Split it.');
    const reply = `${this.#inbox}.${++this.#lastCall}`;
    const { value, failure } = await new Promise<Result>((resolve) => {
      this.connection.publish(`sundog.call.${address}`, request, { reply });
      const parts: Uint8Array[] = [];
      let heard = 0;
      const timer = setInterval(() => {
        if (parts.length === heard) settle(unavailable('The node did not answer in time.'));
        heard = parts.length;
      }, limitMs);
      const settle = (result: Result): void => {
        clearInterval(timer);
        this.#calls.delete(reply);
        resolve(result);
      };
      this.#calls.set(reply, { parts, settle });
    });
    if (failure) throw new SolrError(failure.status, failure.message);
    return value;
  }

  /** Each part of an answer starts with the number of parts. NATS itself sends an empty one when nobody listens. */
  #receivePart({ subject, data }: Msg): void {
    const call = this.#calls.get(subject);
    if (!call) return;
    if (data.length === 0) return call.settle(unavailable('The node is not there.'));
    const count = new DataView(data.buffer, data.byteOffset).getUint32(0);
    if (call.parts.push(data.subarray(PART_HEADER_BYTES)) === count)
      call.settle(deserialize(Buffer.concat(call.parts)) as Result);
  }

  async #answer(api: Functions, message: Msg): Promise<void> {
    let bytes: Buffer;
    try {
      const [name, args] = deserialize(message.data) as [string, unknown[]];
      bytes = serialize({ value: await api[name](...args) });
    } catch (error) {
      bytes = serialize({
        failure: { status: error instanceof SolrError ? error.status : 500, message: messageOf(error) },
      });
    }
    const header = Buffer.alloc(PART_HEADER_BYTES);
    header.writeUInt32BE(Math.ceil(bytes.length / LARGEST_MESSAGE_BYTES));
    for (let from = 0; from < bytes.length && !this.connection.isClosed(); from += LARGEST_MESSAGE_BYTES)
      message.respond(Buffer.concat([header, bytes.subarray(from, from + LARGEST_MESSAGE_BYTES)]));
  }
}
