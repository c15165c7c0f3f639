// Writes segments in the background: merges, and the pieces of a rebuild.
import { constants, getPriority, setPriority } from 'node:os';
import { collectGarbageSoon } from '../base/garbage.ts';
import { Turns } from '../base/turns.ts';
import { serveParent } from '../base/worker-channel.ts';
import { limitCaches } from '../index/cache.ts';
import type { SegmentInfo } from '../index/directory.ts';
import { mergeInTurns, type MergeJob } from '../index/merge.ts';
import type { PackedDefinition } from '../schema/packed-definition.ts';
import { IndexStore } from '../storage/index-store.ts';
import type { ReindexJob } from '../update/rebuild/reindex.ts';

const CACHE_MB = 8;

/** One job at a time, so that only one holds memory. */
const jobs = new Turns();

function withStore(
  path: string,
  write: (store: IndexStore) => SegmentInfo | Promise<SegmentInfo>,
): Promise<SegmentInfo> {
  return jobs.take(async () => {
    const store = new IndexStore(path);
    try {
      return await write(store);
    } finally {
      store.close();
      collectGarbageSoon();
    }
  });
}

const api = {
  merge(path: string, job: MergeJob): Promise<SegmentInfo> {
    return withStore(path, (store) => mergeInTurns(store, job));
  },

  async reindex(path: string, job: ReindexJob, definition: PackedDefinition): Promise<SegmentInfo> {
    // Merging alone needs neither schemas nor analysis.
    const { unpackDefinition } = await import('../schema/packed-definition.ts');
    const { reindex } = await import('../update/rebuild/reindex.ts');
    return withStore(path, (store) => reindex(store, job, unpackDefinition(definition).schema));
  },
};

export type MergeWorkerApi = typeof api;

limitCaches(CACHE_MB);
// Merges give way to searches and updates. Only on Linux does a priority belong to one thread.
if (process.platform === 'linux')
  setPriority(Math.min(getPriority() + constants.priority.PRIORITY_BELOW_NORMAL, constants.priority.PRIORITY_LOW));
serveParent(api);
