// The server's memory while bin/post loads a large CSV file: npx tsx bench/csv-load.ts [MEGABYTES] [SHAPE...]
// The shapes are prose, table and schemaless. It needs Linux's /proc.
import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { closeSync, openSync, rmSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import { seededRandom } from '../src/base/random.ts';
import { homeWithCore, startProcess, SUNDOG } from '../test/support/process.ts';
import { Client } from '../test/support/server.ts';
import { cpuMs, peakResidentMb, residentMb } from './process-usage.ts';

interface Shape {
  /** Without one, the core has the tests' schema. */
  readonly configSet?: string;
  readonly columns: Readonly<Record<string, (row: number) => string | number>>;
}

const VOCABULARY = 2_000_000;
const IDLE_MS = 90_000;

const random = seededRandom(1);
const below = (limit: number): number => Math.floor(random() * limit);
const letters = (number: number): string => number.toString(26).replace(/\d/g, (digit) => 'qrstuvwxyz'[Number(digit)]);
const vocabulary = Array.from({ length: VOCABULARY }, (_, rank) => letters(rank * 31 + 700));
/** By Zipf's law, so new words keep coming. */
const word = (): string => vocabulary[Math.floor(VOCABULARY ** random())];
const words = (count: number): string => Array.from({ length: count }, word).join(' ');
const hex = (): string => (2 ** 32 + below(2 ** 32)).toString(16).slice(1);
const uniqueId = (): string => `${hex()}-${hex()}-${hex()}`;
const date = (): string => new Date(1.5e12 + below(3e8) * 1000).toISOString().replace('.000', '');
const price = (): string => (below(100_000) / 100).toFixed(2);
const several = (count: number, name: string, value: (i: number) => string | number): Shape['columns'] =>
  Object.fromEntries(Array.from({ length: count }, (_, i) => [name.replace('#', String(i)), () => value(i)]));

const SHAPES: Readonly<Record<string, Shape>> = {
  prose: { columns: { id: (row) => row, title_t: () => words(8), text: () => `"${words(100 + below(800))}."` } },
  table: {
    columns: {
      id: uniqueId,
      order_s: (row) => `order-${row}`,
      email_s: () => `${word()}.${below(100_000)}@example.com`,
      name_t: () => words(2),
      placed_dt: date,
      price_d: price,
      ...several(6, 'kind#_s', (i) => `k${below(5 ** (i + 1))}`),
      ...several(8, 'count#_i', (i) => below(6 ** (i + 1))),
    },
  },
  schemaless: {
    configSet: '_default',
    columns: {
      id: uniqueId,
      name: () => words(3),
      city: () => vocabulary[below(5000)],
      remark: () => words(10 + below(40)),
      placed: date,
      price,
      count: () => below(1000),
    },
  },
};

/** Returns the number of rows. */
function writeCsv(path: string, { columns }: Shape, megabytes: number): number {
  const file = openSync(path, 'w');
  const makers = Object.values(columns);
  let rows = 0;
  for (let bytes = writeSync(file, `${Object.keys(columns)}\n`); bytes < megabytes * 2 ** 20;) {
    const lines = Array.from({ length: 100 }, () => (rows++, `${makers.map((make) => make(rows))}\n`));
    bytes += writeSync(file, lines.join(''));
  }
  closeSync(file);
  return rows;
}

async function load(name: string, megabytes: number): Promise<void> {
  const { configSet } = SHAPES[name];
  const home = homeWithCore();
  const csv = join(home, 'rows.csv');
  const rows = writeCsv(csv, SHAPES[name], megabytes);
  const { url, pid, stop } = await startProcess(home);
  try {
    if (configSet) await new Client(url).get('/admin/cores', { action: 'CREATE', name, configSet });
    const core = new Client(`${url}/${configSet ? name : 'core'}`);
    await promisify(execFile)(SUNDOG, ['post', '--url', `${core.url}/update`, csv]);
    assert.equal((await core.select({ q: '*:*', rows: 0 })).response.numFound, rows);
    // Merges go on after the answer, and count.
    await sleep(IDLE_MS);
    console.log([name, rows, Math.round(cpuMs(pid) / 1000), peakResidentMb(pid), residentMb(pid)].join('\t'));
  } finally {
    await stop('SIGKILL');
    rmSync(home, { recursive: true });
  }
}

const [megabytes = '1024', ...names] = process.argv.slice(2);
console.log(['shape', 'rows', 'CPU seconds', 'peak MB', `MB ${IDLE_MS / 1000} s later`].join('\t'));
for (const name of names.length > 0 ? names : Object.keys(SHAPES)) await load(name, Number(megabytes));
