import { COUNT, PENDING_COUNTS } from '../base/counters.ts';
import { log, logError } from '../base/log.ts';
import type { Params } from '../base/params.ts';
import type { AddCommand, CommitCommand, DeleteByIdCommand, DeleteByQueryCommand } from '../base/update-commands.ts';
import type { InputDocument } from '../base/values.ts';
import { SegmentList } from '../index/segment-list.ts';
import type { Snapshot } from '../index/snapshot.ts';
import type { CoreDefinition } from '../schema/core-definition.ts';
import type { NewField } from '../schema/edit/new-fields.ts';
import type { Clock } from '../schema/model.ts';
import type { Searcher } from '../search/searcher.ts';
import { indexFile, logFile } from '../storage/files.ts';
import { IndexStore } from '../storage/index-store.ts';
import { LogStore } from '../storage/log-store.ts';
import { flatten } from './blocks.ts';
import { CommitSchedule } from './commit-schedule.ts';
import { IndexChanges } from './index-changes.ts';
import { keyOf, latestDocument, type LatestDocument } from './latest-document.ts';
import { DEFINITION_SETTING, definitionOfText, definitionText } from './rebuild/indexed-definition.ts';
import { type FollowerHost, SchemaFollower } from './rebuild/schema-follower.ts';
import type { TextInverter } from './text-queue.ts';
import type { Outcome, RelayBatch } from './replication/model.ts';
import { type InstallMode, receiveCommit } from './transfer/commit-stream.ts';
import { UpdateLog } from './update-log.ts';
import { versionFromOwnClock } from './versions.ts';
import { WriterMemory } from './writer-memory.ts';

/** What an updater needs from the threads around it. */
export interface UpdaterHost extends FollowerHost {
  /** The core's `CoreCounters.updates`. */
  readonly counts: Float64Array;
  /** Absent on a machine with one processor. */
  readonly openInverter?: (definition: CoreDefinition) => TextInverter;
  /** Makes a snapshot the one that searches see. */
  publish(snapshot: Snapshot): void;
  /** As `publish`, with the latest definition in force; or, if `indexed` is given, with the schema of that. */
  serve(snapshot: Snapshot, indexed: CoreDefinition | undefined): void;
  /** Adds fields to the schema. It resolves after `redefine` has been called with them. */
  addFields(fields: readonly NewField[]): Promise<void>;
  /** Set in a cluster, for the core that takes a collection's updates. They go here, and not into its own index. */
  readonly relay?: (batch: RelayBatch) => Promise<readonly Outcome[]>;
}

/** The one writer of a core: it applies each update, logs it, and commits. */
export class Updater {
  readonly segments: SegmentList;
  /** A replica takes its versions from its shard's log instead, and keeps its place there with each hard commit. */
  nextVersion: (now: number) => bigint = versionFromOwnClock;
  commitSettings?: () => Readonly<Record<string, string>>;
  readonly #changes: IndexChanges;
  readonly #follower: SchemaFollower;
  readonly #log: UpdateLog;
  readonly #hardSchedule: CommitSchedule;
  readonly #softSchedule: CommitSchedule;
  readonly #memory: WriterMemory;
  readonly #closers: (() => void)[] = [];
  #hasUncommitted = false;
  #hidesUpdates = false;
  /** Set until a replay of the log has come to its end. */
  #needsReplay = true;

