import { once } from 'node:events';
import { request as httpRequest, type IncomingMessage } from 'node:http';
import { request as httpsRequest } from 'node:https';
import { Readable } from 'node:stream';
import { text } from 'node:stream/consumers';

/** So much of a body is prepared before any is sent: a fault in an ordinary file then leaves the core untouched. */
const READ_AHEAD_BYTES: number = 16 << 20;

/** The server cannot be reached or will not have us, so there is no use in trying further files. */
export class ServerUnavailable extends Error {}

export class NoAnswer extends ServerUnavailable {}
export class NotAdmitted extends ServerUnavailable {}

export interface Body {
  readonly type: string;
  readonly chunks: AsyncIterable<Buffer>;
}

async function readAhead(chunks: AsyncIterable<Buffer>): Promise<Readable> {
  const iterator = chunks[Symbol.asyncIterator]();
  const head: Buffer[] = [];
  for (let size = 0, next; size < READ_AHEAD_BYTES && !(next = await iterator.next()).done; size += next.value.length) {
    head.push(next.value);
  }
  async function* all(): AsyncGenerator<Buffer> {
    yield* head.splice(0);
    yield* { [Symbol.asyncIterator]: () => iterator };
  }
  return Readable.from(all(), { objectMode: false });
}

function reasonIn(answer: string): string {
  const inJson = /"msg":\s*("(?:[^"\\]|\\.)*")/.exec(answer);
  return inJson
    ? (JSON.parse(inJson[1]) as string)
    : (/name="msg">([^<]*)/.exec(answer)?.[1] ?? answer.trim().slice(0, 300));
}

/** Streams `body` to `url`, or gets it when there is none. Returns the answer, or throws its error message. */
export async function send(url: URL, credentials: string | undefined, body?: Body): Promise<string> {
  const source = body && (await readAhead(body.chunks));
  const request = (url.protocol === 'https:' ? httpsRequest : httpRequest)(url, {
    method: body ? 'POST' : 'GET',
    headers: body && { 'content-type': body.type },
    ...(credentials && { auth: credentials }),
  });
  // A server that refuses a body may hang up on the rest of it; its answer says why.
  request.on('error', () => undefined);
  if (source) source.on('error', (error) => request.destroy(error)).pipe(request);
  else request.end();
  try {
    const [response] = (await once(request, 'response').catch((error: NodeJS.ErrnoException) => {
      if (source?.errored) throw new Error(`${error.message} Earlier documents of this input were sent.`);
      throw new NoAnswer(`No answer from ${url.origin} (${error.code ?? error.message}). Is the server running?`);
    })) as [IncomingMessage];
    const answer = await text(response);
    const status = response.statusCode ?? 0;
    if (status === 401) throw new NotAdmitted('The server wants a valid user and password: give -u USER:PASSWORD.');
    if (status >= 300) throw new Error(`${reasonIn(answer)} (HTTP ${status})`);
    return answer;
  } finally {
    if (!request.writableFinished) request.destroy();
    source?.destroy();
  }
}
