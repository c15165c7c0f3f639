import type { IncomingMessage } from 'node:http';
import type { Readable } from 'node:stream';
import { createUnzip } from 'node:zlib';
import { badRequest, messageOf, SolrError } from '../base/errors.ts';

const PART_BYTES = 2 ** 21;
/** The most that is held in memory of a body that cannot be streamed. */
export const LARGEST_WHOLE_BODY_BYTES: number = 64 * 2 ** 20;

export interface OpenBody {
  readonly bytes: Buffer;
  /** Absent when `bytes` is all of it. */
  readonly rest?: AsyncIterable<Buffer>;
}

/** HTTP/2 need not announce a body, so there any request but GET and HEAD may have one. */
export function hasBody({ headers, httpVersionMajor, method }: IncomingMessage): boolean {
  if (headers['content-length'] !== undefined || headers['transfer-encoding'] !== undefined) return true;
  return httpVersionMajor === 2 && method !== 'GET' && method !== 'HEAD';
}

/** A refused upload must be read to its end before the client will listen. */
export function discardBody(request: IncomingMessage): void {
  request.unpipe().removeAllListeners('readable').resume();
}

function decompressed(request: IncomingMessage): Readable {
  const encoding = request.headers['content-encoding']?.toLowerCase() ?? 'identity';
  if (encoding === 'identity') return request;
  if (!['gzip', 'x-gzip', 'deflate'].includes(encoding)) {
    throw new SolrError(415, `Unsupported Content-Encoding "${encoding}". Use gzip, deflate or none.`);
  }
  const unzip = createUnzip({ chunkSize: 2 ** 18 });
  return request.on('error', (error) => unzip.destroy(error)).pipe(unzip.on('error', () => undefined));
}

/** The body in parts of a few megabytes. Only the last may be smaller. */
async function* partsOf(request: IncomingMessage): AsyncGenerator<Buffer> {
  const stream = decompressed(request);
  let chunks: Buffer[] = [];
  let size = 0;
  try {
    for await (const chunk of stream.iterator({ destroyOnReturn: false }) as AsyncIterable<Buffer>) {
      chunks.push(chunk);
      if ((size += chunk.length) < PART_BYTES) continue;
      yield Buffer.concat(chunks, size);
      chunks = [];
      size = 0;
    }
  } catch (error) {
    throw badRequest(`The request's body could not be read to its end: ${messageOf(error)}.`);
  }
  // An HTTP/2 stream that the client has reset ends as if it were whole.
  if (request.httpVersionMajor === 2 && request.aborted) throw badRequest('The client broke off the request.');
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
