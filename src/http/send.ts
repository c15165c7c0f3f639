import { Readable } from 'node:stream';
import type { Context } from 'koa';
import type { Reply } from '../handlers/handler.ts';

export function send(context: Context, { status, contentType, headers, body }: Reply): void {
  context.status = status;
  context.set('Content-Type', contentType);
  if (headers) context.set(headers);
  if (typeof body === 'string') context.body = body;
  else if (body instanceof Uint8Array) context.body = Buffer.from(body.buffer, body.byteOffset, body.length);
  else context.body = Readable.from(body, { objectMode: false });
}
