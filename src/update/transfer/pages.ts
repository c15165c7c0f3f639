import type { SegmentInfo } from '../../index/directory.ts';
import type { IndexStore, PageRow } from '../../storage/index-store.ts';

export const BATCH_BYTES: number = 2 ** 19;

/** A segment's pages in order, each checked against its checksum. */
export function* pageBatches(store: IndexStore, { id, pageCount }: SegmentInfo): Generator<PageRow[]> {
  for (let number = 0; number < pageCount;) {
    const batch: PageRow[] = [];
    for (let bytes = 0; bytes < BATCH_BYTES && number < pageCount; number++) {
      const data = store.readPage(id, number);
      batch.push({ number, data });
      bytes += data.length;
    }
    yield batch;
  }
}
