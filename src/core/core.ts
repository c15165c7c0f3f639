import { mkdirSync } from 'node:fs';
import { COUNT, type CoreCounters, createCounters } from '../base/counters.ts';
import { badRequest, messageOf, SolrError } from '../base/errors.ts';
import { log, logError } from '../base/log.ts';
import { type RequestStats, statsOf } from '../base/request-stats.ts';
import { Turns } from '../base/turns.ts';
import { isWithin } from '../config/allowed-places.ts';
import { Exchange } from '../handlers/exchange.ts';
import type { Container, CoreControl, CoreView, IndexSource, RawRequest, Reply, Route } from '../handlers/handler.ts';
import { replicationOf } from '../handlers/replication/replication.ts';
import { findRoute, handlerRequest } from '../handlers/route.ts';
import type { Commit } from '../index/commit.ts';
import type { Snapshot } from '../index/snapshot.ts';
import type { CoreDefinition } from '../schema/core-definition.ts';
import { withNewFields } from '../schema/edit/new-fields.ts';
import { packDefinition } from '../schema/packed-definition.ts';
import { Deadline } from '../search/deadline.ts';
import { isDiskFull } from '../storage/database.ts';
import { indexFile, lockFile } from '../storage/files.ts';
import { takeLock } from '../storage/lock.ts';
import type { Share } from '../update/copy-documents.ts';
import type { RebuildStatus } from '../update/rebuild/schema-follower.ts';
import type { InstallMode } from '../update/transfer/commit-stream.ts';
import type { ClusterRole } from './cluster-role.ts';
import {
  type CoreLocation,
  type FileChanges,
  readDefinition,
  writeChanges,
  writeCoreProperties,
} from './core-location.ts';
import { logNotices, logSlowRequest } from './core-log.ts';
import { CoreReader, type Definitions } from './core-reader.ts';
import { CoreWriter } from './core-writer.ts';
import { Home } from './home.ts';
import { restrictedContainer, restrictedCore } from './restricted.ts';
import type { SearchScheduler } from './search-scheduler.ts';
import type { Searchable } from './search-thread.ts';
import { readStoredIndex, type StoredIndex } from './stored-index.ts';
import type { UpdateThread, UpdateThreads, WriterListener } from './update-threads.ts';

/** What all the cores of a server share. */
export interface CoreServices {
  readonly container: Container;
  readonly searches: SearchScheduler;
  readonly updates: UpdateThreads;
}

/** Work that can wait leaves the first seconds to the first searches. */
const WRITER_DELAY_MS = 3000;

let lastId = 0;

/** A core in the main thread: it sends each request to the thread that suits it, and knows what searches see. */
export class Core implements CoreControl, Searchable {
  readonly id: number = ++lastId;
  readonly startedAt = new Date();
  readonly dataDir: string;
  readonly reader: CoreReader;
  readonly counters: CoreCounters = createCounters();
  readonly requestStats = new Map<string, RequestStats>();
  definition: CoreDefinition;
  snapshotOpenedAt = new Date();
  rebuild: RebuildStatus | undefined;
  #writerTimer?: NodeJS.Timeout;
  readonly #writer: CoreWriter;
  readonly #turns = new Turns();
  #isClosed = false;

  private constructor(
    public location: CoreLocation,
    readonly services: CoreServices,
    definition: CoreDefinition,
    snapshot: Commit,
    private readonly unlock: (() => void) | undefined,
    readonly role?: ClusterRole,
  ) {
    this.definition = definition;
    this.dataDir = definition.dataDir;
    this.reader = new CoreReader(
      location.properties.name,
      this.dataDir,
      { latest: definition },
      snapshot,
      this.counters,
    );
    this.counters.updates[COUNT.committedAt] = snapshot.time;
    this.#writer = this.#createWriter();
    this.#writer.noteShown(snapshot.version);
    logNotices(this.name, definition);
  }

  /** Resolves once searches see every update that was acknowledged before the last stop. */
  static async open(location: CoreLocation, services: CoreServices, role?: ClusterRole): Promise<Core> {
    const definition = readDefinition(location);
    const { dataDir } = definition;
    // The Config API can set the property from which solrconfig.xml takes its dataDir.
    if (!isWithin(location.instanceDir, dataDir)) new Home(location.home).allowed('', dataDir, 'dataDir');
    mkdirSync(dataDir, { recursive: true });
    // A cluster lays out its cores' directories itself, inside the locked home.
    const unlock = role
      ? undefined
      : takeLock(lockFile(dataDir), `Another core is using ${dataDir}. Give each its own dataDir.`);
    let core: Core | undefined;
    try {
      const stored = readStoredIndex(dataDir, definition);
      core = new Core(location, services, definition, stored.commit, unlock, role);
      await core.#resume(stored);
      core.#configureReplication();
      return core;
    } catch (error) {
      core?.reader.close();
      unlock?.();
      throw error;
    }
  }

