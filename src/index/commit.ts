// The record of the last hard commit: all that a start needs to find in the index.
import type { IndexStore } from '../storage/index-store.ts';
import { bytesOf } from './bytes.ts';
import type { SegmentInfo } from './directory.ts';
import { sharedBitset, type Snapshot } from './snapshot.ts';

/** What tells one commit from another, across servers. */
export interface CommitStamp {
  readonly version: number;
  readonly time: number;
}

export interface Commit extends Snapshot {
  /** The last batch of the update log that it holds. */
  readonly logPosition: number;
  readonly nextSegmentId: number;
  readonly time: number;
  /** On a follower: the leader's commit that this is a copy of. */
  readonly copyOf?: CommitStamp;
}

export const stampOf = ({ copyOf, version, time }: Commit): CommitStamp => copyOf ?? { version, time };

interface StoredCommit extends Omit<Commit, 'segments'> {
  readonly segments: readonly { info: SegmentInfo; deletedCount: number }[];
}

const SETTING = 'commit';

export function readCommit(store: IndexStore): Commit {
  const text = store.setting(SETTING);
  if (text === undefined) return { version: 1, segments: [], logPosition: 0, nextSegmentId: 1, time: 0 };
  const stored = JSON.parse(text) as StoredCommit;
  const segments = stored.segments.map(({ info, deletedCount }) => {
    const deleted = deletedCount > 0 ? sharedBitset(info.maxDoc) : undefined;
    if (deleted) bytesOf(deleted).set(store.readDeletions(info.id));
    return { info, deleted, deletedCount };
  });
  return { ...stored, segments };
}

/** Writes only the deletions that have changed since `previous`. */
export function writeCommit(
  store: IndexStore,
  commit: Commit,
  previous: Commit,
  settings: Readonly<Record<string, string>>,
): void {
  const deletions = new Map<number, Uint8Array | null>();
  for (const { info, deleted } of previous.segments) if (deleted) deletions.set(info.id, null);
  for (const segment of commit.segments) {
    if (previous.segments.includes(segment)) deletions.delete(segment.info.id);
    else if (segment.deleted) deletions.set(segment.info.id, bytesOf(segment.deleted));
  }
  const segments = commit.segments.map(({ info, deletedCount }) => ({ info, deletedCount }));
  store.commit({ ...settings, [SETTING]: JSON.stringify({ ...commit, segments } satisfies StoredCommit) }, deletions);
}
