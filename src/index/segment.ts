import type { VectorFormat } from '../base/simd/vector-space.ts';
import { BytesColumn } from './bytes-column.ts';
import { Cache } from './cache.ts';
import type { Column } from './column.ts';
import type { Directory, SegmentInfo, VectorsEntry } from './directory.ts';
import { decodeDocument, type KeptValue } from './kept-document.ts';
import { readNumberColumn } from './number-column.ts';
import { type Address, PageReader, type PageSource } from './pages.ts';
import { Records } from './records.ts';
import { uninvert } from './term-column.ts';
import { Terms } from './terms.ts';
import { SegmentVectors } from './vectors/segment-vectors.ts';

/** An immutable part of an index. Its documents are numbered from 0, and it knows nothing of deletions. */
export class Segment {
  /** For anything derived from this segment alone. Numeric keys are taken. */
  readonly cache: Cache;
  readonly maxDoc: number;
  readonly termFields: ReadonlyMap<string, Terms>;
  readonly numberFields: ReadonlyMap<string, Address>;
  readonly bytesFields: ReadonlyMap<string, Address>;
  readonly vectorFields: ReadonlyMap<string, VectorsEntry>;

  readonly #pages: PageReader;
  readonly #directory: Directory;
  /** Kept outside the cache's budget: every search needs all of them, so none could be evicted with gain. */
  readonly #vectors = new Map<string, SegmentVectors>();
  #shortRecords?: Records;
  #longRecords?: Records;

  constructor(
    store: PageSource,
    readonly info: SegmentInfo,
  ) {
    this.maxDoc = info.maxDoc;
    this.cache = new Cache(info.pageCount);
    this.#pages = new PageReader(store, info.id, this.cache);
    const directory = (this.#directory = this.#pages.directory() as Directory);
    this.termFields = new Map(
      directory.terms.map(([name, entry]) => [name, new Terms(this.#pages, this.cache, entry)]),
    );
    this.numberFields = new Map(directory.numbers);
    this.bytesFields = new Map(directory.bytes);
    this.vectorFields = new Map(directory.vectors);
  }

  terms(name: string): Terms | undefined {
    return this.termFields.get(name);
  }

  termColumn(name: string): Column | undefined {
    const terms = this.terms(name);
    return terms && this.cache.load(`terms ${name}`, () => uninvert(terms, this.maxDoc));
  }

  numberColumn(name: string): Column | undefined {
    const address = this.numberFields.get(name);
    if (address === undefined) return undefined;
    return this.cache.load(`numbers ${name}`, () => readNumberColumn(this.#pages.whole(address), this.maxDoc));
  }

  bytesColumn(name: string): BytesColumn | undefined {
    const address = this.bytesFields.get(name);
    if (address === undefined) return undefined;
    return this.cache.load(`bytes ${name}`, () => new BytesColumn(this.#pages.whole(address), this.maxDoc));
  }

  get keptFields(): readonly string[] {
    return this.#directory.keptFields;
  }

  /** A graph that was made for another format is not used. */
  vectors(name: string, format: VectorFormat): SegmentVectors | undefined {
    const [address, entry] = [this.bytesFields.get(name), this.vectorFields.get(name)];
    if (address === undefined || !entry) return undefined;
    const keyOf = ({ dimension, elementBytes, metric }: VectorFormat): string =>
      `${dimension} ${elementBytes} ${metric} ${name}`;
    const key = keyOf(format);
    let vectors = this.#vectors.get(key);
    if (!vectors) {
      const graph =
        entry.graph !== undefined && keyOf(entry.options) === key ? this.#pages.whole(entry.graph) : undefined;
      vectors = new SegmentVectors(new BytesColumn(this.#pages.whole(address), this.maxDoc), format, graph);
      this.#vectors.set(key, vectors);
    }
    return vectors;
  }

  get shortRecords(): Records {
    return (this.#shortRecords ??= new Records(this.#pages, this.#directory.shortRecords, true));
  }

  get longRecords(): Records {
    return (this.#longRecords ??= new Records(this.#pages, this.#directory.longRecords, false));
  }

  /** A document's `STORED` or `SOURCE` values. Naming the wanted fields saves reading long ones. */
  document(doc: number, use: number, wants?: (name: string) => boolean): Map<string, KeptValue[]> {
    const short = this.#record(this.shortRecords, doc, ~(2 * doc));
    return decodeDocument(short, () => this.#record(this.longRecords, doc, ~(2 * doc + 1)), use, wants);
  }

  /** Popular documents are shown again and again, and this spares them the decompression. */
  #record(records: Records, doc: number, key: number): string {
    const cached = this.cache.peek<string>(key);
    if (cached !== undefined) return cached;
    const isScanning = records.isOpen(doc);
    const record = records.get(doc);
    return isScanning ? record : this.cache.put(key, record, record.length);
  }
}
