// Every node has a front for every collection: a core of the collection's name that holds no documents.
import { join } from 'node:path';
import { badRequest, SolrError } from '../base/errors.ts';
import type { Params } from '../base/params.ts';
import { statsOf } from '../base/request-stats.ts';
import { Turns } from '../base/turns.ts';
import type { ClusterRole, EditMode } from '../core/cluster-role.ts';
import { type CoreLocation, type FileChanges, readDefinition } from '../core/core-location.ts';
import type { Core } from '../core/core.ts';
import { Exchange } from '../handlers/exchange.ts';
import type { RawRequest, Reply } from '../handlers/handler.ts';
import { findRoute, handlerRequest } from '../handlers/route.ts';
import type { CoreDefinition } from '../schema/core-definition.ts';
import { removeIndex } from '../storage/files.ts';
import type { ConfigVersion } from '../update/replication/model.ts';
import type { SendBatch } from '../update/replication/relay.ts';
import type { Borrower } from './borrower.ts';
import { type Cluster, locationOf } from './cluster.ts';
import { withChanges, writeFiles } from './config-files.ts';
import { setConfigSet } from './config-store.ts';
import { Distributor } from './distributor.ts';
import { Forwarder } from './forwarder.ts';
import { realtimeGet } from './realtime-get.ts';
import { collectionsToRead } from './search-scope.ts';
import type { ShardClient } from './shard-client.ts';
import { ShardSearch } from './shard-search.ts';
import { type Collection, collectionNamed, named, resolveAliases } from './state.ts';

/** What all the fronts of a node share. */
export interface FrontServices {
  readonly cluster: Cluster;
  readonly client: ShardClient;
  readonly borrower: Borrower;
  /** By the name of their directory. */
  readonly fronts: ReadonlyMap<string, Front>;
}

/** The handlers of the main thread that read the index. */
const INDEX_READERS: readonly string[] = ['LukeRequestHandler', 'SegmentsInfoRequestHandler', 'ExportHandler'];

const RETRY_MS = 100;

/** The parts of a request that may name other collections to read. A join can take the name from any parameter. */
function textsNamingOthers({ params, bodies }: Pick<RawRequest, 'params' | 'bodies'>): string {
  const texts = [...[...params.entries].flat(2), ...bodies.map(({ bytes }) => Buffer.from(bytes).toString())];
  const hasJoin = texts.some((text) => text.includes('fromIndex'));
  return (hasJoin ? texts : [...params.getAll('expr'), ...params.getAll('stmt')]).join(' ');
}

export class Front implements ClusterRole {
  readonly name: string;
  readonly relay: SendBatch;
  readonly #location: CoreLocation;
  readonly #edits = new Turns();
  #open?: { readonly core: Core; readonly search: ShardSearch };
  /** The revisions of the configset that its core runs under, and that its directory holds. */
  #loaded = 0;
  #onDisk = 0;

  constructor(
    private readonly services: FrontServices,
    collection: Collection,
  ) {
    const { cluster, client } = services;
    this.name = collection.name;
    this.#location = locationOf(cluster, collection, collection.name);
    const distributor = new Distributor(cluster, client, collection.name);
    const forwarder = new Forwarder(cluster, client, collection.name);
    this.relay = async (batch) => {
      const outcomes = await distributor.send(batch);
      await forwarder.forward(batch, outcomes);
      return outcomes;
    };
  }

