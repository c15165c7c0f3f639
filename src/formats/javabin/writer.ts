import { DocumentList, Float, Long, NamedList, type Value } from '../../base/values.ts';
import type { ResponseWriter } from '../model.ts';
import { isDocument, isNumeric, type Numeric, numberType, type Pairs, pairsOf, unwrap } from '../shapes.ts';
import { FORMAT_VERSION, MORE_BITS, SIZE_MASK, TAG } from './tags.ts';

class Encoder {
  #buffer: Buffer = Buffer.allocUnsafe(2048);
  #length = 0;
  /** Names are spelled out once and then referred to by number. */
  readonly #names = new Map<string, number>();

  encode(value: Value): Uint8Array {
    this.#byte(FORMAT_VERSION);
    this.#value(value);
    return this.#buffer.subarray(0, this.#length);
  }

  /** Encodes values that continue the message. What it gave before is overwritten. */
  encodeMore(values: readonly Value[]): Uint8Array {
    this.#length = 0;
    for (const value of values) this.#value(value);
    return this.#buffer.subarray(0, this.#length);
  }

  /** Makes room for `size` more bytes and returns where they start. It may replace the buffer. */
  #claim(size: number): number {
    if (this.#length + size > this.#buffer.length)
      this.#buffer = Buffer.concat([this.#buffer], 2 * (this.#length + size));
    return (this.#length += size) - size;
  }

  #byte(byte: number): void {
    const at = this.#claim(1);
    this.#buffer[at] = byte;
  }

  #variable(value: number): void {
    for (; value > 0x7f; value = Math.floor(value / 0x80)) this.#byte((value % 0x80) | 0x80);
    this.#byte(value);
  }

  #sized(tag: number, size: number): void {
    this.#byte(tag | Math.min(size, SIZE_MASK));
    if (size >= SIZE_MASK) this.#variable(size - SIZE_MASK);
  }

  #string(text: string): void {
    const size = Buffer.byteLength(text);
    this.#sized(TAG.string, size);
    const at = this.#claim(size);
    this.#buffer.write(text, at);
  }

  #long(tag: number, value: number | bigint): void {
    this.#byte(tag);
    const at = this.#claim(8);
    this.#buffer.writeBigInt64BE(BigInt.asIntN(64, BigInt(value)), at);
  }

  #number(numeric: Numeric): void {
    const type = numberType(numeric);
    const value = unwrap(numeric);
    if (typeof value === 'number' && value >= 0 && (type === 'int' || type === 'long')) {
      this.#byte((type === 'int' ? TAG.smallInt : TAG.smallLong) | (value < 16 ? value : MORE_BITS | (value % 16)));
      if (value >= 16) this.#variable(Math.floor(value / 16));
    } else if (typeof value === 'bigint' || type === 'long') {
      this.#long(TAG.long, value);
    } else {
      this.#byte(TAG[type]);
      const at = this.#claim(type === 'double' ? 8 : 4);
      if (type === 'int') this.#buffer.writeInt32BE(value, at);
      else if (type === 'float') this.#buffer.writeFloatBE(value, at);
      else this.#buffer.writeDoubleBE(value, at);
    }
  }

  #name(name: string | null): void {
    if (name === null) return this.#byte(TAG.null);
    const known = this.#names.get(name);
    this.#sized(TAG.sharedString, known ?? 0);
    if (known !== undefined) return;
    this.#string(name);
    this.#names.set(name, this.#names.size + 1);
  }

  #pairs(tag: number, pairs: Pairs, children: readonly Value[] = []): void {
    this.#sized(tag, pairs.length + children.length);
    for (const [name, value] of pairs) {
      this.#name(name);
      this.#value(value);
    }
    for (const child of children) this.#value(child);
  }

  #value(value: Value): void {
    if (typeof value === 'string') this.#string(value);
    else if (value === null) this.#byte(TAG.null);
    else if (typeof value === 'boolean') this.#byte(value ? TAG.true : TAG.false);
    else if (isNumeric(value)) this.#number(value);
    else if (value instanceof Date) this.#long(TAG.date, value.getTime());
    else if (Array.isArray(value)) {
      this.#sized(TAG.array, value.length);
      for (const element of value) this.#value(element);
    } else if (value instanceof Uint8Array) {
      this.#byte(TAG.bytes);
      this.#variable(value.length);
      const at = this.#claim(value.length);
      this.#buffer.set(value, at);
    } else if (isDocument(value)) {
      this.#byte(TAG.document);
      this.#pairs(TAG.orderedMap, [...value.fields], value.children);
    } else if (value instanceof DocumentList) {
      const { numFound, start, maxScore, numFoundExact, docs } = value;
      this.#byte(TAG.documentList);
      this.#value([
        new Long(numFound),
        new Long(start),
        maxScore === undefined ? null : new Float(maxScore),
        numFoundExact,
      ]);
      this.#value(docs);
    } else this.#pairs(value instanceof NamedList && !value.isObject ? TAG.namedList : TAG.orderedMap, pairsOf(value));
  }
}

export const javabinWriter: ResponseWriter = {
  contentType: () => 'application/octet-stream',
  write: (sections) => new Encoder().encode(sections),
};

/** `outline` must end in an empty list. That list's one byte gives way to an iterator over the batches. */
export async function* streamJavabin(
  outline: Value,
  batches: AsyncIterable<readonly Value[]>,
): AsyncGenerator<Uint8Array> {
  const encoder = new Encoder();
  yield Buffer.concat([encoder.encode(outline).subarray(0, -1), Buffer.of(TAG.iterator)]);
  for await (const batch of batches) yield Buffer.from(encoder.encodeMore(batch));
  yield Buffer.of(TAG.end);
}
