import { execFileSync } from 'node:child_process';
import { rmSync, writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { join } from 'node:path';
import { homeWithCore, startProcess, SUNDOG } from '../support/process.ts';
import { Client, writeConfigset } from '../support/server.ts';

export const sundog = (...args) => execFileSync(SUNDOG, args, { encoding: 'utf8', stdio: 'pipe' });

export const basic = (credentials) => ({ authorization: `Basic ${Buffer.from(credentials).toString('base64')}` });

/**
 * A server process for one `describe`, with the cores `core` and `other`. `prepare` gets its home first and returns
 * options for `startProcess`. `root` is a client for the whole server.
 */
export function ownServer(prepare = () => ({}), files = {}) {
  const server = {};
  before(async () => {
    const home = homeWithCore(files);
    writeConfigset(join(home, 'other'));
    writeFileSync(join(home, 'other', 'core.properties'), '');
    Object.assign(server, { home }, await startProcess(home, await prepare(home)));
    server.root = new Client(new URL(server.url).origin);
  });
  after(async () => {
    await server.stop?.();
    rmSync(server.home, { recursive: true, force: true });
  });
  return server;
}

/** Unlike `fetch`, this sends `Host` and `Sec-Fetch-Site` as given. Resolves to the response. */
export function rawRequest(url, options = {}, send = request) {
  return new Promise((resolve, reject) => {
    send(url, { agent: false, ...options }, (reply) => resolve(reply.resume()))
      .on('error', reject)
      .end();
  });
}

export async function eventually(test) {
  while (!(await test())) await new Promise((resolve) => setTimeout(resolve, 50));
}
