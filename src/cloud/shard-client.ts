// How any node talks to a shard: through its log, and to whichever of its replicas answers.
import { SolrError } from '../base/errors.ts';
import type { RequestMessage } from '../core/messages.ts';
import type { SegmentState } from '../index/snapshot.ts';
import type { EntryHeader, Outcome } from '../update/replication/model.ts';
import type { Cluster } from './cluster.ts';
import type { Remote } from './nats/bus.ts';
import type { Replica, Shard } from './state.ts';
import { isPassing, PATIENCE_MS, persistently } from './waiting.ts';

/** A snapshot that a replica keeps on disk for longer than any search takes. */
export interface Loan {
  readonly lender: string;
  readonly indexFile: string;
  readonly version: number;
  /** Left out when the borrower has this very snapshot. */
  readonly segments?: readonly SegmentState[];
}

export interface Export {
  /** The collection that gets the documents. */
  readonly target: string;
  readonly keyPrefix?: string;
}

/** What a replica offers to all nodes. Calls that wait give up after `LONG_POLL_MS`, with undefined or false. */
export interface ReplicaApi {
  outcomeOf(sequence: number): Promise<Outcome | undefined>;
  /** Whether it has applied the log this far. */
  reach(sequence: number): Promise<boolean>;
  lend(held?: Pick<Loan, 'lender' | 'version'>): Loan;
  /** The encoded documents, once it has applied the log up to `sequence`. */
  lookUp(
    sequence: number,
    request: RequestMessage,
    ids: readonly string[],
  ): Promise<(string | undefined)[] | undefined>;
  /** As `lookUp`, but each is a command that copies the document with all its input, its children and its version. */
  copiesOf(sequence: number, ids: readonly string[]): Promise<(string | undefined)[] | undefined>;
  /** Starts sending its documents through the target's front, unless it has for this id. True when that is done. */
  export(id: string, job: Export): Promise<true | undefined>;
}

export const LONG_POLL_MS = 1500;
const SILENCE_MS = 3500;
/** How long a replica that failed to answer is asked last. */
const SUSPICION_MS = 10_000;

export const addressOf = ({ log }: Shard, { name }: Replica): string => `${log}.${name}`;

export class ShardClient {
  readonly #failedAt = new WeakMap<Replica, number>();

  constructor(private readonly cluster: Cluster) {}

  /** Asks one active replica after another, a local one first, until one has an answer. */
  async ask<T>(
    shard: Shard,
    question: (api: Remote<ReplicaApi>, replica: Replica) => Promise<T | undefined>,
    limitMs: number = PATIENCE_MS,
  ): Promise<T> {
    for (;;) {
      const answer = await persistently(`reach ${shard.name}`, () => this.#askOnce(shard, question), limitMs);
      if (answer !== undefined) return answer;
    }
  }

  /** The last entry of its log. */
  async logEnd({ name, log }: Shard): Promise<number> {
    return (await persistently(`read the log of ${name}`, () => this.cluster.logs.extent(log))).last_seq;
  }

  /** Logs an entry, and resolves to what a replica made of it. */
  async write(shard: Shard, header: EntryHeader, commands?: string): Promise<Outcome> {
    return this.#outcomeOf(shard, await this.cluster.logs.append(shard.log, header, commands));
  }

  /** As `write`, but resolves only when all active replicas have applied it. */
  async writeEverywhere(shard: Shard, header: EntryHeader, commands?: string): Promise<Outcome> {
    const sequence = await this.cluster.logs.append(shard.log, header, commands);
    const [outcome] = await Promise.all([this.#outcomeOf(shard, sequence), this.awaitAll(shard, sequence)]);
    return outcome;
  }

  async awaitAll(shard: Shard, sequence: number): Promise<void> {
    const hasApplied = async ({ name }: Replica): Promise<boolean> => {
      // To a node that is cut off, all others seem gone.
      if (this.cluster.presence.term === undefined) throw new SolrError(503, 'This node is not in touch with NATS.');
      const replica = this.activeReplicas(shard).find((one) => one.name === name);
      return !replica || this.#apiOf(shard, replica).reach(sequence);
    };
    const waits = this.activeReplicas(shard).map(async (replica) => {
      while (!(await persistently(`reach ${replica.core}`, () => hasApplied(replica))));
    });
    await Promise.all(waits);
  }

  #outcomeOf(shard: Shard, sequence: number): Promise<Outcome> {
    return this.ask(shard, (api) => api.outcomeOf(sequence));
  }

  #apiOf(shard: Shard, replica: Replica): Remote<ReplicaApi> {
    return this.cluster.bus.at(addressOf(shard, replica), SILENCE_MS);
  }

  /** By the latest state, which may be newer than `shard`. */
  activeReplicas({ log, name }: Shard): Replica[] {
    for (const { shards } of this.cluster.state.current.collections) {
      const shard = shards.find((one) => one.log === log);
      if (shard) return this.cluster.presence.activeReplicas(shard);
    }
    throw new SolrError(404, `${name} has been deleted.`);
  }

  async #askOnce<T>(shard: Shard, question: (api: Remote<ReplicaApi>, replica: Replica) => Promise<T>): Promise<T> {
    const { node, presence } = this.cluster;
    const replicas = this.activeReplicas(shard);
    // Each node keeps to one replica, whose pages it has cached, and different nodes keep to different ones.
    const favourite = replicas[presence.liveNodes.indexOf(node) % replicas.length];
    const isSuspect = (one: Replica): boolean =>
      performance.now() - (this.#failedAt.get(one) ?? -Infinity) < SUSPICION_MS;
    const rank = (one: Replica): number => (isSuspect(one) ? 3 : one.node === node ? 0 : one === favourite ? 1 : 2);
    let failure: unknown = new SolrError(503, `no servers hosting shard: ${shard.name}`);
    for (const replica of replicas.sort((a, b) => rank(a) - rank(b))) {
      try {
        return await question(this.#apiOf(shard, replica), replica);
      } catch (error) {
        if (!isPassing(error)) throw error;
        this.#failedAt.set(replica, performance.now());
        failure = error;
      }
    }
    throw failure;
  }
}
