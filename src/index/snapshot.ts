import type { IndexStore } from '../storage/index-store.ts';
import type { Bitset } from './bitset.ts';
import type { SegmentInfo } from './directory.ts';
import type { PageSource } from './pages.ts';
import { Segment } from './segment.ts';

export interface SegmentState {
  readonly info: SegmentInfo;
  /** Never changed once it is in a snapshot. It lies in shared memory, so sending it to a thread copies nothing. */
  readonly deleted?: Bitset;
  readonly deletedCount: number;
}

/** The index at one moment: plain data that can be sent to any thread. */
export interface Snapshot {
  /** Grows with every change. */
  readonly version: number;
  readonly segments: readonly SegmentState[];
}

export function sharedBitset(maxDoc: number): Bitset {
  return new Int32Array(new SharedArrayBuffer(((maxDoc + 31) >>> 5) * 4));
}

/** A thread's open segments of one index. Snapshots share them, so a commit leaves their caches warm. */
export class SegmentPool {
  readonly #open = new Map<number, Segment>();

  constructor(
    readonly store: IndexStore,
    private readonly pagesOf: (info: SegmentInfo) => PageSource = () => store,
  ) {}

  get(info: SegmentInfo): Segment {
    let segment = this.#open.get(info.id);
    if (!segment) this.#open.set(info.id, (segment = new Segment(this.pagesOf(info), info)));
    return segment;
  }

  /** Frees the memory of all other segments. */
  keepOnly(segments: readonly SegmentState[]): void {
    const kept = new Set(segments.map(({ info }) => info.id));
    for (const [id, segment] of this.#open) {
      if (kept.has(id)) continue;
      segment.cache.clear();
      this.#open.delete(id);
    }
  }
}

export function liveCount(segments: readonly SegmentState[]): number {
  return segments.reduce((sum, { info, deletedCount }) => sum + info.maxDoc - deletedCount, 0);
}
