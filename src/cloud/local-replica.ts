// A replica on this node. It follows its shard's log for as long as it lives, and serves while it keeps up.
import { messageOf, serverError, SolrError } from '../base/errors.ts';
import { log } from '../base/log.ts';
import type { ClusterRole } from '../core/cluster-role.ts';
import type { Core } from '../core/core.ts';
import { findRoute } from '../handlers/route.ts';
import type { Entry, Outcome } from '../update/replication/model.ts';
import { type Cluster, locationOf } from './cluster.ts';
import type { ReplicaReport } from './presence.ts';
import { ReplicaIndex } from './replica-index.ts';
import { addressOf, type Export, LONG_POLL_MS, type ReplicaApi, type ShardClient } from './shard-client.ts';
import type { Collection, Replica, Shard } from './state.ts';
import { Signal } from './waiting.ts';

const POLL_MS = 1000;
const RETRY_MS = 200;
const REOPEN_MS = 2000;
const READ_AHEAD = 8;
const REMEMBERED_OUTCOMES = 10_000;
const DEFAULT_LOG_MB = 256;

export class LocalReplica {
  #index?: ReplicaIndex;
  /** The last entry that the log is known to have. */
  #logEnd = 0;
  /** The terms of presence in which it said that it is active, and in which it began to serve. */
  #announcedIn?: number;
  #servingIn?: number;
  #isStopped = false;
  #isTrimming = false;
  readonly #changed = new Signal();
  readonly #outcomes = new Map<number, Outcome>();
  readonly #exports = new Map<string, { isDone: boolean; error?: unknown }>();
  readonly #stoppers: (() => void)[];
  readonly #loops: Promise<unknown>;

  constructor(
    private readonly cluster: Cluster,
    private readonly client: ShardClient,
    private readonly collection: Collection,
    private readonly shard: Shard,
    readonly replica: Replica,
  ) {
    this.#stoppers = [
      cluster.bus.offer(addressOf(shard, replica), this.#api()),
      cluster.logs.watch(shard.log, (sequence) => this.#hearOf(sequence)),
    ];
    this.#loops = Promise.all([this.#run(), this.#supervise()]);
  }

  get report(): ReplicaReport {
    const segments = this.#index?.core.snapshot.segments;
    const numDocs = segments?.reduce((sum, { info, deletedCount }) => sum + info.maxDoc - deletedCount, 0);
    return { state: this.#holds(this.#announcedIn) ? 'active' : 'recovering', numDocs };
  }

  async close(): Promise<void> {
    this.#isStopped = true;
    for (const stop of this.#stoppers) stop();
    this.#changed.raise();
    await this.#loops;
  }

  #holds(term: number | undefined): boolean {
    return term !== undefined && term === this.cluster.presence.term;
  }

  #hearOf(sequence: number): void {
    this.#logEnd = Math.max(this.#logEnd, sequence);
    this.#changed.raise();
  }

  #waitFor(isTrue: () => boolean, limitMs: number): Promise<boolean> {
    return this.#changed.until(() => this.#isStopped || isTrue(), limitMs).then(isTrue);
  }

