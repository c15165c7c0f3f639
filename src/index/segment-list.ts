import { setImmediate as nextTurn } from 'node:timers/promises';
import { logError } from '../base/log.ts';
import type { IndexStore } from '../storage/index-store.ts';
import { countBits, hasBit, setBit } from './bitset.ts';
import { type Commit, type CommitStamp, readCommit, writeCommit } from './commit.ts';
import type { SegmentInfo } from './directory.ts';
import { chooseForcedMerges, chooseMerge } from './merge-policy.ts';
import { mergeAtOnce, type MergeJob } from './merge.ts';
import { GONE, renumber } from './renumber.ts';
import { liveCount, SegmentPool, type SegmentState, sharedBitset, type Snapshot } from './snapshot.ts';

export interface MergeHost {
  /** Runs the merge in another thread. */
  merge(job: MergeJob): Promise<SegmentInfo>;
  /** Called when a merge in another thread has changed the list. */
  merged(): void;
}

/** Up to this size a merge is quicker than asking another thread for it. */
const LARGEST_INLINE_MERGE_BYTES = 200_000;

export function withDeletions(segment: SegmentState, docs: ArrayLike<number>): SegmentState {
  if (docs.length === 0) return segment;
  const deleted = sharedBitset(segment.info.maxDoc);
  if (segment.deleted) deleted.set(segment.deleted);
  for (let i = 0; i < docs.length; i++) setBit(deleted, docs[i]);
  const deletedCount = countBits(deleted);
  return deletedCount === segment.deletedCount ? segment : { info: segment.info, deleted, deletedCount };
}

/** The writer's list of segments. It merges them, commits them, and drops those that nothing needs any more. */
export class SegmentList {
  readonly pool: SegmentPool;
  /** The ids of segments that a rebuild is reading or has made, or that a flush is writing. They are neither merged nor dropped. */
  readonly held = new Set<number>();
  /** The ids of the segments of a commit that is being copied here. They are not dropped. */
  readonly incoming = new Set<number>();
  #current: Snapshot;
  #committed: Commit;
  #nextId: number;
  /** The snapshots that searches may still be using, oldest first. */
  #published: Snapshot[];
  readonly #onDisk: Set<number>;
  readonly #merges = new Map<MergeJob, Promise<void>>();
  #mayMerge = true;

  constructor(
    readonly store: IndexStore,
    private readonly host: MergeHost,
  ) {
    this.pool = new SegmentPool(store);
    this.#committed = readCommit(store);
    this.#current = { version: this.#committed.version, segments: this.#committed.segments };
    this.#published = [this.#current];
    this.#onDisk = new Set(store.segmentIds());
    this.#nextId = Math.max(this.#committed.nextSegmentId, ...[...this.#onDisk].map((id) => id + 1));
  }

  get current(): Snapshot {
    return this.#current;
  }

  /** What searches see. */
  get published(): Snapshot {
    return this.#published.at(-1) ?? this.#current;
  }

  get committed(): Commit {
    return this.#committed;
  }

