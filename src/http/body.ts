import type { IncomingMessage } from 'node:http';
import { SolrError } from '../base/errors.ts';

const PART_BYTES = 2 ** 21;
/** The most that is held in memory of a body that cannot be streamed. */
export const LARGEST_WHOLE_BODY_BYTES: number = 64 * 2 ** 20;

export interface OpenBody {
  readonly bytes: Buffer;
  /** Absent when `bytes` is all of it. */
  readonly rest?: AsyncIterable<Buffer>;
}

/** The body in parts of a few megabytes. Only the last may be smaller. */
async function* partsOf(request: IncomingMessage): AsyncGenerator<Buffer> {
  let chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of request.iterator({ destroyOnReturn: false }) as AsyncIterable<Buffer>) {
    chunks.push(chunk);
    if ((size += chunk.length) < PART_BYTES) continue;
    yield Buffer.concat(chunks, size);
    chunks = [];
    size = 0;
  }
  if (size > 0) yield Buffer.concat(chunks, size);
}

/** Reads the start of a body, which for most is all of it. */
export async function openBody(request: IncomingMessage): Promise<OpenBody> {
  const parts = partsOf(request);
  const first = await parts.next();
  const bytes = first.done ? Buffer.alloc(0) : first.value;
  return bytes.length < PART_BYTES ? { bytes } : { bytes, rest: parts };
}

export async function wholeBody(
  { bytes, rest }: OpenBody,
  limitBytes: number = LARGEST_WHOLE_BODY_BYTES,
): Promise<Buffer> {
  const parts = [bytes];
  let size = bytes.length;
  for await (const part of rest ?? []) {
    if ((size += part.length) > limitBytes) break;
    parts.push(part);
  }
  if (size > limitBytes) throw new SolrError(413, `The request's body is over the limit of ${limitBytes} bytes.`);
  return parts.length === 1 ? bytes : Buffer.concat(parts);
}

export async function readBody(request: IncomingMessage, limitBytes?: number): Promise<Buffer> {
  return wholeBody(await openBody(request), limitBytes);
}
