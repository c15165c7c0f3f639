// One port for HTTP/1.1 and for HTTP/2, with TLS or without. Every connection starts in Node's own HTTP/1.1 parser, so that
// protocol pays nothing. The parser stops at HTTP/2's preface, and the connection then changes hands.
import { once } from 'node:events';
import { createServer, type RequestListener, type Server, STATUS_CODES } from 'node:http';
import type * as Http2 from 'node:http2';
import type * as Https from 'node:https';
import type { AddressInfo, Socket } from 'node:net';
import { Duplex } from 'node:stream';
import { limits } from '../base/limits.ts';
import { lazyRequire } from '../base/package.ts';
import type { TlsOptions } from './options.ts';

interface ParserError extends NodeJS.ErrnoException {
  readonly rawPacket?: Buffer;
  readonly bytesParsed?: number;
}

const HTTP2_PREFACE = 'PRI * HTTP/2.0\r\n\r\nSM\r\n\r\n';
const HTTP2_WINDOW_BYTES = 2 ** 22;

const https = lazyRequire<typeof Https>('node:https');
const http2 = lazyRequire<typeof Http2>('node:http2');

/** The socket as a new stream that starts with `head`, out of the HTTP/1.1 parser's reach. */
function replayed(socket: Duplex, head: Buffer): Duplex {
  const stream = new Duplex({
    read: () => void socket.resume(),
    writev: (chunks, done) => void socket.write(Buffer.concat(chunks.map(({ chunk }) => chunk as Buffer)), done),
    final: (done) => void socket.end(done),
    destroy(error, done) {
      socket.destroy();
      done(error);
    },
  });
  stream.push(head);
  socket.removeAllListeners('data').removeAllListeners('end');
  socket.on('data', (chunk: Buffer) => stream.push(chunk) || socket.pause());
  socket.on('end', () => stream.push(null)).on('close', () => stream.destroy());
  return Object.assign(stream, { remoteAddress: (socket as Socket).remoteAddress });
}

/**
 * Jetty takes a URL with raw UTF-8, which is what curl sends for `q=café`. Node's parser does not, so such a request is
 * given to it again, percent-encoded, as the last of its connection.
 */
function withEncodedUrl({ code, rawPacket, bytesParsed = 0 }: ParserError): Buffer | undefined {
  const line =
    code === 'HPE_INVALID_URL' &&
    /^[A-Z]+ [!-~\x80-\xff]+ HTTP\/1\.[01]\r\n/.exec(rawPacket?.toString('latin1') ?? '')?.[0];
  if (!line || !rawPacket || bytesParsed > line.length) return undefined;
  const encoded = line.replace(/[\x80-\xff]/g, (byte) => `%${byte.charCodeAt(0).toString(16)}`);
  if (encoded === line) return undefined;
  return Buffer.concat([Buffer.from(`${encoded}Connection: close\r\n`), rawPacket.subarray(line.length)]);
}

/** Answers what could not be parsed as a request. */
function refuse({ code, message }: ParserError, socket: Duplex): void {
  const isTooLong = code === 'HPE_HEADER_OVERFLOW';
  if (!code?.startsWith('HPE_') || !socket.writable) return void socket.destroy();
  const status = isTooLong ? 431 : 400;
  const msg = isTooLong
    ? `The URL and headers are over the limit of ${limits.headerBytes} bytes. Send the parameters with POST.`
    : `The request is not valid HTTP. ${message}. Percent-encode spaces and other special characters in the URL.`;
  const body = JSON.stringify({ responseHeader: { status }, error: { msg, code: status } });
  const head = `Connection: close\r\nContent-Type: application/json\r\nContent-Length: ${Buffer.byteLength(body)}`;
  socket.end(`HTTP/1.1 ${status} ${STATUS_CODES[status]}\r\n${head}\r\n\r\n${body}`, () => socket.destroy());
}

function secureOptions({ pfx, clientCa, ...rest }: TlsOptions): Https.ServerOptions {
  const client = { ca: clientCa, requestCert: clientCa !== undefined };
  return { ...rest, ...client, pfx: pfx && Buffer.from(pfx), ALPNProtocols: ['h2', 'http/1.1'] };
}

export class Listener {
  readonly #http1: Server;
  #http2?: Http2.Http2Server;
  readonly #sessions = new Set<Http2.ServerHttp2Session>();

  constructor(
    private readonly handle: RequestListener &
      ((request: Http2.Http2ServerRequest, response: Http2.Http2ServerResponse) => void),
    tls?: TlsOptions,
  ) {
    // An upload may take hours, so no limit is put on a whole request's time.
    const options = { maxHeaderSize: limits.headerBytes, keepAliveTimeout: limits.idleMs, requestTimeout: 0 };
    const secure = tls && secureOptions(tls);
    this.#http1 = secure ? https().createServer({ ...options, ...secure }, handle) : createServer(options, handle);
    this.#http1.maxConnections = limits.connections;
    const plainConnection = tls ? 'secureConnection' : 'connection';
    this.#http1.on('clientError', (error: ParserError, socket) => {
      const { code, rawPacket, bytesParsed } = error;
      const mended = withEncodedUrl(error);
      if (mended) return void this.#http1.emit(plainConnection, replayed(socket, mended));
      if (code !== 'HPE_PAUSED_H2_UPGRADE' || !rawPacket) return refuse(error, socket);
      const head = Buffer.concat([Buffer.from(HTTP2_PREFACE), rawPacket.subarray(bytesParsed)]);
      (this.#http2 ??= this.#createHttp2()).emit('connection', replayed(socket, head));
    });
  }

  /** Drops each connection from an address that fails the test. */
  admitOnly(isAdmitted: (address: string) => boolean): void {
    this.#http1.on('connection', (socket) => isAdmitted(socket.remoteAddress ?? '') || socket.destroy());
  }

  /** Resolves to the port. */
  async listen(port: number, host: string): Promise<number> {
    try {
      await once(this.#http1.listen(port, host), 'listening');
    } catch (error) {
      const isTaken = (error as NodeJS.ErrnoException).code === 'EADDRINUSE';
      throw isTaken ? new Error(`Port ${port} is in use. Stop what listens there, or choose another port.`) : error;
    }
    return (this.#http1.address() as AddressInfo).port;
  }

  /** Takes no more requests, and gives those under way some time to finish. */
  async close(): Promise<void> {
    const server = this.#http1;
    const closed = new Promise((resolve) => server.close(resolve));
    for (const session of this.#sessions) session.close();
    const sweep = setInterval(() => server.closeIdleConnections(), 20);
    const force = setTimeout(() => {
      server.closeAllConnections();
      for (const session of this.#sessions) session.destroy();
    }, limits.stopMs);
    await closed;
    clearInterval(sweep);
    clearTimeout(force);
  }

  #createHttp2(): Http2.Http2Server {
    const settings = { initialWindowSize: HTTP2_WINDOW_BYTES, maxHeaderListSize: limits.headerBytes };
    // Node counts unsent answers against this limit, and its default of 10 MB would refuse requests behind a large one.
    return http2()
      .createServer({ settings, maxSessionMemory: 1024 }, this.handle)
      .on('session', (session) => {
        this.#sessions.add(session.on('close', () => this.#sessions.delete(session)));
        session.setLocalWindowSize(HTTP2_WINDOW_BYTES);
      });
  }
}
