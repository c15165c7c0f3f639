// Writes the live documents of several segments as one, in the same order.
import { limitGarbage } from '../base/garbage.ts';
import { compareTerms } from '../base/term-order.ts';
import type { IndexStore } from '../storage/index-store.ts';
import { hasBit } from './bitset.ts';
import { BytesColumnBuilder } from './bytes-column.ts';
import type { SegmentInfo } from './directory.ts';
import { IntList } from './int-list.ts';
import { LONG_BLOCK_BYTES, SHORT_BLOCK_BYTES } from './kept-document.ts';
import { NumberColumnBuilder } from './number-column.ts';
import type { PageStream } from './pages.ts';
import type { Postings } from './postings.ts';
import { type Records, RecordsBuilder } from './records.ts';
import { SegmentWriter } from './segment-writer.ts';
import { Segment } from './segment.ts';
import type { SegmentState } from './snapshot.ts';
import type { TermsWriter } from './terms-writer.ts';
import type { TermCursor } from './term-cursor.ts';
import type { Terms } from './terms.ts';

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

interface TermSource {
  readonly newDocs: Int32Array;
  readonly cursor: TermCursor;
  readonly postings: Postings;
  term: string | undefined;
}

export const GONE = -1;
/** A smaller merge may run in the update thread, and leaves little behind. */
const LARGE_MERGE_DOCS = 10_000;
const POSTINGS_BETWEEN_GARBAGE_CHECKS = 100_000;
const SPILL_BYTES = 2 ** 20;
/** A smaller block is packed again with its neighbours, or tiny commits would leave tiny blocks for ever. */
const SMALLEST_COPIED_BLOCK_BYTES = 600;

/** For each source, where its documents go. */
export function renumber(sources: readonly SegmentState[]): Int32Array[] {
  let next = 0;
  return sources.map(({ info, deleted }) => {
    const newDocs = new Int32Array(info.maxDoc);
    for (let doc = 0; doc < info.maxDoc; doc++) newDocs[doc] = deleted && hasBit(deleted, doc) ? GONE : next++;
    return newDocs;
  });
}

export function liveCount(segments: readonly SegmentState[]): number {
  return segments.reduce((sum, { info, deletedCount }) => sum + info.maxDoc - deletedCount, 0);
}

export function mergeSegments(store: IndexStore, job: MergeJob): SegmentInfo {
  const newDocs = renumber(job.sources);
  const sources = job.sources.map(({ info }, i) => ({ segment: new Segment(store, info), newDocs: newDocs[i] }));
  const merge = new Merge(sources, new SegmentWriter(store, job.id, liveCount(job.sources)), job.isAborted);
  try {
    return merge.run();
  } finally {
    merge.forgetPages();
  }
}

class Merge {
  readonly #docs = new IntList();
  readonly #frequencies = new IntList();
  readonly #positions = new IntList();

  constructor(
    private readonly sources: readonly Source[],
    private readonly out: SegmentWriter,
    private readonly isAborted: Int32Array,
  ) {}

