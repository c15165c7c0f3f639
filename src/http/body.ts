import type { IncomingMessage } from 'node:http';
import { createUnzip } from 'node:zlib';
import { badRequest, messageOf, SolrError } from '../base/errors.ts';
import { type LimitName, limits } from '../base/limits.ts';

const PART_BYTES = 2 ** 21;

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

const tooLarge = (limit: string): SolrError => new SolrError(413, `The request's body is over the limit of ${limit}.`);
const sizeOf = (name: LimitName): string => `${limits[name]} bytes (limit ${name})`;

async function* unpacked(request: IncomingMessage): AsyncGenerator<Buffer> {
  const unzip = createUnzip({ chunkSize: 2 ** 18 });
  request.on('error', (error) => unzip.destroy(error)).pipe(unzip.on('error', () => undefined));
  let size = 0;
  for await (const chunk of unzip as AsyncIterable<Buffer>) {
    if ((size += chunk.length) > Math.max(limits.bodyBytes, unzip.bytesWritten * limits.unpackRatio)) {
      throw tooLarge(`${limits.unpackRatio} times its packed size (limit unpackRatio)`);
    }
    yield chunk;
  }
}

async function* chunksOf(request: IncomingMessage): AsyncGenerator<Buffer> {
  const encoding = request.headers['content-encoding']?.toLowerCase() ?? 'identity';
  if (encoding === 'identity') yield* request.iterator({ destroyOnReturn: false });
  else if (['gzip', 'x-gzip', 'deflate'].includes(encoding)) yield* unpacked(request);
  else throw new SolrError(415, `Unsupported Content-Encoding "${encoding}". Use gzip, deflate or none.`);
  // An HTTP/2 stream that the client has reset ends as if it were whole.
  if (request.httpVersionMajor === 2 && request.aborted) throw badRequest('The client broke off the request.');
}

/** The content in parts of a few megabytes. Only the last may be smaller. */
async function* partsOf(content: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  let chunks: Buffer[] = [];
  let size = 0;
  let total = 0;
  try {
    for await (const chunk of content) {
      if ((total += chunk.length) > limits.uploadBytes) throw tooLarge(sizeOf('uploadBytes'));
      chunks.push(chunk);
      if ((size += chunk.length) < PART_BYTES) continue;
      yield Buffer.concat(chunks, size);
      chunks = [];
      size = 0;
    }
  } catch (error) {
    if (error instanceof SolrError) throw error;
    throw badRequest(`The request's body could not be read to its end: ${messageOf(error)}.`);
  }
  if (size > 0) yield Buffer.concat(chunks, size);
}

/** Reads the start of some content, which for most is all of it. */
export async function openStream(content: AsyncIterable<Buffer>): Promise<OpenBody> {
  const parts = partsOf(content);
  const first = await parts.next();
  const bytes = first.done ? Buffer.alloc(0) : first.value;
  return bytes.length < PART_BYTES ? { bytes } : { bytes, rest: parts };
}

export const openBody = (request: IncomingMessage): Promise<OpenBody> => openStream(chunksOf(request));

/** `limit` is the name of one of the server's, or a number of bytes. */
export async function wholeBody({ bytes, rest }: OpenBody, limit: LimitName | number = 'bodyBytes'): Promise<Buffer> {
  const limitBytes = typeof limit === 'number' ? limit : limits[limit];
  const parts = [bytes];
  let size = bytes.length;
  for await (const part of rest ?? []) {
    if ((size += part.length) > limitBytes) break;
    parts.push(part);
  }
  if (size > limitBytes) throw tooLarge(typeof limit === 'number' ? `${limit} bytes` : sizeOf(limit));
  return parts.length === 1 ? bytes : Buffer.concat(parts);
}

function countOf(bytes: Buffer, character: string, most: number): number {
  const code = character.charCodeAt(0);
  let count = 0;
  for (let at = bytes.indexOf(code); at >= 0 && count <= most; at = bytes.indexOf(code, at + 1)) count++;
  return count;
}

/** A whole body of JSON. `JSON.parse` takes no limits, so its objects and lists are counted first. */
export async function readBody(request: IncomingMessage, limitBytes?: number): Promise<Buffer> {
  const bytes = await wholeBody(await openBody(request), limitBytes);
  const { values } = limits;
  if (bytes.length <= values || countOf(bytes, '{', values) + countOf(bytes, '[', values) <= values) return bytes;
  throw tooLarge(`${values} objects and lists (limit values)`);
}
