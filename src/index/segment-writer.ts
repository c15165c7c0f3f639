import type { IndexStore } from '../storage/index-store.ts';
import type { BytesColumnBuilder } from './bytes-column.ts';
import type { Directory, PostingsOptions, SegmentInfo } from './directory.ts';
import type { NumberColumnBuilder } from './number-column.ts';
import { type PageStream, PageWriter } from './pages.ts';
import { PostingsWriter } from './postings-writer.ts';
import type { RecordsBuilder } from './records.ts';
import { type TermStreams, TermsWriter } from './terms-writer.ts';

/** Lays a new segment out in pages. Flushing and merging both write through it. */
export class SegmentWriter {
  readonly shortStream: PageStream;
  readonly longStream: PageStream;
  readonly #pages: PageWriter;
  readonly #streams: TermStreams;
  readonly #fields: Pick<Directory, 'terms' | 'numbers' | 'bytes'> = { terms: [], numbers: [], bytes: [] };

  constructor(
    store: IndexStore,
    private readonly id: number,
    readonly maxDoc: number,
  ) {
    const pages = (this.#pages = new PageWriter(store, id));
    // A tiny segment is written and read fastest as a single page.
    const shared = maxDoc < 32 ? pages.stream() : undefined;
    const stream = (): PageStream => shared ?? pages.stream();
    this.shortStream = stream();
    this.longStream = stream();
    this.#streams = { postings: new PostingsWriter(stream(), stream()), dictionary: stream(), wholeRecords: stream() };
  }

  /** `addTerms` adds the field's terms in order, and returns how many documents have any. */
  writeTerms(
    name: string,
    options: PostingsOptions,
    norms: Uint8Array | undefined,
    addTerms: (writer: TermsWriter) => number,
  ): void {
    const writer = new TermsWriter(this.#streams, options, norms);
    const entry = writer.finish(addTerms(writer));
    if (entry) this.#fields.terms.push([name, entry]);
  }

  writeColumn(kind: 'numbers' | 'bytes', name: string, column: NumberColumnBuilder | BytesColumnBuilder): void {
    this.#fields[kind].push([name, this.#streams.wholeRecords.appendWhole(column.encode(this.maxDoc))]);
  }

  finish(short: RecordsBuilder, long: RecordsBuilder, keptFields: ReadonlySet<string>): SegmentInfo {
    const { wholeRecords } = this.#streams;
    const directory: Directory = {
      ...this.#fields,
      keptFields: [...keptFields],
      shortRecords: wholeRecords.appendWhole(short.finish(this.shortStream)),
      longRecords: wholeRecords.appendWhole(long.finish(this.longStream)),
    };
    return { id: this.id, maxDoc: this.maxDoc, ...this.#pages.finish(directory) };
  }
}
