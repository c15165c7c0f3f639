import { existsSync, rmSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { copyConfigset } from '../config/bundled-configsets.ts';
import { type CoreLocation, readDefinition, writeCoreProperties } from '../core/core-location.ts';
import { placeForCore } from '../core/home.ts';
import { NoAnswer, NotAdmitted, send } from './client.ts';
import { DEFAULT_HOME, type ServerFlags, solrUrlOf } from './flags.ts';

export interface CreateFlags extends ServerFlags {
  readonly name: string;
  readonly confDir: string;
  readonly home?: string;
}

interface SystemInfo {
  readonly solr_home: string;
  readonly mode: string;
  readonly sundog?: object;
}

/** Copies the configset into a new core's directory, and checks that it loads. A failure leaves nothing. */
async function layOut(
  home: string,
  { name, confDir }: CreateFlags,
  register: (location: CoreLocation) => unknown,
): Promise<void> {
  const location = placeForCore(home, name);
  try {
    copyConfigset(confDir, join(location.instanceDir, 'conf'));
    readDefinition(location);
    await register(location);
  } catch (error) {
    // A server that has not answered may have loaded the core all the same.
    if (!(error instanceof NoAnswer)) rmSync(location.instanceDir, { recursive: true, force: true });
    throw error;
  }
}

/** Undefined when no Sundog is at the port. The Solr that it is to replace may well be. */
async function runningServer(flags: CreateFlags): Promise<SystemInfo | undefined> {
  const url = solrUrlOf(flags);
  try {
    const info = JSON.parse(await send(new URL(`${url}/admin/info/system?wt=json`), flags.credentials)) as SystemInfo;
    if (info.sundog) return info;
    throw new Error(`The server at ${url} is not Sundog.`);
  } catch (error) {
    if (flags.solrUrl !== undefined || error instanceof NotAdmitted) throw error;
    return undefined;
  }
}

export async function createCore(flags: CreateFlags): Promise<void> {
  const { name, home, credentials } = flags;
  const url = solrUrlOf(flags);
  const server = await runningServer(flags);
  if (!server || (home !== undefined && resolve(home) !== server.solr_home)) {
    await layOut(home ?? DEFAULT_HOME, flags, writeCoreProperties);
    return console.log(`Created core ${name}. Serve it with: sundog start --home ${home ?? DEFAULT_HOME}`);
  }
  const { solr_home: serverHome, mode } = server;
  if (mode === 'solrcloud') throw new Error(`${url} is in a cluster. Use /admin/collections?action=CREATE.`);
  if (!existsSync(serverHome)) throw new Error(`The server's home ${serverHome} is not here. Run this where it is.`);
  const create = new URL(`${url}/admin/cores?${new URLSearchParams({ action: 'CREATE', name, wt: 'json' })}`);
  await layOut(serverHome, flags, () => send(create, credentials));
  console.log(`Created core ${name} at ${url}/${name}`);
}