  /** Loads the configset that the collection runs under, and leaves the latest on disk for the APIs that edit it. */
  async follow({ config, configName }: Collection): Promise<void> {
    const { cluster, borrower } = this.services;
    const latest = cluster.state.current.configSets.find(({ name }) => name === configName)?.version ?? config;
    if (this.#loaded !== config.revision) {
      await this.#write(config);
      if (this.#open) await this.#open.core.reloadHere(true);
      else {
        removeIndex(join(this.#location.instanceDir, 'data'));
        const core = await cluster.container.adopt(this.#location, this);
        this.#open = { core, search: new ShardSearch(cluster, borrower, core) };
      }
      this.#loaded = config.revision;
    }
    await this.#write(latest);
  }

  async request(raw: RawRequest, serveHere: () => Promise<Reply>): Promise<Reply> {
    const { cluster, client } = this.services;
    const { core, search } = this.#opened();
    const { definition } = core;
    const exchange = new Exchange(raw.params, definition);
    const startedAt = performance.now();
    return exchange.settle(async () => {
      const route = findRoute(definition, raw);
      const { spec, handler } = route;
      if (handler.kind === 'update' && spec.className !== 'RealTimeGetHandler') return serveHere();
      raw.access?.checkRequest(core, route, raw);
      const collections = (params: Params): Collection[] =>
        collectionsToRead(cluster.state.current, this.name, params, raw.access);
      if (INDEX_READERS.includes(spec.className)) {
        if (raw.params.has('shards') || collections(raw.params).some(({ name }) => name !== this.name))
          throw badRequest(
            `${spec.name} reads one whole collection. Ask each collection, or a replica with distrib=false.`,
          );
        await search.refresh();
      }
      const request = handler.kind === 'admin' ? undefined : handlerRequest(raw, route, definition.config, exchange);
      await this.#refreshNamedIn(textsNamingOthers(request ?? raw));
      if (!request) return serveHere();
      const reply = await (handler.kind === 'search'
        ? search.search(raw, request.params)
        : realtimeGet(request, collections(request.params), client));
      statsOf(core.requestStats, spec.name).record(reply.status ?? 200, startedAt);
      return reply;
    });
  }

  refresh(): Promise<void> {
    return this.#opened().search.refresh();
  }

  /** Resolves when every live node and every active replica has the change. */
  editConfig(edit: (definition: CoreDefinition) => FileChanges, mode: EditMode): Promise<void> {
    return this.#edits.take(async () => {
      const { cluster, client } = this.services;
      let changed: readonly Collection[] | undefined;
      while (!(changed = await this.#tryEdit(edit, mode)));
      const writes = changed.flatMap(({ shards, config }) =>
        shards.map(async (shard) => client.awaitAll(shard, await cluster.logs.append(shard.log, { config }))),
      );
      await Promise.all([...writes, cluster.settle()]);
    });
  }

  async close(): Promise<void> {
    if (!this.#open) return;
    await this.#open.search.close();
    await this.services.cluster.container.dismiss(this.#open.core);
  }

  #opened(): { core: Core; search: ShardSearch } {
    if (this.#open) return this.#open;
    throw new SolrError(503, `The collection ${this.name} is still loading.`);
  }

  async #write(version: ConfigVersion): Promise<void> {
    if (this.#onDisk === version.revision) return;
    writeFiles(join(this.#location.instanceDir, 'conf'), await this.services.cluster.configSets.fetch(version));
    this.#onDisk = version.revision;
  }

  async #refreshNamedIn(text: string): Promise<void> {
    if (!text) return;
    const words = new Set(resolveAliases(this.services.cluster.state.current, text.split(/[^\w.-]+/)));
    const others = [...this.services.fronts.values()].filter(({ name }) => words.has(name));
    await Promise.all(others.map((front) => front.refresh()));
  }

  /** Resolves to the collections that must reload, or to undefined when another node's edit came first. */
  async #tryEdit(edit: (definition: CoreDefinition) => FileChanges, mode: EditMode): Promise<Collection[] | undefined> {
    const { cluster } = this.services;
    await cluster.catchUp();
    const { configName } = collectionNamed(cluster.state.current, this.name);
    const base = named(cluster.state.current.configSets, configName, 'configset').version;
    if (base.revision !== this.#onDisk) return void (await cluster.presence.news.until(() => false, RETRY_MS));
    const changes = edit(readDefinition(this.#location));
    if (changes.size === 0 && mode !== 'reload') return [];
    // Only a configset that loads is stored.
    readDefinition(this.#location, changes);
    const { configSets } = cluster;
    const blob =
      changes.size === 0 ? base.blob : await configSets.upload(withChanges(await configSets.fetch(base), changes));
    return cluster.state.change((state) => {
      if (named(state.configSets, configName, 'configset').version.revision !== base.revision) return undefined;
      const version = setConfigSet(state, configName, blob, mode === 'quiet');
      const reloads = (one: Collection): boolean =>
        changes.size === 0 ? one.name === this.name : one.configName === configName;
      const changed = mode === 'save' ? [] : state.collections.filter(reloads);
      for (const collection of changed) collection.config = version;
      return changed;
    });
  }
}