  /** Takes up what the last stop left undone. */
  async #resume(stored: StoredIndex): Promise<void> {
    if (this.role) await this.writerThread();
    else if (stored.isBehind) await this.#catchUp(stored);
    else if (stored.needsMerge) this.#soon(() => this.#writer.mergeAndLeave());
  }

  /** On a full disk the last commit is served meanwhile. */
  async #catchUp({ commit, indexedDefinition }: StoredIndex): Promise<void> {
    try {
      await this.writerThread();
    } catch (error) {
      if (!isDiskFull(error)) throw error;
      log('WARN', 'core', `Searches see only the last hard commit until there is room. ${messageOf(error)}`, this.name);
      this.show(commit, { latest: this.definition, indexed: indexedDefinition() });
      this.#soon(() => this.#turns.take(async () => this.#isClosed || this.writerThread()));
    }
  }

  /** Work for the writer that can wait. On a full disk it is tried again. */
  #soon(work: () => Promise<unknown>): void {
    if (this.#isClosed) return;
    const failed = (error: unknown): void => {
      if (isDiskFull(error)) this.#soon(work);
      else if (!this.#isClosed) logError('core', error, this.name);
    };
    this.#writerTimer = setTimeout(() => work().catch(failed), WRITER_DELAY_MS).unref();
  }

  get name(): string {
    return this.reader.name;
  }

  get instanceDir(): string {
    return this.location.instanceDir;
  }

  get snapshot(): Snapshot {
    return this.reader.snapshot;
  }

  get isInCluster(): boolean {
    return this.role !== undefined;
  }

  request(raw: RawRequest): Promise<Reply> {
    return this.role ? this.role.request(raw, () => this.#serve(raw)) : this.#serve(raw);
  }

  routeOf(raw: RawRequest): Route {
    return findRoute(this.definition, raw);
  }

  async #serve(raw: RawRequest): Promise<Reply> {
    const { definition, services } = this;
    const startedAt = performance.now();
    let stats: RequestStats | undefined;
    let reply: Reply;
    try {
      this.#checkOpen();
      const route = findRoute(definition, raw);
      const { handler } = route;
      const { access } = raw;
      access?.checkRequest(this, route, raw);
      stats = statsOf(this.requestStats, route.spec.name);
      if (handler.kind === 'search') reply = await services.searches.search(this, raw);
      else if (handler.kind === 'update')
        reply = await services.updates.request(await this.writerThread(), this.id, raw);
      else {
        const exchange = new Exchange(raw.params, definition);
        const core = access ? restrictedCore(this, access) : this;
        const container = access ? restrictedContainer(services.container, access) : services.container;
        reply = await exchange.settle(() =>
          handler.handle(handlerRequest(raw, route, definition.config, exchange), core, container),
        );
      }
    } catch (error) {
      reply = new Exchange(raw.params, definition).fail(error);
    }
    stats?.record(reply.status, startedAt);
    const { slowQueryMs } = definition.config.query;
    const tookMs = slowQueryMs >= 0 ? Math.floor(performance.now() - startedAt) : -Infinity;
    if (tookMs >= slowQueryMs) logSlowRequest(this.name, raw, reply, tookMs);
    return reply;
  }

  #checkOpen(): void {
    if (this.#isClosed) throw new SolrError(503, `The core ${this.name} has been unloaded.`);
  }

  /** It takes a turn, so that neither a reload nor an unload comes in the middle. */
  copyFrom(source: IndexSource, share: Share): Promise<void> {
    if (this.role && !this.role.relay) throw badRequest(`${this.name} is a replica. Send documents to its collection.`);
    const job = { indexFile: indexFile(source.dataDir), snapshot: source.snapshot, share };
    const release = source.pin?.();
    return this.#turns
      .take(async () => {
        this.#checkOpen();
        await (await this.writerThread()).call('copy', this.id, job);
      })
      .finally(release);
  }

  install(chunks: AsyncGenerator<Uint8Array>, mode: InstallMode): Promise<void> {
    return this.#turns.take(async () => {
      this.#checkOpen();
      if (this.role)
        throw badRequest(`${this.name} belongs to the cluster, where only a shard's log changes an index.`);
      await this.services.updates.install(await this.writerThread(), this.id, chunks, mode);
    });
  }

  #configureReplication(): void {
    if (!this.role && !this.#isClosed) replicationOf(this).configure();
  }

  async commit(): Promise<void> {
    if (this.#writer.isStarted) await (await this.writerThread()).call('commit', this.id);
  }

  rename(name: string): void {
    const location = { ...this.location, properties: { ...this.location.properties, name } };
    writeCoreProperties(location);
    this.location = location;
    this.reader.name = name;
    // What HTTP caches hold under this name came from another core.
    this.snapshotOpenedAt = new Date();
  }

  acquire(): CoreView & { release(): void } {
    return { ...this.reader.view(Deadline.NONE), release: this.pin() };
  }

  searchApart(raw: RawRequest): Promise<Reply> {
    const { id, name, dataDir, snapshot, counters } = this;
    const reader = new CoreReader(name, dataDir, this.reader.definitions, snapshot, counters);
    return this.services.searches.searchApart({ id, dataDir, reader, pin: () => this.pin() }, raw);
  }

  pin(): () => void {
    return this.#writer.pin(this.snapshot.version);
  }

  /** Makes a snapshot the one that searches see. */
  show(snapshot: Snapshot, definitions?: Definitions): void {
    this.reader.update(snapshot, definitions);
    this.snapshotOpenedAt = new Date();
    this.#writer.noteShown(snapshot.version);
  }

  reload(): Promise<void> {
    return this.editConfig(() => new Map());
  }

  editConfig(edit: (definition: CoreDefinition) => FileChanges): Promise<void> {
    return this.role?.editConfig(edit, 'reload') ?? this.#redefine(edit, true);
  }

  /** Reloads this core alone, where `reload` would reload its whole collection. */
  reloadHere(showsUpdates: boolean): Promise<void> {
    return this.#redefine(() => new Map(), showsUpdates);
  }

  #redefine(edit: (definition: CoreDefinition) => FileChanges, showsUpdates: boolean): Promise<void> {
    return this.#turns.take(async () => {
      this.#checkOpen();
      const changes = edit(this.definition);
      const definition = readDefinition(this.location, changes);
      writeChanges(definition.files.directory, changes);
      // The writer decides whether the documents need a rebuild, and says when searches may use the new schema.
      const writer =
        this.#writer.isStarted || this.snapshot.segments.length > 0 ? await this.writerThread() : undefined;
      this.definition = definition;
      if (writer) await writer.call('redefine', this.id, packDefinition(definition), showsUpdates);
      else this.show(this.snapshot, { latest: definition });
      logNotices(this.name, definition);
      this.#configureReplication();
    });
  }

  saveConfig(edit: () => FileChanges): Promise<void> {
    if (this.role) return this.role.editConfig(edit, 'save');
    return this.#turns.take(async () => {
      const changes = edit();
      writeChanges(readDefinition(this.location, changes).files.directory, changes);
    });
  }

  /** Commits what has been acknowledged, and frees the core's files. */
  close(): Promise<void> {
    this.#isClosed = true;
    clearTimeout(this.#writerTimer);
    replicationOf(this).stop();
    const closing = this.#turns.take(async () => {
      await this.services.searches.forget(this);
      this.reader.close();
      await this.#writer.close();
    });
    return closing.finally(this.unlock);
  }

  writerThread(): Promise<UpdateThread> {
    return this.#writer.thread();
  }

  #createWriter(): CoreWriter {
    const { id, role } = this;
    // A front shows its shards' segments, not its own empty index.
    const shown = (own: Snapshot): Snapshot => (role?.relay ? this.snapshot : own);
    const listener: WriterListener = {
      relay: role?.relay,
      publish: (snapshot) => this.show(shown(snapshot)),
      serve: (snapshot, indexed) => this.show(shown(snapshot), { latest: this.definition, indexed }),
      addFields: (fields) => {
        const edit = (definition: CoreDefinition): FileChanges => withNewFields(definition, fields);
        return role?.editConfig(edit, 'quiet') ?? this.#redefine(edit, false);
      },
      report: (status) => void (this.rebuild = status),
    };
    const part = role && (role.relay ? 'front' : 'replica');
    return new CoreWriter(id, this.services.updates, listener, (thread) =>
      thread.call('open', id, this.name, this.dataDir, packDefinition(this.definition), this.counters, part),
    );
  }
}