  constructor(
    store: IndexStore,
    logStore: LogStore,
    definition: CoreDefinition,
    readonly host: UpdaterHost,
  ) {
    const merged = (): void => this.#inBackground(() => this.#afterMerge());
    this.segments = new SegmentList(store, { merge: host.merge, merged });
    const stored = store.setting(DEFINITION_SETTING);
    const isUnchanged = stored === undefined || stored === definitionText(definition);
    const indexed = isUnchanged ? definition : definitionOfText(stored, definition.files.directory);
    this.#changes = new IndexChanges(this.segments, indexed, host.openInverter);
    this.#follower = new SchemaFollower(this.#changes, host, {
      commit: (settings) => this.#commit(false, false, settings),
      serve: () => this.#serve(),
    });
    this.#log = new UpdateLog(logStore, this.segments.committed.logPosition);
    const { autoCommit, autoSoftCommit } = definition.config.update;
    this.#hardSchedule = new CommitSchedule(autoCommit, (opens) => this.#autoCommit(false, opens));
    this.#softSchedule = new CommitSchedule(autoSoftCommit, () => this.#autoCommit(true, true));
    this.#memory = new WriterMemory(this.#changes, (action) => this.#inBackground(action));
    try {
      this.redefine(definition);
    } catch (error) {
      void this.segments.stopMerging();
      this.#freeResources();
      throw error;
    }
  }

  /** Replays the log. If that fails it leaves no file open, so it can be tried again. */
  static open(dataDir: string, definition: CoreDefinition, host: UpdaterHost): Updater {
    const store = new IndexStore(indexFile(dataDir));
    let logStore: LogStore | undefined;
    try {
      return new Updater(store, (logStore = new LogStore(logFile(dataDir))), definition, host);
    } catch (error) {
      store.close();
      logStore?.close();
      throw error;
    }
  }

  get definition(): CoreDefinition {
    return this.#changes.definition;
  }

  get #hasUnpublished(): boolean {
    return this.host.counts[COUNT.hasUnpublished] !== 0;
  }

  set #hasUnpublished(value: boolean) {
    this.host.counts[COUNT.hasUnpublished] = Number(value);
  }

  /** For looking things up. A change must go through the updater, which logs it. */
  get changes(): IndexChanges {
    this.#recover();
    return this.#changes;
  }

  /** As in Solr, a reload makes all updates visible, and a field that schemaless mode adds does not. */
  redefine(definition: CoreDefinition, showsUpdates: boolean = true): void {
    this.#commit(false, false);
    this.#hidesUpdates = !showsUpdates;
    try {
      this.#follower.follow(definition);
    } finally {
      this.#hidesUpdates = false;
    }
    this.#hardSchedule.settings = definition.config.update.autoCommit;
    this.#softSchedule.settings = definition.config.update.autoSoftCommit;
  }

  /** Resolves when no rebuild is at work. */
  rebuilt(): Promise<void> {
    return this.#follower.settled();
  }

  /** Returns the document's new version. */
  add({ document, overwrite, commitWithin }: AddCommand, clock: Clock): bigint {
    const version = this.nextVersion(clock.now);
    const block = flatten(document, this.definition.schema);
    this.#recover();
    this.#log.makeRoom();
    this.#log.logAdd(version, overwrite, this.#changes.add(block, version, overwrite, clock));
    this.#noteAdd(commitWithin);
    return version;
  }

  /** Adds a flat block from another index, with the version that it had there. */
  addCopy(block: readonly InputDocument[], version: bigint, overwrite: boolean = false): void {
    this.#recover();
    this.#log.makeRoom();
    this.#log.logAdd(version, overwrite, this.#changes.addCopy(block, version, overwrite));
    this.#noteAdd();
  }

  #noteAdd(commitWithin?: number): void {
    this.#noteUpdate(1, commitWithin);
    this.#count(COUNT.adds, COUNT.cumulativeAdds);
    if (this.#memory.flushIfFull()) this.segments.startMerges();
  }

  /** Returns the deletion's version, which is negative. */
  deleteById({ id, commitWithin }: DeleteByIdCommand, clock: Clock): bigint {
    this.#recover();
    this.#log.makeRoom();
    const key = this.keyOf(id, clock);
    this.#changes.writer.delete(key);
    this.#log.logDelete({ kind: 'deleteKey', key });
    this.#count(COUNT.deletesById, COUNT.cumulativeDeletesById);
    this.#noteUpdate(0, commitWithin);
    this.#memory.flushIfFull();
    return -this.nextVersion(clock.now);
  }

  deleteByQuery({ query, commitWithin }: DeleteByQueryCommand, given: Params, clock: Clock): bigint {
    this.#flush();
    this.#log.makeRoom();
    // A replay must delete what this does, so its NOW is fixed.
    const params = given.with({ NOW: String(clock.now) });
    this.#changes.deleteByQuery(query, params);
    this.#log.logDelete({ kind: 'deleteQuery', query, params: [...params.entries] });
    this.#count(COUNT.deletesByQuery, COUNT.cumulativeDeletesByQuery);
    this.#noteUpdate(0, commitWithin);
    return -this.nextVersion(clock.now);
  }

  /** Gives a promise only when it has to wait for merges. */
  commit({ soft, openSearcher, maxSegments, expungeDeletes }: CommitCommand): Promise<void> | undefined {
    this.host.counts[maxSegments !== undefined ? COUNT.optimizes : soft ? COUNT.softCommits : COUNT.commits]++;
    if (expungeDeletes) this.host.counts[COUNT.expungeDeletes]++;
    if (maxSegments === undefined && !expungeDeletes) return void this.#commit(soft, openSearcher);
    this.#flush();
    return this.segments.forceMerge(Math.max(maxSegments ?? Infinity, 1)).then(() => this.#commit(soft, openSearcher));
  }

  /** Undoes everything since the last hard commit. Searches see that at the next commit. */
  rollback(): void {
    this.#log.discard();
    this.host.counts.fill(0, 0, PENDING_COUNTS)[COUNT.rollbacks]++;
    this.#changes.writer.rollback();
    this.#hardSchedule.reset(true);
    this.#softSchedule.reset(true);
    this.#hasUnpublished = true;
  }

  /** Replaces the whole index with the commit in a stream. If that fails, the index stays as it was. */
  install(chunks: AsyncIterable<Uint8Array>, mode: InstallMode): Promise<void> {
    return receiveCommit(chunks, this.segments, async (received) => {
      await this.#follower.stop();
      this.#commit(false, false);
      this.#follower.replaceIndex(received, mode === 'follow' ? received.stamp : undefined);
      this.host.counts[COUNT.committedAt] = this.segments.committed.time;
    });
  }

  /** Makes all updates so far survive a crash. A request calls it before it answers. */
  writeLog(): void {
    this.#log.write();
  }

  /** The term of a unique key. */
  keyOf(id: string, clock: Clock): string {
    return keyOf(this.#changes.indexed.schema, id, clock);
  }

  /** A root document as it is now, committed or not. It costs no flush, and is good until the next change. */
  latest(key: string): LatestDocument | undefined {
    return latestDocument(this.changes, key);
  }

  /** Sees every update so far, committed or not. It is good until the next change. */
  searcher(): Searcher {
    this.#flush();
    this.segments.startMerges();
    return this.#changes.searcher();
  }

  onClose(action: () => void): void {
    this.#closers.push(action);
  }

  async close(): Promise<void> {
    for (const action of this.#closers) this.#inBackground(action);
    try {
      await Promise.all([this.#follower.stop(), this.segments.stopMerging()]);
      this.#commit(false, false);
      this.segments.release(Infinity);
      this.segments.store.shrink();
    } finally {
      this.#freeResources();
    }
  }

  #freeResources(): void {
    this.#memory.close();
    this.#hardSchedule.reset(true);
    this.#softSchedule.reset(true);
    this.#changes.writer.builder.deferred?.close();
    this.segments.pool.keepOnly([]);
    this.segments.store.close();
    this.#log.close();
  }

  #count(pending: number, cumulative: number): void {
    this.host.counts[pending]++;
    this.host.counts[cumulative]++;
  }

  #autoCommit(isSoft: boolean, opensSearcher: boolean): void {
    this.host.counts[isSoft ? COUNT.softAutoCommits : COUNT.autoCommits]++;
    this.#inBackground(() => this.#commit(isSoft, opensSearcher));
  }

  #noteUpdate(docs: number, commitWithin: number | undefined): void {
    const within = commitWithin !== undefined && commitWithin > 0 ? commitWithin : undefined;
    const isSoft = this.definition.config.update.commitWithinIsSoft;
    this.#hardSchedule.noteUpdate(docs, this.#log.size, isSoft ? undefined : within);
    this.#softSchedule.noteUpdate(docs, 0, isSoft ? within : undefined);
    this.#hasUncommitted = this.#hasUnpublished = true;
  }

  #flush(): void {
    this.#recover();
    this.#memory.flush();
  }

  #commit(isSoft: boolean, opensSearcher: boolean, settings?: Readonly<Record<string, string>>): void {
    this.#flush();
    if (isSoft) this.#log.write();
    else {
      this.segments.commit(
        this.#log.position,
        this.commitSettings ? { ...settings, ...this.commitSettings() } : settings,
      );
      this.#log.clear();
      this.#hardSchedule.reset(opensSearcher);
      this.#hasUncommitted = false;
      this.host.counts.fill(0, 0, PENDING_COUNTS)[COUNT.committedAt] = this.segments.committed.time;
    }
    if (isSoft || opensSearcher) {
      this.#publish();
      this.#softSchedule.reset(true);
    }
    // Merging can wait until the commit has been answered.
    setImmediate(() => this.#inBackground(() => this.segments.startMerges()));
  }

  #publish(): void {
    const snapshot = this.segments.publish();
    if (snapshot) this.host.publish(snapshot);
    this.#hasUnpublished = false;
  }

  #serve(): void {
    const { indexed, definition } = this.#changes;
    if (!this.#hidesUpdates) {
      this.segments.publish();
      this.#hasUnpublished = false;
    }
    this.host.serve(this.segments.published, indexed === definition ? undefined : indexed);
  }

  /** A merge changes no document, so it need not wait for a commit unless other changes do. */
  #afterMerge(): void {
    if (this.#needsReplay) return;
    if (!this.#hasUncommitted) this.segments.commit(this.#log.position);
    if (!this.#hasUnpublished) this.#publish();
    this.segments.dropUnused();
    this.segments.startMerges();
  }

  /** Rebuilds the state in memory from the last commit and the log. */
  #recover(): void {
    if (!this.#needsReplay && !this.#changes.writer.isBroken) return;
    this.#needsReplay = true;
    this.#changes.writer.rollback();
    for (const entry of this.#log.entriesAfter(this.segments.committed.logPosition)) {
      this.#changes.apply(entry);
      this.#memory.flushIfFull();
      if (!this.#hasUncommitted) log('INFO', 'update', 'Replaying the update log.', this.host.coreName);
      this.#hasUncommitted = this.#hasUnpublished = true;
    }
    this.#needsReplay = false;
  }

  #inBackground(action: () => void): void {
    try {
      action();
    } catch (error) {
      logError('update', error, this.host.coreName);
    }
  }
}
