// This server as a member of a cluster. It makes its own cores match the cluster's state, whenever that changes.
import { randomUUID } from 'node:crypto';
import { mkdirSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { messageOf, SolrError } from '../base/errors.ts';
import { log } from '../base/log.ts';
import { NewerFormat } from '../base/stored-format.ts';
import { Turns } from '../base/turns.ts';
import { WorkerThread } from '../base/worker-channel.ts';
import { Borrower } from './borrower.ts';
import { type Cluster, directoryNameOf } from './cluster.ts';
import { ConfigStore } from './config-store.ts';
import type { CourierApi } from './courier.worker.ts';
import { Front, type FrontServices } from './front.ts';
import { LocalReplica } from './local-replica.ts';
import type { RulesFile } from './mode.ts';
import { Bus } from './nats/bus.ts';
import { parseServers } from './nats/connection.ts';
import { Scouts } from './nats/scouts.ts';
import { openStores, type Stores } from './nats/stores.ts';
import { type NodeReport, Presence } from './presence.ts';
import { ShardClient } from './shard-client.ts';
import { SharedRules } from './shared-rules.ts';
import { PATIENCE_MS, persistently, within } from './waiting.ts';

const POLL_MS = 1000;
const FAREWELL_MS = 1000;

/** The server that joins. */
type Host = Pick<Cluster, 'container' | 'scheme' | 'node'> & { readonly rules: RulesFile };

export class ClusterNode {
  readonly cluster: Cluster;
  readonly client: ShardClient;
  /** Both by the name of their directory. */
  readonly #fronts = new Map<string, Front>();
  readonly #replicas = new Map<string, LocalReplica>();
  readonly #frontServices: FrontServices;
  readonly #rules: SharedRules;
  readonly #turns = new Turns();
  readonly #poller: NodeJS.Timeout = setInterval(() => void this.#poll(), POLL_MS);
  #revision = 0;
  #scouts?: Scouts;
  #isLeaving = false;
  #isOutdated = false;

  private constructor({ container, scheme, node, rules }: Host, bus: Bus, stores: Stores) {
    const { state } = stores;
    const hear = ({ revision }: NodeReport): void => void (revision > state.revision && this.#poll());
    const cluster: Cluster = (this.cluster = {
      ...stores,
      scheme,
      node,
      container,
      bus,
      directory: join(container.home, 'cloud', state.current.id),
      presence: new Presence(bus, node, () => this.#report(), hear),
      configSets: new ConfigStore(stores),
      courier: new WorkerThread<CourierApi>('courier'),
      courierChannel: randomUUID(),
      catchUp: () => persistently("read the cluster's state", () => state.refresh()).then(() => this.#reconcile()),
      settle: () => this.#settle(),
    });
    this.#rules = new SharedRules(cluster, rules);
    const client = (this.client = new ShardClient(cluster));
    this.#frontServices = { cluster, client, borrower: new Borrower(cluster, client), fronts: this.#fronts };
  }

  static async join(host: Host, urls: string): Promise<ClusterNode> {
    const servers = parseServers(urls);
    const bus = await Bus.connect(servers);
    let member: ClusterNode | undefined;
    try {
      const joined = (member = new ClusterNode(host, bus, await openStores(bus)));
      const { courier, courierChannel, state, presence } = joined.cluster;
      await courier.call('start', servers, courierChannel);
      joined.#scouts = new Scouts(servers, (hosts) => joined.#keepTo(hosts));
      await joined.#rules.join();
      joined.#rules.follow();
      state.onChange = () => void joined.#reconcile();
      await joined.#reconcile();
      await presence.news.until(() => presence.term !== undefined, PATIENCE_MS);
      return joined;
    } catch (error) {
      await (member?.leave() ?? bus.close());
      throw error;
    }
  }

  async leave(): Promise<void> {
    const { presence, bus, courier } = this.cluster;
    this.#isLeaving = true;
    clearInterval(this.#poller);
    presence.leave();
    await within(FAREWELL_MS, bus.connection.flush()).catch(() => undefined);
    await this.#turns.take(() => this.#dropAllBut(new Set()));
    await Promise.all([this.#scouts?.close(), courier.stop(), bus.close()]);
  }

  #report(): NodeReport {
    const replicas = [...this.#replicas.values()].map(({ replica, report }) => [replica.core, report] as const);
    return { revision: this.#revision, replicas: new Map(replicas) };
  }

  async #poll(): Promise<void> {
    const { state } = this.cluster;
    await state.refresh().catch((error: unknown) => {
      if (!(error instanceof NewerFormat) || this.#isOutdated) return;
      this.#isOutdated = true;
      log('ERROR', 'cloud', error.message);
    });
    if (state.onChange) await this.#reconcile();
  }

  #keepTo(hosts: readonly string[]): void {
    if (this.#isLeaving) return;
    log('INFO', 'cloud', `The NATS servers to use are now ${hosts.join(', ')}.`);
    this.cluster.bus.keepTo(hosts);
    this.cluster.courier.notify('keepTo', hosts);
  }

  async #settle(): Promise<void> {
    const { state, presence } = this.cluster;
    const { revision } = state;
    await this.#reconcile();
    const laggards = (): string[] =>
      presence.liveNodes.filter((node) => (presence.reportOf(node)?.revision ?? revision) < revision);
    if (!(await presence.news.until(() => laggards().length === 0, PATIENCE_MS)))
      throw new SolrError(
        503,
        `The change is stored, but ${laggards().join(', ')} did not follow it. See the log there.`,
      );
  }

  /** What fails is tried again with the next poll. */
  #reconcile(): Promise<void> {
    return this.#turns.take(async () => {
      const { state, presence } = this.cluster;
      const { revision } = state;
      if (this.#isLeaving || revision === this.#revision) return;
      try {
        await this.#matchState();
        this.#revision = revision;
        presence.announce();
      } catch (error) {
        log('ERROR', 'cloud', `This node could not follow the cluster's state: ${messageOf(error)}`);
      }
    });
  }

  async #matchState(): Promise<void> {
    const { cluster, client } = this;
    const { collections } = cluster.state.current;
    this.#rules.follow();
    const own = collections.flatMap((collection) =>
      collection.shards.flatMap((shard) =>
        shard.replicas
          .filter(({ node }) => node === cluster.node)
          .map((replica) => ({ key: directoryNameOf(collection, replica.core), collection, shard, replica })),
      ),
    );
    const wanted = new Set([...collections.map((one) => directoryNameOf(one, one.name)), ...own.map(({ key }) => key)]);
    await this.#dropAllBut(wanted);
    mkdirSync(cluster.directory, { recursive: true });
    for (const name of readdirSync(cluster.directory))
      if (!wanted.has(name)) rmSync(join(cluster.directory, name), { recursive: true, force: true });
    this.#frontServices.borrower.keepOnly(collections.flatMap(({ shards }) => shards));

    const followings = collections.map((collection) => {
      const key = directoryNameOf(collection, collection.name);
      const front = this.#fronts.get(key) ?? new Front(this.#frontServices, collection);
      this.#fronts.set(key, front);
      return front.follow(collection);
    });
    const results = await Promise.allSettled(followings);
    for (const { key, collection, shard, replica } of own)
      if (!this.#replicas.has(key))
        this.#replicas.set(key, new LocalReplica(cluster, client, collection, shard, replica));
    for (const result of results) if (result.status === 'rejected') throw result.reason;
  }

  async #dropAllBut(wanted: ReadonlySet<string>): Promise<void> {
    for (const parts of [this.#fronts, this.#replicas]) {
      const unwanted = [...parts].filter(([key]) => !wanted.has(key));
      for (const [key] of unwanted) parts.delete(key);
      await Promise.all(unwanted.map(([, part]) => part.close()));
    }
  }
}
