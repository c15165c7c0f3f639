// What many small cores cost: npx tsx bench/many-cores.ts [CORES]. It needs Linux's /proc.
import assert from 'node:assert/strict';
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { startProcess } from '../test/support/process.ts';
import { Client, temporaryDirectory } from '../test/support/server.ts';
import { cpuMs, openFiles, residentMb, wakeUps } from './process-usage.ts';

const DOCS = 100;
/** Long enough for idle writers to have freed their memory. */
const SETTLING_MS = 75_000;
const IDLE_MS = 30_000;

const names = Array.from({ length: Number(process.argv[2] ?? 100) }, (_, i) => `core${i}`);
const documents = Array.from({ length: DOCS }, (_, id) => ({ id, title_t: `title ${id}`, price_i: id }));
const home = temporaryDirectory();
for (const name of names) {
  mkdirSync(join(home, name));
  writeFileSync(join(home, name, 'core.properties'), 'configSet=_default');
}

let server = await startProcess(home);
const core = (name: string): Client => new Client(`${server.url}/${name}`);
const search = async (name: string): Promise<void> =>
  assert.equal((await core(name).select({ q: 'title_t:title' })).response.numFound, DOCS);

let before = { cpu: 0, wakeUps: 0 };
/** CPU time and wake-ups are those since the row before. */
function report(step?: string): void {
  const { pid } = server;
  const now = { cpu: cpuMs(pid), wakeUps: wakeUps(pid) };
  const row = [now.cpu - before.cpu, now.wakeUps - before.wakeUps, residentMb(pid), openFiles(pid), step];
  if (step) console.log(row.join('\t'));
  before = now;
}

async function idle(): Promise<void> {
  await sleep(SETTLING_MS);
  report();
  await sleep(IDLE_MS);
  report(`${IDLE_MS / 1000} s of idling`);
}

try {
  for (const name of names) await core(name).update(documents);
  await server.stop();
  server = await startProcess(home);
  console.log(['CPU ms', 'wake-ups', 'MB', 'files', 'step'].join('\t'));
  await search(names[0]);
  report('from the start to the first answer');
  for (const name of names) await search(name);
  report('a search in each');
  await idle();
  for (const name of names) await core(name).update(documents.slice(0, 1));
  report('an update and a commit in each');
  await idle();
} finally {
  await server.stop('SIGKILL');
  rmSync(home, { recursive: true });
}
