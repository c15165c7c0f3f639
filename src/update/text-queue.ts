// Inverting text is nearly half of indexing, and needs nothing but the text. So a bulk load sends it to a second thread,
// which writes those fields of the same segment. A small update stays here, where it waits for nobody.
import type { Analyzer, WordPath } from '../analysis/analyzer.ts';
import { checkTermLength, LONGEST_TERM_BYTES } from '../index/field-inverter.ts';
import type { DeferredFields, SegmentBuilder } from '../index/segment-builder.ts';
import type { SegmentWriter } from '../index/segment-writer.ts';
import type { Schema, TermOptions } from '../schema/model.ts';

export interface TextField {
  readonly name: string;
  readonly options: TermOptions;
}

/** Values in the order of their documents. The three lists run side by side. */
export interface TextBatch {
  readonly fields: TextField[];
  readonly docs: number[];
  readonly texts: string[];
}

/** One builder's share of the second thread. Its methods block, since updates are applied synchronously. */
export interface TextInverter {
  /** Of the batches that it has got to so far. */
  readonly heldBytes: number;
  add(batch: TextBatch): void;
  /** Starts writing the fields. The function waits for that, and adds them to the segment's directory. */
  write(segment: SegmentWriter): () => void;
  close(): void;
}

const FIRST_BATCH_CHARS = 2 ** 20;
const BATCH_CHARS = 2 ** 17;
/** The most that a character of ordinary text costs. Text with many new words costs what the other thread says. */
const BYTES_PER_CHAR = 1.5;
const IDLE_INVERTER_MS = 30_000;

/** Longer texts get an array of their own, so that one huge value does not keep its memory. */
const sharedSpans: Int32Array = new Int32Array(2 ** 16);

function scanWords(wordPath: WordPath, original: string): { text: string; spans: Int32Array; count: number } {
  const text = wordPath.prepare(original);
  const room = 2 * text.length + 2;
  const spans = room <= sharedSpans.length ? sharedSpans : new Int32Array(room);
  return { text, spans, count: wordPath.scan(text, spans) };
}

export function invertText(
  builder: SegmentBuilder,
  { name, options }: TextField,
  wordPath: WordPath,
  value: string,
  doc?: number,
): void {
  const { text, spans, count } = scanWords(wordPath, value);
  builder.startValue(name, options, doc).addWords(text, spans, count, wordPath);
}

export function invertBatch(builder: SegmentBuilder, { fields, docs, texts }: TextBatch, schema: Schema): void {
  for (let i = 0; i < texts.length; i++) {
    const { wordPath } = schema.field(fields[i].name).type.indexAnalyzer;
    if (wordPath) invertText(builder, fields[i], wordPath, texts[i], docs[i]);
  }
}

/** What would refuse a document must show now, before the document is acknowledged. */
function checkLongWords(wordPath: WordPath, value: string): void {
  const { text, spans, count } = scanWords(wordPath, value);
  for (let i = 0; i < 2 * count; i += 2) {
    if (spans[i + 1] - spans[i] > 255) wordPath.termsOf(text.slice(spans[i], spans[i + 1])).forEach(checkTermLength);
  }
}

export class TextQueue implements DeferredFields {
  /** Null for a name that cannot be queued. */
  readonly #fields = new Map<string, TextField | null>();
  #batch: TextBatch = { fields: [], docs: [], texts: [] };
  #batchChars = 0;
  #sentChars = 0;
  #inverter?: TextInverter;
  #idleTimer?: NodeJS.Timeout;

  constructor(
    private readonly schema: Schema,
    private readonly openInverter: () => TextInverter,
  ) {}

  get heldBytes(): number {
    return Math.max((this.#sentChars + this.#batchChars) * BYTES_PER_CHAR, this.#inverter?.heldBytes ?? 0);
  }

  /** False when the caller must index the value itself. */
  offer(doc: number, name: string, options: TermOptions, analyzer: Analyzer, text: string): boolean {
    const { wordPath } = analyzer;
    if (!wordPath) return false;
    let field = this.#fields.get(name);
    if (field === undefined) {
      // A chain loads its word lists on first use, and a fault in them is the user's to see.
      wordPath.termsOf('a');
      this.#fields.set(
        name,
        (field = this.schema.find(name)?.type.indexAnalyzer === analyzer ? { name, options } : null),
      );
    }
    if (!field) return false;
    if (text.length * 3 > LONGEST_TERM_BYTES) checkLongWords(wordPath, text);
    this.#batch.fields.push(field);
    this.#batch.docs.push(doc);
    this.#batch.texts.push(text);
    if ((this.#batchChars += text.length + 1) > (this.#sentChars > 0 ? BATCH_CHARS : FIRST_BATCH_CHARS)) this.#send();
    return true;
  }

  startFlush(builder: SegmentBuilder, segment: SegmentWriter): (() => void) | undefined {
    if (this.#sentChars === 0) return void invertBatch(builder, this.#takeBatch(), this.schema);
    this.#send();
    this.#sentChars = 0;
    const finish = this.#inverter?.write(segment);
    return () => {
      finish?.();
      // Small updates may go on for ever after a bulk load, and have no use for the thread.
      if (this.#sentChars === 0) this.#idleTimer = setTimeout(() => this.close(), IDLE_INVERTER_MS).unref();
    };
  }

  close(): void {
    clearTimeout(this.#idleTimer);
    this.#inverter?.close();
    this.#inverter = undefined;
  }

  #send(): void {
    clearTimeout(this.#idleTimer);
    this.#sentChars += this.#batchChars;
    (this.#inverter ??= this.openInverter()).add(this.#takeBatch());
  }

  #takeBatch(): TextBatch {
    const batch = this.#batch;
    this.#batch = { fields: [], docs: [], texts: [] };
    this.#batchChars = 0;
    return batch;
  }
}
