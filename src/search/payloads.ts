// Postings hold no payloads. Each value of a field that has some keeps them in a column of bytes.
import type { Token } from '../analysis/token.ts';
import { ByteReader, ByteWriter } from '../index/bytes.ts';
import type { SchemaField } from '../schema/model.ts';
import type { Leaf } from './leaf.ts';

export interface Payload {
  readonly position: number;
  readonly bytes: Buffer;
}

export const payloadColumnName = (field: string): string => `${field}\0payloads`;

/** `lastPosition` is where the last of the tokens stands in its field. */
export function encodePayloads(tokens: readonly Token[], lastPosition: number): Uint8Array {
  const out = new ByteWriter();
  let position = tokens.reduce((start, token) => start - token.positionIncrement, lastPosition);
  for (const { text, positionIncrement, payload } of tokens) {
    position += positionIncrement;
    if (!payload?.length) continue;
    out.varint(Math.max(position, 0));
    for (const part of [Buffer.from(text), payload]) {
      out.varint(part.length);
      out.raw(part);
    }
  }
  return out.written();
}

/** Gives a term's payloads in each document of the segment, in order of position. */
export function payloadReader({ segment }: Leaf, field: SchemaField, term: string): (doc: number) => Payload[] {
  const column = segment.bytesColumn(payloadColumnName(field.name));
  if (!column) return () => [];
  const { docStarts, valueStarts, data } = column;
  const bytes = Buffer.from(data.buffer, data.byteOffset, data.byteLength);
  const reader = new ByteReader(bytes);
  const wanted = Buffer.from(term);
  return (doc) => {
    const found: Payload[] = [];
    const end = valueStarts[docStarts[doc + 1]];
    for (reader.offset = valueStarts[docStarts[doc]]; reader.offset < end;) {
      const position = reader.varint();
      const termLength = reader.varint();
      const isWanted =
        termLength === wanted.length && wanted.compare(bytes, reader.offset, reader.offset + termLength) === 0;
      reader.offset += termLength;
      const length = reader.varint();
      if (isWanted) found.push({ position, bytes: bytes.subarray(reader.offset, reader.offset + length) });
      reader.offset += length;
    }
    return found;
  };
}
