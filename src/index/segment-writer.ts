import type { IndexStore } from '../storage/index-store.ts';
import { BytesColumn, type BytesColumnBuilder } from './bytes-column.ts';
import { ByteReader } from './bytes.ts';
import type { Directory, PostingsOptions, SegmentInfo } from './directory.ts';
import type { NumberColumnBuilder } from './number-column.ts';
import { DIRECTORY_PAGE, type PageStream, PageWriter } from './pages.ts';
import { PostingsWriter } from './postings-writer.ts';
import type { RecordsBuilder } from './records.ts';
import { type TermStreams, TermsWriter } from './terms-writer.ts';
import { SegmentVectors, SMALLEST_GRAPH } from './vectors/segment-vectors.ts';

/** What another thread needs to write some of a segment's fields. */
export interface SegmentShare {
  readonly id: number;
  readonly maxDoc: number;
  readonly pageCounter: Int32Array;
}

interface WrittenShare extends Pick<Directory, 'terms'> {
  readonly bytes: number;
}

/** Lays a new segment out in pages. Flushing and merging both write through it. */
export class SegmentWriter {
  readonly shortStream: PageStream;
  readonly longStream: PageStream;
  readonly #pages: PageWriter;
  readonly #streams: TermStreams;
  #sharedBytes = 0;
  readonly #fields: Pick<Directory, 'terms' | 'numbers' | 'bytes' | 'vectors'> = {
    terms: [],
    numbers: [],
    bytes: [],
    vectors: [],
  };

  constructor(
    private readonly store: IndexStore,
    private readonly id: number,
    readonly maxDoc: number,
    private readonly pageCounter: Int32Array = new Int32Array(new SharedArrayBuffer(4)),
  ) {
    const pages = (this.#pages = new PageWriter(store, id, pageCounter));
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

  writeNumbers(name: string, column: NumberColumnBuilder): void {
    this.#fields.numbers.push([name, this.#streams.wholeRecords.appendWhole(column.encode(this.maxDoc))]);
  }

  /** Many vectors also get a graph. That takes long, so `checkpoint` is called meanwhile and may throw. */
  writeBytes(name: string, column: BytesColumnBuilder, checkpoint?: () => void): void {
    const { wholeRecords } = this.#streams;
    const encoded = column.encode(this.maxDoc);
    this.#fields.bytes.push([name, wholeRecords.appendWhole(encoded)]);
    const options = column.vectorOptions;
    if (!options) return;
    const vectors =
      column.valueCount < SMALLEST_GRAPH
        ? undefined
        : new SegmentVectors(new BytesColumn(new ByteReader(encoded.written()), this.maxDoc), options);
    const graph = vectors && wholeRecords.appendWhole(vectors.encodeGraph(options, checkpoint));
    this.#fields.vectors.push([name, { options, graph }]);
  }

  get share(): SegmentShare {
    return { id: this.id, maxDoc: this.maxDoc, pageCounter: this.pageCounter };
  }

  /** Ends the other thread's part. Its fields wait in the directory's page until the real directory replaces them. */
  finishShare(): void {
    this.#pages.finish({ terms: this.#fields.terms, bytes: this.#pages.closeStreams() } satisfies WrittenShare);
  }

  /** Takes over what `finishShare` wrote. */
  takeShare(): void {
    const { terms, bytes } = JSON.parse(this.store.readPage(this.id, DIRECTORY_PAGE).toString()) as WrittenShare;
    this.#fields.terms.push(...terms);
    this.#sharedBytes = bytes;
  }

  finish(short: RecordsBuilder, long: RecordsBuilder, keptFields: ReadonlySet<string>): SegmentInfo {
    const { wholeRecords } = this.#streams;
    const directory: Directory = {
      ...this.#fields,
      keptFields: [...keptFields],
      shortRecords: wholeRecords.appendWhole(short.finish(this.shortStream)),
      longRecords: wholeRecords.appendWhole(long.finish(this.longStream)),
    };
    const { pageCount, bytes } = this.#pages.finish(directory);
    const uid = crypto.randomUUID();
    return { id: this.id, uid, maxDoc: this.maxDoc, pageCount, bytes: bytes + this.#sharedBytes };
  }
}
