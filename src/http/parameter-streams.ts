// Content that parameters name in place of a body. Each kind works only where the operator has allowed it.
import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { basename, extname } from 'node:path';
import { Readable } from 'node:stream';
import { badRequest, messageOf } from '../base/errors.ts';
import { limits } from '../base/limits.ts';
import type { Params } from '../base/params.ts';
import { systemProperties } from '../base/system-properties.ts';
import type { DispatchSettings } from '../config/model.ts';
import { Home } from '../core/home.ts';
import type { RequestBody } from '../handlers/handler.ts';
import { openStream, wholeBody } from './body.ts';
import { guessedType } from './content-streams.ts';

interface Source {
  readonly name: string;
  readonly contentType?: string | null;
  readonly stream: Readable;
}

export const namesRemoteStreams = (params: Params): boolean => params.has('stream.file') || params.has('stream.url');
export const namesStreams = (params: Params): boolean => params.has('stream.body') || namesRemoteStreams(params);

async function openFile(home: Home, name: string): Promise<Source> {
  const path = home.sharedFile(name, 'stream.file');
  if (!(await stat(path).catch(() => undefined))?.isFile()) throw badRequest(`stream.file: there is no file ${path}.`);
  const contentType = extname(path) === '.csv' ? 'text/csv' : undefined;
  return { name: basename(path), contentType, stream: createReadStream(path) };
}

async function openUrl(home: Home, text: string): Promise<Source> {
  const url = home.allowedUrl(text, 'stream.url');
  // A redirect could lead anywhere.
  const reply = await fetch(url, { redirect: 'error', signal: AbortSignal.timeout(limits.remoteMs) }).catch(
    (error: Error) => {
      throw badRequest(`stream.url: ${url.href} could not be read: ${messageOf(error.cause ?? error)}.`);
    },
  );
  if (!reply.ok || !reply.body) throw badRequest(`stream.url: ${url.href} answered with status ${reply.status}.`);
  return { name: url.href, contentType: reply.headers.get('content-type'), stream: Readable.fromWeb(reply.body) };
}

/** The content of `stream.url` and `stream.file`, whole unless it `streams`. */
export async function remoteStreams(params: Params, homePath: string, streams: boolean): Promise<RequestBody[]> {
  if (systemProperties['solr.enableRemoteStreaming'] !== 'true') {
    throw badRequest('Remote Streaming is disabled. Post the content, or set SOLR_ENABLE_REMOTE_STREAMING=true.');
  }
  const home = new Home(homePath);
  const openers = [
    ...params.getAll('stream.url').map((url) => () => openUrl(home, url)),
    ...params.getAll('stream.file').map((file) => () => openFile(home, file)),
  ];
  const bodies: RequestBody[] = [];
  for (const open of openers) {
    const { name, contentType: stated, stream } = await open();
    const body = await openStream(stream);
    const guess = guessedType(body.bytes.toString('latin1', 0, 100));
    const contentType = params.get('stream.contentType') ?? stated ?? guess ?? 'application/octet-stream';
    bodies.push({ name, contentType, ...(streams ? body : { bytes: await wholeBody(body) }) });
  }
  return bodies;
}

export function inlineStreams(params: Params, { allowsStreamBody }: DispatchSettings): RequestBody[] {
  if (params.has('stream.body') && !allowsStreamBody && systemProperties['solr.enableStreamBody'] !== 'true') {
    throw badRequest('Stream Body is disabled. Post the content, or set enableStreamBody="true" on <requestParsers>.');
  }
  return params.getAll('stream.body').map((text) => ({
    // The text has been decoded already, whatever charset its type names.
    contentType: `${(params.get('stream.contentType') ?? guessedType(text) ?? 'text/plain').split(';')[0]};charset=utf-8`,
    bytes: Buffer.from(text),
  }));
}
