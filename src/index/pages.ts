// A segment is a set of records in numbered pages. No record spans two pages: a large one has a page of its own.
import type { IndexStore, PageRow } from '../storage/index-store.ts';
import { ByteReader, ByteWriter, compress, decompress, READ_MARGIN, viewOf } from './bytes.ts';
import type { Cache } from './cache.ts';

const PAGE_BYTES = 16_384;
const WRITE_BATCH_BYTES = 2 ** 21;
const VIEW_BYTES = 200;
const MARGIN: Uint8Array = new Uint8Array(READ_MARGIN);

/** Page 0 holds the segment's directory. */
export const DIRECTORY_PAGE = 0;

/** A record's page number times `PAGE_BYTES`, plus its offset. */
export type Address = number;

export const offsetOf = (address: Address): number => address % PAGE_BYTES;

export type PageSource = Pick<IndexStore, 'readPage'>;

export interface Page {
  readonly bytes: Buffer;
  readonly view: DataView;
}

/** Records that are read together, packed into pages of their own. Addresses only grow. */
export class PageStream {
  readonly #open = new ByteWriter();
  #number = 0;

  constructor(private readonly writer: PageWriter) {}

  append(record: Uint8Array): Address {
    if (this.#open.length + record.length + READ_MARGIN > PAGE_BYTES) this.close();
    if (this.#number === 0) this.#number = this.writer.nextPageNumber();
    const address = this.#number * PAGE_BYTES + this.#open.length;
    this.#open.raw(record);
    return address;
  }

  /** Appends what `compress` gave. */
  appendCompressed(compressed: Uint8Array): Address {
    const record = new ByteWriter();
    record.varint(compressed.length);
    record.raw(compressed);
    return this.append(record.written());
  }

  /** Compresses and appends a record that is always read whole. */
  appendWhole(record: ByteWriter): Address {
    record.raw(MARGIN);
    return this.appendCompressed(compress(record.written()));
  }

  close(): void {
    if (this.#number === 0) return;
    this.writer.write({ number: this.#number, data: Buffer.concat([this.#open.written(), MARGIN]) });
    this.#open.length = this.#number = 0;
  }
}

export class PageWriter {
  readonly #streams: PageStream[] = [];
  #pending: PageRow[] = [];
  #pendingBytes = 0;
  #totalBytes = 0;

  constructor(
    private readonly store: IndexStore,
    private readonly segment: number,
    /** The number of the last page. Two threads that write one segment share it. */
    private readonly counter: Int32Array,
  ) {}

  stream(): PageStream {
    const stream = new PageStream(this);
    this.#streams.push(stream);
    return stream;
  }

  nextPageNumber(): number {
    return Atomics.add(this.counter, 0, 1) + 1;
  }

  write(page: PageRow): void {
    this.#pending.push(page);
    this.#totalBytes += page.data.length;
    if ((this.#pendingBytes += page.data.length) >= WRITE_BATCH_BYTES) this.#flush();
  }

  #flush(): void {
    this.store.writePages(this.segment, this.#pending);
    this.#pending = [];
    this.#pendingBytes = 0;
  }

  /** The bytes of the pages so far, open ones included. */
  closeStreams(): number {
    for (const stream of this.#streams) stream.close();
    return this.#totalBytes;
  }

  finish(directory: unknown): { pageCount: number; bytes: number } {
    this.closeStreams();
    this.write({ number: DIRECTORY_PAGE, data: Buffer.from(JSON.stringify(directory)) });
    this.#flush();
    return { pageCount: Atomics.load(this.counter, 0) + 1, bytes: this.#totalBytes };
  }
}

export class PageReader {
  constructor(
    private readonly store: PageSource,
    private readonly segment: number,
    private readonly cache: Cache,
  ) {}

  directory(): unknown {
    return JSON.parse(this.store.readPage(this.segment, DIRECTORY_PAGE).toString());
  }

  /** The page that holds a record, cached. */
  page(address: Address): Page {
    const number = Math.floor(address / PAGE_BYTES);
    const cached = this.cache.peek<Page>(number);
    if (cached) return cached;
    const bytes = this.store.readPage(this.segment, number);
    return this.cache.put(number, { bytes, view: viewOf(bytes) }, bytes.length);
  }

  /** A record that `keep` has cached. It starts where its view does. */
  kept(address: Address): DataView | undefined {
    return this.cache.peek<DataView>(this.cache.pageCount + address);
  }

  /** Caches a record apart from its page, which then need not stay for its sake. */
  keep(address: Address, length: number): DataView {
    const { bytes } = this.page(address);
    const record = bytes.subarray(offsetOf(address), offsetOf(address) + length + READ_MARGIN);
    const isWholePage = record.length === bytes.length;
    if (isWholePage) this.cache.delete(Math.floor(address / PAGE_BYTES));
    const view = viewOf(isWholePage ? record : new Uint8Array(record));
    return this.cache.put(this.cache.pageCount + address, view, view.byteLength + VIEW_BYTES);
  }

  /** A record written by `appendCompressed`, as it was given. */
  compressed(address: Address, cachesPage: boolean): Buffer {
    const page = cachesPage
      ? this.page(address).bytes
      : this.store.readPage(this.segment, Math.floor(address / PAGE_BYTES));
    return compressedAt(page, address);
  }

  /** A record written by `appendWhole`. Its page is not cached, since callers cache what they make of it. */
  whole(address: Address): ByteReader {
    return new ByteReader(decompress(this.compressed(address, false)));
  }
}

function compressedAt(page: Buffer, address: Address): Buffer {
  const reader = new ByteReader(page, offsetOf(address));
  const length = reader.varint();
  return page.subarray(reader.offset, reader.offset + length);
}
