// A steady mixed load on a server of its own: node --import tsx bench/soak.ts [MINUTES] [SEARCHES_PER_SECOND]
// Updates replace documents, so the index keeps its size and memory should stay level. It needs Linux's /proc.
import { rmSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { seededRandom } from '../src/base/random.ts';
import { homeWithCore, startProcess } from '../test/support/process.ts';
import { residentMb } from './process-usage.ts';

const [minutes = 10, searchesPerSecond = 40] = process.argv.slice(2).map(Number);
const DOCS = 20_000;
const REPORT_MS = 30_000;

const random = seededRandom(1);
const below = (limit) => Math.floor(random() * limit);
const word = () => `w${Math.floor(20_000 ** random())}`;
const document = (id) => ({
  id: String(id),
  text: Array.from({ length: 40 }, word).join(' '),
  kind_s: `k${below(50)}`,
  price_i: below(1000),
});
const SEARCHES = [
  () => ({ q: `${word()} ${word()}` }),
  () => ({ q: `"${word()} ${word()}"` }),
  () => ({ q: word(), fq: `price_i:[${below(500)} TO *]`, sort: 'price_i desc' }),
  () => ({ q: word(), facet: true, 'facet.field': 'kind_s' }),
  () => ({ q: word(), hl: true, 'hl.fl': 'text' }),
];

const home = homeWithCore();
const { core, pid, stop } = await startProcess(home);
for (let first = 0; first < DOCS; first += 1000) {
  await core.update(Array.from({ length: 1000 }, (_, i) => document(first + i)));
}

const start = Date.now();
const end = start + minutes * 60_000;
let requests = 0;
let failures = 0;

/** Runs `action` at this interval, or as often as it can when it takes longer. */
async function every(ms, action) {
  for (let due = Date.now() + ms; due <= end; due = Math.max(due + ms, Date.now())) {
    await sleep(Math.max(0, due - Date.now()));
    await action();
  }
}

const counted = (request) => () => {
  requests++;
  return request().catch((error) => console.error(`Failure ${++failures}: ${error.message}`));
};

function report() {
  console.log([Math.round((Date.now() - start) / 1000), requests, failures, residentMb(pid)].join('\t'));
}

const search = counted(() => core.select(SEARCHES[below(SEARCHES.length)]()));
const batch = () => Array.from({ length: 20 }, () => document(below(DOCS)));
const UPDATES = [
  [200, () => core.update(batch(), {})],
  [500, () => core.update({ delete: String(below(DOCS)) }, {})],
  [1000, () => core.update({ commit: { softCommit: true } }, {})],
  [5000, () => core.update({ delete: { query: `price_i:${below(1000)}` } }, {})],
  [15_000, () => core.update({ commit: {} }, {})],
];

console.log(['seconds', 'requests', 'failures', 'resident MB'].join('\t'));
await Promise.all([
  every(REPORT_MS, report),
  every(2000 / searchesPerSecond, search),
  every(2000 / searchesPerSecond, search),
  ...UPDATES.map(([ms, request]) => every(ms, counted(request))),
]);
report();
await stop();
rmSync(home, { recursive: true });
process.exitCode = failures > 0 ? 1 : 0;
