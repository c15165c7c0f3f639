// Makes test/fixtures/format-N.json.gz, a killed server's core: npm run freeze-index
// Run it when the format gets a new number. Once a format has been released, its fixture must never change.
import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import Sqlite from 'better-sqlite3';
import { INDEX_FORMAT } from '../../src/storage/index-store.ts';
import { homeWithCore, startProcess } from '../support/process.ts';
import { schemaXml } from '../support/server.ts';

const SCHEMA = schemaXml(`
  <fieldType name="vector" class="solr.DenseVectorField" vectorDimension="2" similarityFunction="euclidean"/>
  <field name="place" type="vector"/>
  <field name="unstored" type="text" stored="false"/>`);
const COLOURS = ['red', 'green', 'blue'];

const document = (n) => ({
  id: `d${n}`,
  text: `halo ${COLOURS[n % 3]} ring w${n} ${'ice '.repeat(n % 50 === 0 ? 400 : n % 4)}`,
  unstored: `u${n % 7}`,
  colour_s: COLOURS[n % 3],
  n_i: n,
  size_d: n / 8,
  at_dt: new Date(n * 86_400_000),
  place: [n, n % 10],
});
const documents = (from, to) => Array.from({ length: to - from }, (_, i) => document(from + i));

const home = homeWithCore({ 'managed-schema.xml': SCHEMA });
const { core, stop } = await startProcess(home);
await core.update(documents(0, 300));
await core.update(documents(298, 310));
await core.update({ delete: 'd3' });
// These are only in the log.
await core.update(documents(310, 312), {});
await core.update({ delete: 'd4' }, {});
await core.update({ delete: { query: 'n_i:[5 TO 6]' } }, {});
await stop('SIGKILL');

const files = {};
for (const name of ['data/index.sqlite', 'data/log.sqlite'])
  new Sqlite(join(home, 'core', name)).exec('VACUUM').close();
for (const folder of ['conf', 'data']) {
  for (const name of readdirSync(join(home, 'core', folder))) {
    files[`${folder}/${name}`] = readFileSync(join(home, 'core', folder, name), 'base64');
  }
}
writeFileSync(new URL(`../fixtures/format-${INDEX_FORMAT}.json.gz`, import.meta.url), gzipSync(JSON.stringify(files)));
rmSync(home, { recursive: true });