  /** Whether the segments are just those of a leader's commit. Merging them would only make the next fetch larger. */
  get #isCopy(): boolean {
    return this.#committed.copyOf !== undefined && this.#committed.version === this.#current.version;
  }

  newSegmentId(): number {
    this.#onDisk.add(this.#nextId);
    return this.#nextId++;
  }

  /** Segments with no live document are left out. */
  replace(segments: readonly SegmentState[]): void {
    const kept = segments.filter((segment) => segment.deletedCount < segment.info.maxDoc || this.#isMerging(segment));
    const before = this.#current.segments;
    if (kept.length === before.length && kept.every((segment, i) => segment === before[i])) return;
    this.#current = { version: this.#current.version + 1, segments: kept };
    this.pool.keepOnly(kept);
  }

  commit(logPosition: number, settings?: Readonly<Record<string, string>>, copyOf?: CommitStamp): void {
    const previous = this.#committed;
    if (!settings && previous.version === this.#current.version && previous.logPosition === logPosition) return;
    if (this.#isCopy) copyOf ??= previous.copyOf;
    const commit = { ...this.#current, copyOf, logPosition, nextSegmentId: this.#nextId, time: Date.now() };
    writeCommit(this.store, commit, previous, settings ?? {});
    this.#committed = commit;
  }

  /** As `replace`, with segments that no running merge knows. */
  replaceAll(segments: readonly SegmentState[]): void {
    this.#abortMerges();
    this.replace(segments);
  }

  /** The current snapshot, whose segments then stay on disk until it is released. Undefined when nothing is new. */
  publish(): Snapshot | undefined {
    if (this.#published.at(-1) === this.#current) return undefined;
    this.#published.push(this.#current);
    return this.#current;
  }

  /** Tells that no search uses a snapshot older than this. */
  release(oldestVersion: number): void {
    this.#published = this.#published.filter(({ version }) => version >= oldestVersion);
    this.dropUnused();
  }

  dropUnused(): void {
    const unused = new Set([...this.#onDisk].filter((id) => !this.held.has(id) && !this.incoming.has(id)));
    const lists = [this.#current, this.#committed, ...this.#published].map(({ segments }) => segments);
    for (const job of this.#merges.keys()) {
      unused.delete(job.id);
      lists.push(job.sources);
    }
    for (const segments of lists) for (const { info } of segments) unused.delete(info.id);
    if (unused.size > 0) this.store.dropSegments([...unused]);
    for (const id of unused) this.#onDisk.delete(id);
  }

  startMerges(): void {
    while (this.#mayMerge && !this.#isCopy) {
      const isTaken = (segment: SegmentState): boolean => this.held.has(segment.info.id) || this.#isMerging(segment);
      const run = chooseMerge(this.#current.segments, isTaken);
      if (!run) return;
      this.#merge(run)?.then(
        () => this.host.merged(),
        (error: unknown) => logError('merge', error),
      );
    }
  }

  /** Resolves when no merge is running, nor due after one that ran. */
  async settled(): Promise<void> {
    do {
      await Promise.allSettled(this.#merges.values());
      await nextTurn();
    } while (this.#merges.size > 0);
  }

  async forceMerge(mostSegments: number): Promise<void> {
    while (this.#merges.size > 0) await Promise.allSettled(this.#merges.values());
    await Promise.all(chooseForcedMerges(this.#current.segments, mostSegments).map((run) => this.#merge(run)));
  }

  async stopMerging(): Promise<void> {
    this.#mayMerge = false;
    this.#abortMerges();
    await Promise.allSettled(this.#merges.values());
  }

  #abortMerges(): void {
    for (const job of this.#merges.keys()) job.isAborted[0] = 1;
  }

  #isMerging({ info }: SegmentState): boolean {
    for (const job of this.#merges.keys()) {
      if (job.isAborted[0] === 0 && job.sources.some((source) => source.info.id === info.id)) return true;
    }
    return false;
  }

  /** Undefined when the merge is already done. */
  #merge(sources: readonly SegmentState[]): Promise<void> | undefined {
    const job = { id: this.newSegmentId(), sources, isAborted: new Int32Array(new SharedArrayBuffer(4)) };
    const bytes = sources.reduce((sum, { info }) => sum + info.bytes, 0);
    if (bytes <= LARGEST_INLINE_MERGE_BYTES) {
      this.#install(job, mergeAtOnce(this.store, job));
      return undefined;
    }
    const done = this.host.merge(job).then(
      (info) => {
        this.#merges.delete(job);
        if (job.isAborted[0] === 0) this.#install(job, info);
      },
      (error: unknown) => {
        this.#merges.delete(job);
        if (job.isAborted[0] === 0) throw error;
      },
    );
    this.#merges.set(job, done);
    return done;
  }

  /** Puts the merged segment in its sources' place, with the deletions that they have had meanwhile. */
  #install({ sources }: MergeJob, info: SegmentInfo): void {
    const { segments } = this.#current;
    const first = segments.findIndex((segment) => segment.info.id === sources[0].info.id);
    const now = segments.slice(first, first + sources.length);
    const deletedSince: number[] = [];
    if (liveCount(now) < info.maxDoc) {
      renumber(sources).forEach((newDocs, i) => {
        const { deleted } = now[i];
        newDocs.forEach((newDoc, doc) => {
          if (newDoc !== GONE && deleted && hasBit(deleted, doc)) deletedSince.push(newDoc);
        });
      });
    }
    this.replace(segments.toSpliced(first, sources.length, withDeletions({ info, deletedCount: 0 }, deletedSince)));
  }
}