  #reach(sequence: number): Promise<boolean> {
    this.#hearOf(sequence);
    return this.#waitFor(() => (this.#index?.sequence ?? -1) >= sequence, LONG_POLL_MS);
  }

  #serving(): ReplicaIndex {
    if (this.#index && this.#holds(this.#servingIn)) return this.#index;
    throw new SolrError(503, `${this.replica.core} is catching up with its shard.`);
  }

  #api(): ReplicaApi {
    return {
      outcomeOf: async (sequence) => {
        if (!(await this.#reach(sequence))) return undefined;
        const outcome = this.#outcomes.get(sequence);
        if (!outcome)
          throw new SolrError(503, `The update was applied, but ${this.replica.core} no longer knows its outcome.`);
        return outcome;
      },
      reach: (sequence) => this.#reach(sequence),
      lend: (held) => this.#serving().lend(held),
      lookUp: async (sequence, request, ids) => {
        if (!(await this.#reach(sequence))) return undefined;
        const { core } = this.#serving();
        return (await core.writerThread()).call('lookUp', core.id, request, ids);
      },
      copiesOf: async (sequence, ids) => {
        if (!(await this.#reach(sequence))) return undefined;
        const { core } = this.#serving();
        return (await core.writerThread()).call('copiesOf', core.id, ids);
      },
      export: (id, job) => this.#export(id, job),
    };
  }

  async #export(id: string, { target, keyPrefix }: Export): Promise<true | undefined> {
    const progress = this.#exports.get(id) ?? { isDone: false };
    if (!this.#exports.has(id)) {
      void this.cluster.container
        .core(target)
        .copyFrom(this.#serving().core, { keyPrefix })
        .catch((error: unknown) => (progress.error = error))
        .then(() => {
          progress.isDone = true;
          this.#changed.raise();
        });
      this.#exports.set(id, progress);
    }
    if (!(await this.#waitFor(() => progress.isDone, LONG_POLL_MS))) return undefined;
    if (progress.error) throw serverError(`Copying from ${this.replica.core} failed: ${messageOf(progress.error)}`);
    return true;
  }

  /** As in Solr, a request to a replica's URL is for its whole collection, unless it is about this very core. */
  #role(): ClusterRole {
    const front = (): Core => this.cluster.container.core(this.collection.name);
    return {
      request: (request, serveHere) => {
        const { definition } = front();
        const isOwn = request.path.startsWith('/admin/') || !request.params.bool('distrib', true);
        const { spec, handler } = findRoute(definition, request);
        const changes = handler.kind === 'update' && spec.className !== 'RealTimeGetHandler';
        return isOwn && !changes ? serveHere() : front().request(request);
      },
      editConfig: (edit, mode) =>
        mode === 'save' ? front().saveConfig(() => edit(front().definition)) : front().editConfig(edit),
    };
  }

  /** Whatever goes wrong, the remedy is to open the index again at its last commit. */
  async #run(): Promise<void> {
    const { cluster, collection, shard, replica } = this;
    const location = locationOf(cluster, collection, replica.core);
    while (!this.#isStopped) {
      try {
        const index = (this.#index = await ReplicaIndex.open(
          cluster,
          shard.log,
          location,
          collection.config,
          this.#role(),
        ));
        this.#changed.raise();
        await this.#follow(index).finally(() => {
          this.#index = this.#announcedIn = this.#servingIn = undefined;
          return index.close();
        });
      } catch (error) {
        if (!this.#isStopped) log('WARN', 'cloud', `The replica starts again: ${messageOf(error)}`, replica.core);
        await this.#waitFor(() => false, REOPEN_MS);
      }
    }
  }

  async #follow(index: ReplicaIndex): Promise<void> {
    while (!this.#isStopped) {
      if (!(await this.#waitFor(() => this.#logEnd > index.sequence, POLL_MS))) continue;
      const count = Math.min(this.#logEnd - index.sequence, READ_AHEAD);
      for (const reading of Array.from({ length: count }, (_, i) => this.#read(index.sequence + 1 + i))) {
        const entry = await reading;
        if (!entry) {
          await this.#checkNotTrimmed(index.sequence + 1);
          break;
        }
        this.#outcomes.set(entry.sequence, await index.apply(entry));
        this.#outcomes.delete(entry.sequence - REMEMBERED_OUTCOMES);
        this.#changed.raise();
      }
    }
  }

  /** A log without a leader gives nothing for a while, which is no reason to stop serving. */
  #read(sequence: number): Promise<Entry | undefined> {
    return this.cluster.logs.read(this.shard.log, sequence).catch(() => undefined);
  }

  async #checkNotTrimmed(sequence: number): Promise<void> {
    const extent = await this.cluster.logs.extent(this.shard.log).catch(() => undefined);
    if (extent && extent.first_seq > sequence) throw serverError('The log has been trimmed past its place.');
    await this.#waitFor(() => false, RETRY_MS);
  }

  /** Finds entries of which no word came, starts serving, and keeps the log short. */
  async #supervise(): Promise<void> {
    const { logs, presence } = this.cluster;
    while (!this.#isStopped) {
      if (!(await this.#waitFor(() => this.#index !== undefined, POLL_MS))) continue;
      const { term } = presence;
      const wasAnnounced = this.#holds(this.#announcedIn);
      const extent = await logs.extent(this.shard.log).catch(() => undefined);
      if (extent && (await this.#reach(extent.last_seq)) && term !== undefined) {
        // Commits wait only for active replicas, so it catches up once more after it has said that it is one.
        if (wasAnnounced) this.#servingIn = term;
        else {
          this.#announcedIn = term;
          presence.announce();
          continue;
        }
        if (extent.messages > 1 && extent.bytes > this.#longestLogBytes) void this.#trim();
      }
      await this.#waitFor(() => false, this.#holds(this.#servingIn) ? POLL_MS : RETRY_MS);
    }
  }

  /** A snapshot copies the whole index, so a larger index gets one less often. */
  get #longestLogBytes(): number {
    const indexBytes = this.#index?.core.snapshot.segments.reduce((sum, { info }) => sum + info.bytes, 0) ?? 0;
    return Math.max(indexBytes, (Number(process.env.SUNDOG_LOG_MB) || DEFAULT_LOG_MB) * 2 ** 20);
  }

  async #trim(): Promise<void> {
    const { client, shard, replica } = this;
    if (this.#isTrimming) return;
    this.#isTrimming = true;
    try {
      if (client.activeReplicas(shard)[0]?.name === replica.name)
        await this.#index?.trimLog((sequence) => client.awaitAll(shard, sequence));
    } catch (error) {
      log('WARN', 'cloud', `The log was not trimmed: ${messageOf(error)}`, replica.core);
    } finally {
      this.#isTrimming = false;
    }
  }
}
