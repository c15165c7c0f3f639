// Writes the live documents of several segments as one, in the same order.
import { setImmediate as nextTurn } from 'node:timers/promises';
import { limitGarbage } from '../base/garbage.ts';
import type { IndexStore } from '../storage/index-store.ts';
import { BytesColumnBuilder } from './bytes-column.ts';
import type { SegmentInfo } from './directory.ts';
import { LONG_BLOCK_BYTES, SHORT_BLOCK_BYTES } from './kept-document.ts';
import { mergeTerms } from './merge-terms.ts';
import { NumberColumnBuilder } from './number-column.ts';
import type { PageStream } from './pages.ts';
import { RecordsBuilder } from './records.ts';
import { GONE, renumber } from './renumber.ts';
import { SegmentWriter } from './segment-writer.ts';
import { Segment } from './segment.ts';
import { liveCount, type SegmentState } from './snapshot.ts';

export interface MergeJob {
  /** The id of the segment to write. */
  readonly id: number;
  /** At least one of their documents must be live. */
  readonly sources: readonly SegmentState[];
  /** In shared memory. Setting its one element stops the merge, which then throws. */
  readonly isAborted: Int32Array;
}

interface Source {
  readonly segment: Segment;
  /** Each document's number in the merged segment, or `GONE`. */
  readonly newDocs: Int32Array;
}

/** A smaller merge may run in the update thread, and leaves little behind. */
const LARGE_MERGE_DOCS = 10_000;
const TOLERATED_GARBAGE_BYTES = 8 * 2 ** 20;
const SPILL_BYTES = 2 ** 20;
/** A smaller block is packed again with its neighbours, or tiny commits would leave tiny blocks for ever. */
const SMALLEST_COPIED_BLOCK_BYTES = 600;

/** It pauses after each field, and after each megabyte of documents. */
type Steps<T> = Generator<void, T>;

function* mergeSteps(store: IndexStore, job: MergeJob): Steps<SegmentInfo> {
  const newDocs = renumber(job.sources);
  const sources = job.sources.map(({ info }, i) => ({ segment: new Segment(store, info), newDocs: newDocs[i] }));
  const merge = new Merge(sources, new SegmentWriter(store, job.id, liveCount(job.sources)), job.isAborted);
  try {
    return yield* merge.run();
  } finally {
    merge.forgetPages();
  }
}

/** For a small merge. */
export function mergeAtOnce(store: IndexStore, job: MergeJob): SegmentInfo {
  const steps = mergeSteps(store, job);
  for (;;) {
    const { done, value } = steps.next();
    if (done) return value;
  }
}

/** Node frees what the native compressor has made only between turns, so a large merge must take many. */
export async function mergeInTurns(store: IndexStore, job: MergeJob): Promise<SegmentInfo> {
  const steps = mergeSteps(store, job);
  for (; ; await nextTurn()) {
    const { done, value } = steps.next();
    if (done) return value;
  }
}

class Merge {
  constructor(
    private readonly sources: readonly Source[],
    private readonly out: SegmentWriter,
    private readonly isAborted: Int32Array,
  ) {}

  *run(): Steps<SegmentInfo> {
    yield* this.#eachField('termFields', (name) => this.#mergeTerms(name));
    yield* this.#eachField('numberFields', (name) => this.#mergeNumbers(name));
    yield* this.#eachField('bytesFields', (name) => this.#mergeBytes(name));
    return this.out.finish(
      yield* this.#mergeRecords('shortRecords', SHORT_BLOCK_BYTES, this.out.shortStream),
      yield* this.#mergeRecords('longRecords', LONG_BLOCK_BYTES, this.out.longStream),
      new Set(this.sources.flatMap(({ segment }) => segment.keptFields)),
    );
  }

  /** A merge reads everything once, so caching it would only push out what is useful. */
  forgetPages(): void {
    for (const { segment } of this.sources) segment.cache.clear();
  }

  #checkAborted(): void {
    if (this.isAborted[0] !== 0) throw new Error('The merge was stopped.');
  }

  #checkpoint(): void {
    this.#checkAborted();
    if (this.out.maxDoc <= LARGE_MERGE_DOCS) return;
    this.forgetPages();
    limitGarbage(TOLERATED_GARBAGE_BYTES);
  }

  *#eachField(kind: 'termFields' | 'numberFields' | 'bytesFields', merge: (name: string) => void): Steps<void> {
    for (const name of new Set(this.sources.flatMap(({ segment }) => [...segment[kind].keys()]))) {
      merge(name);
      yield this.#checkpoint();
    }
  }

  #mergeTerms(name: string): void {
    const parts = this.sources.flatMap(({ segment, newDocs }) => {
      const terms = segment.terms(name);
      return terms ? [{ terms, newDocs }] : [];
    });
    mergeTerms(name, parts, this.out, () => this.#checkpoint());
  }

  #mergeNumbers(name: string): void {
    let builder: NumberColumnBuilder | undefined;
    for (const { segment, newDocs } of this.sources) {
      const column = segment.numberColumn(name);
      for (let doc = 0; column && doc < segment.maxDoc; doc++) {
        if (newDocs[doc] === GONE) continue;
        for (const key of column.keys(doc))
          (builder ??= new NumberColumnBuilder(this.out.maxDoc)).add(newDocs[doc], key as number | bigint);
      }
    }
    if (builder) this.out.writeNumbers(name, builder);
  }

  #mergeBytes(name: string): void {
    const vectors = this.sources.flatMap(({ segment }) => segment.vectorFields.get(name) ?? []);
    const builder = new BytesColumnBuilder(vectors.at(-1)?.options);
    for (const { segment, newDocs } of this.sources) {
      const column = segment.bytesColumn(name);
      for (let doc = 0; column && doc < segment.maxDoc; doc++) {
        if (newDocs[doc] !== GONE) for (const value of column.values(doc)) builder.add(newDocs[doc], value);
      }
    }
    this.out.writeBytes(name, builder, () => this.#checkAborted());
  }

  *#mergeRecords(kind: 'shortRecords' | 'longRecords', blockBytes: number, stream: PageStream): Steps<RecordsBuilder> {
    const builder = new RecordsBuilder(blockBytes);
    for (const { segment, newDocs } of this.sources) {
      const records = segment[kind];
      for (let block = 0; block + 1 < records.firstDocs.length; block++) {
        const [from, to] = [records.firstDocs[block], records.firstDocs[block + 1]];
        const compressed = records.compressedBlock(block);
        if (compressed.length >= SMALLEST_COPIED_BLOCK_BYTES && !newDocs.subarray(from, to).includes(GONE)) {
          builder.addBlock(compressed, to - from);
        } else for (let doc = from; doc < to; doc++) if (newDocs[doc] !== GONE) builder.add(records.get(doc));
        if (builder.heldBytes < SPILL_BYTES) continue;
        builder.spill(stream);
        yield this.#checkpoint();
      }
    }
    return builder;
  }
}
