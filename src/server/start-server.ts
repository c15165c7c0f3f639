import { mkdtempSync, rmSync } from 'node:fs';
import { hostname, tmpdir } from 'node:os';
import { join } from 'node:path';
import { log } from '../base/log.ts';
import { CoreContainer } from '../core/core-container.ts';
import { SecurityFile } from '../http/access/security-file.ts';
import { createApp } from '../http/app.ts';
import { addressTest, isLoopback } from './addresses.ts';
import { Listener } from './listener.ts';
import type { RunningServer, ServerOptions, TlsOptions } from './options.ts';
import { provideCore } from './provided-cores.ts';

type Step = () => Promise<void> | void;

const ALL_INTERFACES: readonly string[] = ['0.0.0.0', '::'];

const addressOf = (host: string, port: number): string => `${host.includes(':') ? `[${host}]` : host}:${port}`;

/** Threads share an index through its files, so "in memory" is a directory in a file system that lives there. */
function privateHome(): string {
  try {
    return mkdtempSync('/dev/shm/sundog-');
  } catch {
    return mkdtempSync(join(tmpdir(), 'sundog-'));
  }
}

/** Runs all the steps, last first, even if one fails. */
async function undo(steps: Step[]): Promise<void> {
  try {
    await steps.pop()?.();
  } finally {
    if (steps.length > 0) await undo(steps);
  }
}

function warnOfExposure(host: string, { policy }: SecurityFile, tls: TlsOptions | undefined): void {
  const warn = (risk: string): void => log('WARN', 'security', `The server listens on ${host} ${risk}`);
  if (policy?.credentials && !tls) warn('without TLS, so passwords travel in the clear. See --tls-cert.');
  if (policy?.credentials || tls?.clientCa) return;
  warn('without authentication: whoever reaches it can read and delete everything. Run "sundog auth enable".');
}

/** Loads the home's cores, and only then listens. */
export async function startServer(options: ServerOptions): Promise<RunningServer> {
  const { inMemory = false, port = inMemory ? 0 : 8983, host = '127.0.0.1', cores = {} } = options;
  if (inMemory === (options.home !== undefined)) throw new TypeError('Give startServer either home or inMemory: true.');
  const home = options.home ?? privateHome();
  const closers: Step[] = [];
  let closing: Promise<void> | undefined;
  const close = (): Promise<void> => (closing ??= undo(closers));
  if (inMemory) {
    const remove = (): void => rmSync(home, { recursive: true, force: true });
    process.once('exit', remove);
    closers.push(remove, () => void process.off('exit', remove));
  }
  try {
    const security = new SecurityFile(home);
    closers.push(security.watch());
    const container = await CoreContainer.open(home);
    closers.push(() => container.close());
    for (const [name, core] of Object.entries(cores)) await provideCore(container, name, core);
    const { tls, allowHosts = [], allowOrigins = [], allowAddresses = [], denyAddresses = [] } = options;
    const sites = { hosts: isLoopback(host) || allowHosts.length > 0 ? allowHosts : undefined, origins: allowOrigins };
    const cloud = options.cloud
      ? new (await import('../cloud/cloud-mode.ts')).CloudMode(container, options.cloud, security)
      : undefined;
    closers.push(() => cloud?.leave());
    const app = createApp(container, { security, sites, mode: cloud, logsRequests: options.logRequests });
    const handle = app.koa.callback();
    // Until a node has joined, it lacks the cluster's security.json.
    const listener = new Listener(cloud ? (...args) => void cloud.ready.then(() => handle(...args)) : handle, tls);
    if (allowAddresses.length > 0) listener.admitOnly(addressTest(allowAddresses));
    if (denyAddresses.length > 0) {
      const isDenied = addressTest(denyAddresses);
      listener.admitOnly((address) => !isDenied(address));
    }
    closers.push(
      () => app.close(),
      () => listener.close(),
    );
    const bound = await listener.listen(port, host);
    if (!isLoopback(host)) warnOfExposure(host, security, tls);
    const scheme = tls ? 'https' : 'http';
    await cloud?.join(
      scheme,
      addressOf(options.advertise ?? (ALL_INTERFACES.includes(host) ? hostname() : host), bound),
    );
    return {
      url: `${scheme}://${addressOf(host, bound)}/solr`,
      port: bound,
      home: container.home,
      close,
    };
  } catch (error) {
    await close();
    throw error;
  }
}
