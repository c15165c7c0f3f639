import { serveParent } from '../base/worker-channel.ts';
import type { SegmentInfo } from '../index/directory.ts';
import { type MergeJob, mergeSegments } from '../index/merge.ts';
import { IndexStore } from '../storage/index-store.ts';

const api = {
  merge(path: string, job: MergeJob): SegmentInfo {
    const store = new IndexStore(path);
    try {
      return mergeSegments(store, job);
    } finally {
      store.close();
    }
  },
};

export type MergeWorkerApi = typeof api;

serveParent(api);
