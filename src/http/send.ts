import type { OutgoingHttpHeaders } from 'node:http';
import { pipeline, Readable } from 'node:stream';
import { constants, createGzip, gzipSync } from 'node:zlib';
import type { Context } from 'koa';
import { refusals } from '../base/refusals.ts';
import type { Reply } from '../handlers/handler.ts';

const SMALLEST_COMPRESSED_BYTES = 2048;
/** A larger body is compressed outside the main thread. */
const LARGEST_INLINE_GZIP_BYTES = 2 ** 15;
const RETRY_AFTER_SECONDS = '1';
const GZIP_OPTIONS = { level: constants.Z_BEST_SPEED };

export const NOT_TO_BE_KEPT = { 'Cache-Control': 'no-cache, no-store', Pragma: 'no-cache' };

function gzipped(body: string | Buffer | Readable): Buffer | Readable {
  const isStream = body instanceof Readable;
  if (!isStream && body.length <= LARGEST_INLINE_GZIP_BYTES) return gzipSync(body, GZIP_OPTIONS);
  // A failure reaches Koa as the error of the returned stream.
  return pipeline(isStream ? body : Readable.from([body]), createGzip(GZIP_OPTIONS), () => undefined);
}

function contentOf(body: Reply['body']): string | Buffer | Readable {
  if (typeof body === 'string') return body;
  if (body instanceof Uint8Array) return Buffer.from(body.buffer, body.byteOffset, body.length);
  return Readable.from(body, { objectMode: false });
}

function noteRefusal(context: Context, status: number): void {
  const count = refusals.get(status);
  if (count !== undefined) refusals.set(status, count + 1);
  if (status === 429 || status === 503) context.set('Retry-After', RETRY_AFTER_SECONDS);
}

export function send(context: Context, { status, contentType, headers, body }: Reply): void {
  const content = contentOf(body);
  const compresses =
    context.req.headers['accept-encoding'] !== undefined &&
    (content instanceof Readable || content.length >= SMALLEST_COMPRESSED_BYTES) &&
    context.acceptsEncodings('gzip', 'identity') === 'gzip';
  if (typeof content === 'string' && content !== '' && !compresses && status === 200) {
    // Nearly every answer is such a one, and Koa's general way of sending is a tenth of a quick search's time.
    const length = Buffer.byteLength(content);
    const all: OutgoingHttpHeaders = { 'Content-Type': contentType, 'Content-Length': length };
    context.respond = false;
    return void context.res
      .writeHead(status, Object.assign(all, headers))
      .end(content, length === content.length ? 'latin1' : 'utf8');
  }
  context.status = status;
  context.set('Content-Type', contentType);
  if (status >= 400) context.set(NOT_TO_BE_KEPT);
  if (status > 400) noteRefusal(context, status);
  if (headers) context.set(headers);
  if (compresses) context.set({ 'Content-Encoding': 'gzip', Vary: 'Accept-Encoding' });
  context.body = compresses ? gzipped(content) : content;
}
