// Byte strings in a stream: each follows its length and its CRC-32, both four bytes, big-endian.
import { crc32 } from 'node:zlib';
import { serverError } from '../../base/errors.ts';

const HEADER_BYTES = 8;

export function framed(bytes: Uint8Array): Buffer {
  const header = Buffer.alloc(HEADER_BYTES);
  header.writeUInt32BE(bytes.length, 0);
  header.writeUInt32BE(crc32(bytes), 4);
  return Buffer.concat([header, bytes]);
}

export class FrameReader {
  readonly #chunks: AsyncIterator<Uint8Array>;
  #buffered: Buffer = Buffer.alloc(0);

  constructor(chunks: AsyncIterable<Uint8Array>) {
    this.#chunks = chunks[Symbol.asyncIterator]();
  }

  async next(): Promise<Buffer> {
    const header = await this.#take(HEADER_BYTES);
    const bytes = await this.#take(header.readUInt32BE(0));
    if (crc32(bytes) !== header.readUInt32BE(4)) throw serverError('The index was damaged on its way here.');
    return bytes;
  }

  async #take(length: number): Promise<Buffer> {
    const parts: Uint8Array[] = [this.#buffered];
    for (let size = this.#buffered.length; size < length;) {
      const chunk = await this.#chunks.next();
      if (chunk.done) throw serverError('The transfer of the index ended early.');
      parts.push(chunk.value);
      size += chunk.value.length;
    }
    const all = parts.length === 1 ? this.#buffered : Buffer.concat(parts);
    this.#buffered = all.subarray(length);
    return all.subarray(0, length);
  }
}
