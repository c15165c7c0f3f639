import { cpSync, existsSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { basicAuth } from '../base/basic-auth.ts';
import { writeBundledConfigset } from '../config/bundled-configsets.ts';
import { formatProperties } from '../config/properties.ts';
import { checkCoreName, CORE_PROPERTIES, readDefinition } from '../core/core-location.ts';
import { DEFAULT_HOME } from './serve.ts';

export interface CreateFlags {
  readonly name: string;
  readonly confDir: string;
  readonly home?: string;
  readonly port: number;
  readonly credentials?: string;
}

/** Copies a configset into a new core's directory, and checks that it loads. */
function layOut(home: string, name: string, configset: string): void {
  checkCoreName(name);
  const instanceDir = join(home, name);
  if (existsSync(instanceDir)) throw new Error(`${instanceDir} already exists. Choose another name, or remove it.`);
  const conf = join(instanceDir, 'conf');
  try {
    if (configset === '_default' || configset === 'example') writeBundledConfigset(configset, conf);
    else if (!existsSync(configset)) throw new Error(`There is no configset directory ${configset}.`);
    else cpSync(existsSync(join(configset, 'conf')) ? join(configset, 'conf') : configset, conf, { recursive: true });
    readDefinition({ home, instanceDir, properties: { name } });
  } catch (error) {
    rmSync(instanceDir, { recursive: true, force: true });
    throw error;
  }
}

/** Makes a core that the next start will find. */
function createOffline(home: string, name: string, configset: string): void {
  layOut(resolve(home), name, configset);
  writeFileSync(join(home, name, CORE_PROPERTIES), formatProperties({ name }));
}

/** Undefined when no server answers. */
async function homeOfServer(url: string, init: RequestInit): Promise<string | undefined> {
  const reply = await fetch(`${url}/admin/info/system?wt=json`, init).catch(() => undefined);
  if (reply?.status === 401) throw new Error(`The server at ${url} needs a user and password: give --credentials.`);
  return reply?.ok ? ((await reply.json()) as { solr_home?: string }).solr_home : undefined;
}

export async function createCore({ name, confDir, home, port, credentials }: CreateFlags): Promise<void> {
  const url = `http://127.0.0.1:${port}/solr`;
  const init = { headers: basicAuth(credentials) };
  const serverHome = await homeOfServer(url, init);
  if (serverHome === undefined || (home !== undefined && resolve(home) !== serverHome)) {
    createOffline(home ?? DEFAULT_HOME, name, confDir);
    console.log(`Created core ${name}. Serve it with: sundog start --home ${home ?? DEFAULT_HOME}`);
    return;
  }
  layOut(serverHome, name, confDir);
  const reply = await fetch(`${url}/admin/cores?${new URLSearchParams({ action: 'CREATE', name, wt: 'json' })}`, init);
  if (reply.status === 401 || reply.status === 403) rmSync(join(serverHome, name), { recursive: true });
  if (!reply.ok) throw new Error(((await reply.json()) as { error: { msg: string } }).error.msg);
  console.log(`Created core ${name} at ${url}/${name}`);
}