  run(): SegmentInfo {
    for (const name of this.#names((segment) => segment.termFields)) this.#mergeTerms(name);
    for (const name of this.#names((segment) => segment.numberFields)) this.#mergeNumbers(name);
    for (const name of this.#names((segment) => segment.bytesFields)) this.#mergeBytes(name);
    return this.out.finish(
      this.#mergeRecords((segment) => segment.shortRecords, SHORT_BLOCK_BYTES, this.out.shortStream),
      this.#mergeRecords((segment) => segment.longRecords, LONG_BLOCK_BYTES, this.out.longStream),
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

  *#names(fields: (segment: Segment) => ReadonlyMap<string, unknown>): Generator<string> {
    for (const name of new Set(this.sources.flatMap(({ segment }) => [...fields(segment).keys()]))) {
      this.#checkAborted();
      yield name;
      if (this.out.maxDoc <= LARGE_MERGE_DOCS) continue;
      this.forgetPages();
      limitGarbage();
    }
  }

  #mergeTerms(name: string): void {
    const parts = this.sources.flatMap(({ segment, newDocs }) => {
      const terms = segment.terms(name);
      return terms ? [{ terms, newDocs }] : [];
    });
    const options = {
      hasFrequencies: parts.every(({ terms }) => terms.entry.hasFrequencies),
      hasPositions: parts.every(({ terms }) => terms.entry.hasPositions),
      hasNorms: parts.every(({ terms }) => terms.entry.hasNorms),
    };
    const norms = options.hasNorms ? new Uint8Array(this.out.maxDoc) : undefined;
    for (const { terms, newDocs } of parts) {
      terms.norms()?.forEach((norm, doc) => {
        if (norms && newDocs[doc] !== GONE) norms[newDocs[doc]] = norm;
      });
    }
    this.out.writeTerms(name, options, norms, (writer) => this.#mergePostings(parts, options.hasPositions, writer));
  }

  #mergePostings(parts: { terms: Terms; newDocs: Int32Array }[], hasPositions: boolean, writer: TermsWriter): number {
    const hasField = new Uint8Array(this.out.maxDoc);
    const sources = parts.map(({ terms, newDocs }): TermSource => {
      const cursor = terms.cursor();
      return { newDocs, cursor, postings: terms.postings(), term: cursor.next() ? cursor.term() : undefined };
    });
    let uncheckedPostings = 0;
    for (let least = leastTerm(sources); least !== undefined; least = leastTerm(sources)) {
      this.#checkAborted();
      this.#docs.length = this.#frequencies.length = this.#positions.length = 0;
      for (const source of sources) {
        if (source.term !== least) continue;
        this.#gather(source, hasPositions, hasField);
        source.term = source.cursor.next() ? source.cursor.term() : undefined;
      }
      if (this.#docs.length === 0) continue;
      writer.add(least, {
        docs: this.#docs.values,
        frequencies: this.#frequencies.values,
        positions: this.#positions.values,
        count: this.#docs.length,
        positionsStart: 0,
      });
      if ((uncheckedPostings += this.#docs.length) < POSTINGS_BETWEEN_GARBAGE_CHECKS) continue;
      uncheckedPostings = 0;
      limitGarbage();
    }
    return hasField.reduce((sum, has) => sum + has, 0);
  }

  #gather({ cursor, postings, newDocs }: TermSource, hasPositions: boolean, hasField: Uint8Array): void {
    for (postings.reset(cursor); postings.nextBlock();) {
      for (let i = 0; i < postings.count; i++) {
        const doc = newDocs[postings.docs[i]];
        if (doc === GONE) continue;
        hasField[doc] = 1;
        this.#docs.push(doc);
        postings.index = i;
        this.#frequencies.push(postings.frequency());
        if (hasPositions) postings.appendPositions(this.#positions);
      }
    }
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

  #mergeRecords(recordsOf: (segment: Segment) => Records, blockBytes: number, stream: PageStream): RecordsBuilder {
    const builder = new RecordsBuilder(blockBytes);
    for (const { segment, newDocs } of this.sources) {
      const records = recordsOf(segment);
      for (let block = 0; block + 1 < records.firstDocs.length; block++) {
        const [from, to] = [records.firstDocs[block], records.firstDocs[block + 1]];
        const compressed = records.compressedBlock(block);
        if (compressed.length >= SMALLEST_COPIED_BLOCK_BYTES && !newDocs.subarray(from, to).includes(GONE)) {
          builder.addBlock(compressed, to - from);
        } else for (let doc = from; doc < to; doc++) if (newDocs[doc] !== GONE) builder.add(records.get(doc));
        if (builder.heldBytes < SPILL_BYTES) continue;
        builder.spill(stream);
        this.forgetPages();
        limitGarbage();
        this.#checkAborted();
      }
    }
    return builder;
  }
}

function leastTerm(sources: readonly TermSource[]): string | undefined {
  let least: string | undefined;
  for (const { term } of sources) {
    if (term !== undefined && (least === undefined || compareTerms(term, least) < 0)) least = term;
  }
  return least;
}
