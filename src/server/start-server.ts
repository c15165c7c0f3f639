import { once } from 'node:events';
import { createServer, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { CoreContainer } from '../core/core-container.ts';
import { createApp } from '../http/app.ts';

export interface ServerOptions {
  /** The directory in which cores are found and made. */
  readonly home: string;
  /** 8983 unless given; 0 takes any free port. */
  readonly port?: number;
  /** 127.0.0.1 unless given. */
  readonly host?: string;
}

export interface RunningServer {
  /** What Solr clients take as their base URL, such as `http://127.0.0.1:8983/solr`. */
  readonly url: string;
  readonly port: number;
  readonly home: string;
  /** Finishes the requests under way, commits, and frees the port and the home. */
  close(): Promise<void>;
}

const LARGEST_HEADER_BYTES = 2 ** 20;
const KEEP_ALIVE_MS = 120_000;
const GRACE_MS = 10_000;

async function stopListening(server: Server): Promise<void> {
  const closed = new Promise((resolve) => server.close(resolve));
  const sweep = setInterval(() => server.closeIdleConnections(), 20);
  const force = setTimeout(() => server.closeAllConnections(), GRACE_MS);
  await closed;
  clearInterval(sweep);
  clearTimeout(force);
}

/** Loads the home's cores, and only then listens. */
export async function startServer({ home, port = 8983, host = '127.0.0.1' }: ServerOptions): Promise<RunningServer> {
  const container = await CoreContainer.open(home);
  const app = createApp(container);
  // An upload may take hours, so no limit is put on a whole request's time.
  const options = { maxHeaderSize: LARGEST_HEADER_BYTES, keepAliveTimeout: KEEP_ALIVE_MS, requestTimeout: 0 };
  const server = createServer(options, app.koa.callback());
  let closing: Promise<void> | undefined;
  const close = (): Promise<void> =>
    (closing ??= stopListening(server)
      .then(() => app.close())
      .finally(() => container.close()));
  try {
    await once(server.listen(port, host), 'listening');
  } catch (error) {
    await close();
    const isTaken = (error as NodeJS.ErrnoException).code === 'EADDRINUSE';
    throw isTaken ? new Error(`Port ${port} is in use. Stop what listens there, or choose another port.`) : error;
  }
  const bound = (server.address() as AddressInfo).port;
  return {
    url: `http://${host.includes(':') ? `[${host}]` : host}:${bound}/solr`,
    port: bound,
    home: container.home,
    close,
  };
}
