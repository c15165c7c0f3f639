// Changes the stemmer of a full index under search and update load, then compares its answers with a fresh index's.
// Usage: npx tsx bench/rebuild.ts. The text is the GCIDE dictionary, from Debian's package dict-gcide.
import assert from 'node:assert/strict';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { gunzipSync } from 'node:zlib';
import { seededRandom } from '../src/base/random.ts';
import { homeWithCore, startProcess } from '../test/support/process.ts';
import { Client, schemaXml } from '../test/support/server.ts';

const ENTRY_START = /\n\n(?=\S)/;
const BATCH = 1000;
const COMPARED_QUERIES = 300;

const entries = gunzipSync(readFileSync('/usr/share/dictd/gcide.dict.dz')).toString('latin1').split(ENTRY_START);
const random = seededRandom(1);
const anyEntry = (): number => Math.floor(random() * entries.length);
const anyWords = (): string => (entries[anyEntry()].match(/[a-z]{4,}/g) ?? ['water']).slice(2, 4).join(' ') || 'water';
const schemaWith = (stemmer: string): string =>
  schemaXml().replace('<filter name="lowercase"/>', `$&<filter name="${stemmer}"/>`);

/** By id, in the order of the last update. */
const texts = new Map(entries.map((text, id) => [String(id), text]));

async function serve(stemmer: string) {
  const home = homeWithCore({ 'managed-schema.xml': schemaWith(stemmer) });
  const server = await startProcess(home);
  const documents = [...texts].map(([id, text]) => ({ id, text }));
  for (let from = 0; from < documents.length; from += BATCH)
    await server.core.update(documents.slice(from, from + BATCH), {});
  await server.core.update([]);
  return { ...server, home };
}

const changed = await serve('porterStem');
const servers = [changed];
try {
  const admin = new Client(changed.url);
  const counts = { searches: 0, updates: 0 };
  let isRebuilding = true;
  const search = async (): Promise<void> => {
    for (; isRebuilding; counts.searches++) await changed.core.select({ q: anyWords() }).then(() => sleep(5));
  };
  const update = async (): Promise<void> => {
    for (; isRebuilding; counts.updates++) {
      const [id, text] = [String(anyEntry()), entries[anyEntry()]];
      texts.delete(id);
      texts.set(id, text);
      await changed.core.update([{ id, text }], { commitWithin: 500 }).then(() => sleep(20));
    }
  };
  const rebuild = async (): Promise<void> => {
    writeFileSync(join(changed.home, 'core', 'conf', 'managed-schema.xml'), schemaWith('englishMinimalStem'));
    await admin.get('/admin/cores', { action: 'RELOAD', core: 'core' });
    while ((await admin.get('/admin/cores')).status.core.rebuild?.state === 'running') await sleep(100);
    isRebuilding = false;
  };
  const startedAt = performance.now();
  await Promise.all([search(), update(), rebuild()]);
  const seconds = ((performance.now() - startedAt) / 1000).toFixed(1);
  console.log(
    `Rebuilt ${texts.size} documents in ${seconds} s, during ${counts.searches} searches and ${counts.updates} updates; none failed.`,
  );

  // Replaced documents count in scores until they are merged away.
  await changed.core.update([], { optimize: true });
  const fresh = await serve('englishMinimalStem');
  servers.push(fresh);
  for (let i = 0; i < COMPARED_QUERIES; i++) {
    const params = { q: i % 2 ? anyWords() : `"${anyWords()}"`, fl: 'id,score' };
    assert.deepEqual((await changed.core.select(params)).response, (await fresh.core.select(params)).response);
  }
  console.log(`${COMPARED_QUERIES} queries have the counts, order and scores of a fresh index.`);
} finally {
  for (const server of servers) {
    await server.stop('SIGKILL');
    rmSync(server.home, { recursive: true });
  }
}
