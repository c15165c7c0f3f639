import type { IndexStore } from '../storage/index-store.ts';
import { BytesColumnBuilder } from './bytes-column.ts';
import type { SegmentInfo, VectorOptions } from './directory.ts';
import { FieldInverter, type InverterOptions } from './field-inverter.ts';
import {
  decodeDocument,
  type EncodedDocument,
  type KeptField,
  type KeptValue,
  LONG_BLOCK_BYTES,
  SHORT_BLOCK_BYTES,
} from './kept-document.ts';
import { NumberColumnBuilder } from './number-column.ts';
import { RecordsBuilder } from './records.ts';
import { SegmentWriter } from './segment-writer.ts';

const NUMBER_BYTES = 20;
/** Analyzed words are kept for the next segment, up to this size for all fields together. */
const MOST_REMEMBERED_BYTES = 2 ** 25;

/** Fields whose tokens are not made as the documents come, and perhaps not in this thread. */
export interface DeferredFields {
  readonly heldBytes: number;
  /** Adds them to the builder; or starts writing them to the segment, and returns what waits for that. */
  startFlush(builder: SegmentBuilder, segment: SegmentWriter): (() => void) | undefined;
  close(): void;
}

/** Documents in memory, on their way to becoming a segment. Values go to the document last started. */
export class SegmentBuilder {
  docCount = 0;
  readonly #inverters = new Map<string, FieldInverter>();
  readonly #numbers = new Map<string, NumberColumnBuilder>();
  readonly #bytes = new Map<string, BytesColumnBuilder>();
  #short = new RecordsBuilder(SHORT_BLOCK_BYTES);
  #long = new RecordsBuilder(LONG_BLOCK_BYTES);
  readonly #keptFields = new Set<string>();
  #columnBytes = 0;

  constructor(readonly deferred?: DeferredFields) {}

  get heldBytes(): number {
    let bytes = (this.deferred?.heldBytes ?? 0) + this.#columnBytes + this.#short.heldBytes + this.#long.heldBytes;
    for (const inverter of this.#inverters.values()) bytes += inverter.heldBytes;
    return bytes;
  }

  startDocument(kept: EncodedDocument, fields: readonly KeptField[]): void {
    for (const { name, use } of fields) if (use !== 0) this.#keptFields.add(name);
    this.#short.add(kept.short);
    this.#long.add(kept.long);
    this.docCount++;
  }

  /** Starts a value of a field with terms, and returns what takes its tokens. */
  startValue(name: string, options: InverterOptions, doc: number = this.docCount - 1): FieldInverter {
    let inverter = this.#inverters.get(name);
    if (!inverter) this.#inverters.set(name, (inverter = new FieldInverter(options)));
    inverter.startValue(doc);
    return inverter;
  }

  addNumber(name: string, value: number | bigint): void {
    let column = this.#numbers.get(name);
    if (!column) this.#numbers.set(name, (column = new NumberColumnBuilder()));
    column.add(this.docCount - 1, value);
    this.#columnBytes += NUMBER_BYTES;
  }

  addBytes(name: string, value: Uint8Array, vectorOptions?: VectorOptions): void {
    let column = this.#bytes.get(name);
    if (!column) this.#bytes.set(name, (column = new BytesColumnBuilder(vectorOptions)));
    column.add(this.docCount - 1, value);
    this.#columnBytes += value.length + NUMBER_BYTES;
  }

  /** As `Segment.document`. */
  document(doc: number, use: number): Map<string, KeptValue[]> {
    return decodeDocument(this.#short.get(doc), () => this.#long.get(doc), use);
  }

  flushTerms(segment: SegmentWriter): void {
    let room = MOST_REMEMBERED_BYTES;
    for (const [name, inverter] of this.#inverters) {
      inverter.flush(name, segment);
      if (inverter.remembersWords && inverter.vocabularyBytes <= room) room -= inverter.vocabularyBytes;
      else this.#inverters.delete(name);
    }
  }

  /**
   * Writes the documents out, and is then empty. The function that it returns waits for the deferred fields and ends the
   * segment. If either throws, the builder is of no further use.
   */
  startFlush(store: IndexStore, id: number): () => SegmentInfo {
    const segment = new SegmentWriter(store, id, this.docCount);
    const finishDeferred = this.deferred?.startFlush(this, segment);
    this.flushTerms(segment);
    for (const [name, column] of this.#numbers) segment.writeNumbers(name, column);
    for (const [name, column] of this.#bytes) segment.writeBytes(name, column);
    const [short, long, keptFields] = [this.#short, this.#long, new Set(this.#keptFields)];
    short.spill(segment.shortStream);
    long.spill(segment.longStream);
    this.#keptFields.clear();
    this.#numbers.clear();
    this.#bytes.clear();
    this.#short = new RecordsBuilder(SHORT_BLOCK_BYTES);
    this.#long = new RecordsBuilder(LONG_BLOCK_BYTES);
    this.docCount = this.#columnBytes = 0;
    return () => {
      finishDeferred?.();
      return segment.finish(short, long, keptFields);
    };
  }
}
