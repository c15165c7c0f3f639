import { type ChildProcess, spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { packagePath } from '../base/package.ts';
import { bundledFiles, zip } from '../cloud/config-files.ts';
import { type LocalNats, printed, startNats, urlsOf } from '../cloud/nats/local-servers.ts';

export interface CloudExampleFlags {
  readonly home: string;
  readonly port: number;
  readonly natsPort: number;
}

const COLLECTION = 'example';
const MEMBERS = [0, 1, 2];

async function call(
  url: string,
  body?: Uint8Array,
  type: string = 'application/json',
): Promise<{ collections?: string[] }> {
  const reply = await fetch(url, body && { method: 'POST', headers: { 'content-type': type }, body });
  if (!reply.ok) throw new Error(`${url} failed: ${await reply.text()}`);
  return (await reply.json()) as { collections?: string[] };
}

async function provideCollection(url: string): Promise<void> {
  const { collections } = await call(`${url}/admin/collections?action=LIST`);
  if (collections?.includes(COLLECTION)) return;
  await call(
    `${url}/admin/configs?action=UPLOAD&name=${COLLECTION}&overwrite=true`,
    zip(bundledFiles('example')),
    'application/zip',
  );
  const layout = `numShards=3&replicationFactor=2&collection.configName=${COLLECTION}`;
  await call(`${url}/admin/collections?action=CREATE&name=${COLLECTION}&${layout}`);
  await call(`${url}/${COLLECTION}/update?commit=true`, readFileSync(packagePath('example-docs', 'sky.json')));
}

function startNode(nats: LocalNats, port: number, index: number): Promise<ChildProcess> {
  const flags = ['--home', join(nats.directory, `node${index + 1}`), '--port', String(port), '--cloud', urlsOf(nats)];
  const env = { ...process.env, SUNDOG_CLOUD_TOKEN: nats.token };
  const child = spawn(process.execPath, [packagePath('bin', 'sundog'), 'start', ...flags], { env });
  child.stderr.pipe(process.stderr);
  return printed(child, 'Sundog is serving');
}

/** Keeps those that started in `running`, even when another fails. */
async function startAll(running: ChildProcess[], start: (index: number) => Promise<ChildProcess>): Promise<void> {
  const results = await Promise.allSettled(MEMBERS.map(async (index) => running.push(await start(index))));
  for (const result of results) if (result.status === 'rejected') throw result.reason;
}

async function stopAll(children: readonly ChildProcess[]): Promise<void> {
  await Promise.all(children.map((child) => child.kill() && once(child, 'exit')));
}

/** Runs until SIGTERM or SIGINT. */
export async function runCloudExample({ home, port, natsPort }: CloudExampleFlags): Promise<void> {
  const ports = MEMBERS.map((i) => [natsPort + i, natsPort + MEMBERS.length + i] as const);
  const nats = { directory: resolve(home), token: randomUUID(), ports };
  const servers: ChildProcess[] = [];
  const nodes: ChildProcess[] = [];
  const interrupted = new Promise((stop) => process.on('SIGTERM', stop).on('SIGINT', stop));
  try {
    await startAll(servers, (i) => startNats(nats, i));
    await startAll(nodes, (i) => startNode(nats, port + i, i));
    const urls = MEMBERS.map((i) => `http://127.0.0.1:${port + i}/solr`);
    await provideCollection(urls[0]);
    console.log(
      `Three nodes serve the collection ${COLLECTION}, with 3 shards of 2 replicas:\n  ${urls.join('/\n  ')}/`,
    );
    console.log(`Try:\n  curl '${urls[1]}/${COLLECTION}/select?q=ice+halo&fl=id,title,score&rows=3'`);
    await interrupted;
  } finally {
    await stopAll(nodes);
    await stopAll(servers);
  }
}
