// A hard commit as a stream of frames: a manifest, then each segment's deletions and pages. Followers and restores read it.
import { setImmediate as nextTurn } from 'node:timers/promises';
import { serverError } from '../../base/errors.ts';
import { bytesOf } from '../../index/bytes.ts';
import { type CommitStamp, stampOf } from '../../index/commit.ts';
import type { SegmentInfo } from '../../index/directory.ts';
import { freezeCommit } from '../../index/frozen-commit.ts';
import type { SegmentList } from '../../index/segment-list.ts';
import { type SegmentState, sharedBitset } from '../../index/snapshot.ts';
import { INDEX_FORMAT, type PageRow } from '../../storage/index-store.ts';
import { DEFINITION_SETTING } from '../rebuild/indexed-definition.ts';
import { framed, FrameReader } from './frames.ts';
import { BATCH_BYTES, pageBatches } from './pages.ts';

interface Manifest {
  readonly format: number;
  readonly stamp: CommitStamp;
  /** The configset that the segments were built with. */
  readonly definition?: string;
  readonly segments: readonly { info: SegmentInfo; deletedCount: number; isSent: boolean }[];
}

/** Its segments are on disk, under the receiver's own ids. */
export interface ReceivedCommit extends Pick<Manifest, 'stamp' | 'definition'> {
  readonly segments: readonly SegmentState[];
}

/** A follower's copy keeps the leader's version. A restored index gets a new one, so that followers fetch it. */
export type InstallMode = 'follow' | 'restore';

/** SQLite cannot reuse its write-ahead log while a reader lingers, so one that stalls is cut off. */
const LONGEST_STALL_MS = 120_000;

/** The pages of segments whose `uid` the receiver `has` are left out. */
export async function* sendCommit(path: string, has: readonly string[] = []): AsyncGenerator<Uint8Array> {
  const { store, commit } = freezeCommit(path);
  const stall = setTimeout(() => store.close(), LONGEST_STALL_MS).unref();
  try {
    const isSent = ({ uid }: SegmentInfo): boolean => !has.includes(uid);
    const manifest: Manifest = {
      format: INDEX_FORMAT,
      stamp: stampOf(commit),
      definition: store.setting(DEFINITION_SETTING),
      segments: commit.segments.map(({ info, deletedCount }) => ({ info, deletedCount, isSent: isSent(info) })),
    };
    yield framed(Buffer.from(JSON.stringify(manifest)));
    for (const { info, deleted, deletedCount } of commit.segments) {
      if (deleted && deletedCount > 0) yield framed(bytesOf(deleted));
      for (const batch of isSent(info) ? pageBatches(store, info) : []) {
        stall.refresh();
        yield Buffer.concat(batch.map(({ data }) => framed(data)));
        await nextTurn();
      }
    }
  } finally {
    clearTimeout(stall);
    store.close();
  }
}

async function receivePages(
  frames: FrameReader,
  { store }: SegmentList,
  { id, pageCount }: SegmentInfo,
): Promise<void> {
  for (let number = 0; number < pageCount;) {
    const batch: PageRow[] = [];
    for (let bytes = 0; bytes < BATCH_BYTES && number < pageCount; number++) {
      const data = await frames.next();
      batch.push({ number, data });
      bytes += data.length;
    }
    store.writePages(id, batch);
  }
}

/** Writes a stream's segments beside the index's own, which go on serving. They are dropped unless `use` keeps them. */
export async function receiveCommit(
  chunks: AsyncIterable<Uint8Array>,
  list: SegmentList,
  use: (commit: ReceivedCommit) => Promise<void>,
): Promise<void> {
  const frames = new FrameReader(chunks);
  const { format, stamp, definition, segments: listed } = JSON.parse((await frames.next()).toString()) as Manifest;
  if (format !== INDEX_FORMAT) {
    throw serverError(`The index has format ${format}, but this Sundog reads format ${INDEX_FORMAT}.`);
  }
  try {
    const infos = listed.map(({ info, isSent }) => {
      const own = isSent ? undefined : list.committed.segments.find((segment) => segment.info.uid === info.uid);
      if (!isSent && !own) throw serverError('The index changed while the fetch began. Fetch again.');
      const id = own?.info.id ?? list.newSegmentId();
      list.incoming.add(id);
      return own?.info ?? { ...info, id };
    });
    const segments: SegmentState[] = [];
    for (const [i, { deletedCount, isSent }] of listed.entries()) {
      const info = infos[i];
      const deleted = deletedCount > 0 ? sharedBitset(info.maxDoc) : undefined;
      if (deleted) bytesOf(deleted).set(await frames.next());
      if (isSent) await receivePages(frames, list, info);
      segments.push({ info, deleted, deletedCount });
    }
    await use({ stamp, definition, segments });
  } finally {
    list.incoming.clear();
    list.dropUnused();
  }
}
