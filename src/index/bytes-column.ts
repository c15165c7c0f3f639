import { type ByteReader, ByteWriter } from './bytes.ts';
import { accumulate } from './column.ts';
import type { VectorOptions } from './directory.ts';
import { IntList } from './int-list.ts';

/** Opaque values by document, such as vectors, shapes and payloads. */
export class BytesColumn {
  /** The number of each document's first value, and one more entry. */
  readonly docStarts: Int32Array;
  /** Where each value starts in `data`, and one more entry. */
  readonly valueStarts: Int32Array;
  /** All values end to end, aligned so that values of equal size can be viewed as floats. */
  readonly data: Uint8Array;

  constructor(reader: ByteReader, maxDoc: number) {
    this.docStarts = accumulate(reader.packed(maxDoc + 1));
    this.valueStarts = accumulate(reader.packed(this.docStarts[maxDoc] + 1));
    this.data = new Uint8Array(reader.copy(this.valueStarts[this.valueStarts.length - 1]));
  }

  get byteLength(): number {
    return this.docStarts.byteLength + this.valueStarts.byteLength + this.data.byteLength;
  }

  values(doc: number): Uint8Array[] {
    const values: Uint8Array[] = [];
    for (let i = this.docStarts[doc]; i < this.docStarts[doc + 1]; i++) {
      values.push(this.data.subarray(this.valueStarts[i], this.valueStarts[i + 1]));
    }
    return values;
  }
}

export class BytesColumnBuilder {
  readonly #docs = new IntList();
  readonly #lengths = new IntList();
  readonly #data = new ByteWriter();

  constructor(readonly vectorOptions?: VectorOptions) {
    this.#lengths.push(0);
  }

  get valueCount(): number {
    return this.#docs.length;
  }

  /** Documents must come in order. */
  add(doc: number, value: Uint8Array): void {
    this.#docs.push(doc);
    this.#lengths.push(value.length);
    this.#data.raw(value);
  }

  encode(maxDoc: number): ByteWriter {
    const counts = new Int32Array(maxDoc + 1);
    for (const doc of this.#docs.view()) counts[doc + 1]++;
    const out = new ByteWriter();
    out.packed(counts, 0, counts.length);
    out.packed(this.#lengths.values, 0, this.#lengths.length);
    out.raw(this.#data.written());
    return out;
  }
}
