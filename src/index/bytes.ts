// The byte-level encodings of a segment: variable-length integers, bit packing and compression.
import type * as Lz4 from 'lz4-napi';
import { lazyRequire } from '../base/package.ts';

const lz4 = lazyRequire<typeof Lz4>('lz4-napi');

/** Packed values are read four bytes at a time, so whatever holds them ends with this many spare bytes. */
export const READ_MARGIN = 4;

export const compress = (bytes: Buffer): Buffer => lz4().compressSync(bytes);
export const decompress = (bytes: Buffer): Buffer => lz4().uncompressSync(bytes);

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

export function bytesOf(array: ArrayBufferView): Buffer {
  return Buffer.from(array.buffer, array.byteOffset, array.byteLength);
}

export function packedSize(count: number, width: number): number {
  return Math.ceil((count * width) / 8);
}

/** The bytes that a UTF-16 unit takes as a varint. */
export function varintSize(unit: number): number {
  return unit < 2 ** 7 ? 1 : unit < 2 ** 14 ? 2 : 3;
}

export function widthMask(width: number): number {
  return width === 32 ? -1 : (1 << width) - 1;
}

export class ByteWriter {
  bytes: Buffer = Buffer.allocUnsafe(256);
  length = 0;

  reserve(count: number): void {
    if (this.length + count <= this.bytes.length) return;
    const larger = Buffer.allocUnsafe(Math.max(this.bytes.length * 2, this.length + count));
    this.bytes.copy(larger, 0, 0, this.length);
    this.bytes = larger;
  }

  /** Any safe integer from 0 up. */
  varint(value: number): void {
    this.reserve(8);
    const { bytes } = this;
    let rest = value;
    for (; rest >= 128; rest = Math.floor(rest / 128)) bytes[this.length++] = (rest % 128) | 128;
    bytes[this.length++] = rest;
  }

  raw(bytes: Uint8Array): void {
    this.reserve(bytes.length);
    this.bytes.set(bytes, this.length);
    this.length += bytes.length;
  }

  text(text: string): void {
    this.reserve(text.length * 3);
    this.length += this.bytes.write(text, this.length);
  }

  /** Writes one byte that gives a width in bits, then each value in that width. */
  packed(values: Int32Array, start: number, end: number): void {
    let all = 0;
    for (let i = start; i < end; i++) all |= values[i];
    // A wider value, shifted by up to 7 bits, would not fit one 32-bit read.
    const width = all >>> 24 === 0 ? 32 - Math.clz32(all) : 32;
    this.reserve(1 + packedSize(end - start, width));
    const { bytes } = this;
    let at = this.length;
    bytes[at++] = width;
    let pending = 0;
    let pendingBits = 0;
    for (let i = start; i < end; i++) {
      pending |= values[i] << pendingBits;
      for (pendingBits += width; pendingBits >= 8; pendingBits -= 8, pending >>>= 8) bytes[at++] = pending;
    }
    if (pendingBits > 0) bytes[at++] = pending;
    this.length = at;
  }

  /** What has been written. It is valid until the next write. */
  written(): Buffer {
    return this.bytes.subarray(0, this.length);
  }
}

export class ByteReader {
  constructor(
    public bytes: Buffer,
    public offset: number = 0,
  ) {}

  varint(): number {
    const { bytes } = this;
    let byte = bytes[this.offset++];
    if (byte < 128) return byte;
    let value = byte & 127;
    for (let scale = 128; byte >= 128; scale *= 128) {
      byte = bytes[this.offset++];
      value += (byte & 127) * scale;
    }
    return value;
  }

  packed(count: number): Int32Array {
    return this.packedInto(count, new Int32Array(count));
  }

  packedInto<T extends Int8Array | Int16Array | Int32Array>(count: number, values: T): T {
    const width = this.bytes[this.offset++];
    const [view, mask, at] = [viewOf(this.bytes), widthMask(width), this.offset];
    for (let i = 0, bit = 0; i < count; i++, bit += width) {
      values[i] = (view.getInt32(at + (bit >>> 3), true) >> (bit & 7)) & mask;
    }
    this.offset += packedSize(count, width);
    return values;
  }

  /** A copy, aligned for any typed array. */
  copy(length: number): ArrayBuffer {
    return new Uint8Array(this.bytes.subarray(this.offset, (this.offset += length))).buffer;
  }
}
