// How the cost of indexing and searching grows with shards: three nodes and one NATS server on loopback. Linux only.
// Usage: npm run setup && npx tsx bench/cloud.ts [--count N] [--shards 1,3,12,24]
import { readFileSync } from 'node:fs';
import { loadavg } from 'node:os';
import { parseArgs } from 'node:util';
import { seededRandom } from '../src/base/random.ts';
import { TestCluster } from '../test/cloud/cluster.ts';

const BATCH = 2000;
const SEARCHES = 100;
const VOCABULARY = 20_000;
const MS_PER_TICK = 10;

const { values } = parseArgs({
  options: { count: { type: 'string', default: '10000' }, shards: { type: 'string', default: '1,3,12,24' } },
});
const random = seededRandom(1);
const word = () => `w${Math.floor(VOCABULARY ** random())}`;
const documents = Array.from({ length: Number(values.count) }, (_, i) => ({
  id: `d${i}`,
  text: Array.from({ length: 40 }, word).join(' '),
  kind_s: `k${i % 100}`,
}));
const searches = Array.from({ length: SEARCHES }, () => ({
  q: `${word()} ${word()}`,
  facet: true,
  'facet.field': 'kind_s',
}));

const cluster = new TestCluster();
const proc = ({ child }, file) => readFileSync(`/proc/${child.pid}/${file}`, 'utf8');
const ticksOf = (member) => proc(member, 'stat').split(' ').slice(13, 15).map(Number);
const usage = () => ({
  wallMs: performance.now(),
  cpuMs: [...cluster.nodes, ...cluster.servers].flatMap(ticksOf).reduce((a, b) => a + b) * MS_PER_TICK,
  natsKb: Number(/wchar: (\d+)/.exec(proc(cluster.servers[0], 'io'))[1]) / 1024,
});

/** The CPU time of all processes, the time that passed and what NATS wrote, for each of `count` things. */
async function cost(count, work) {
  const before = usage();
  await work();
  const after = usage();
  return Object.keys(after)
    .map((key) => `${key} ${((after[key] - before[key]) / count).toFixed(1)}`)
    .join(', ');
}

async function measure(name, numShards) {
  const clients = await cluster.create(name, { numShards });
  // With one shard, ask the node that has it: that is the cost without a network.
  const [{ node_name: host }] = Object.values((await cluster.shardsOf(name)).shard1.replicas);
  const client = clients[cluster.nodes.findIndex((node) => node.name === host)];
  const searchAll = async () => {
    for (const params of searches) await client.select(params);
  };
  const costs = {
    'index 1,000': await cost(documents.length / 1000, async () => {
      for (let i = 0; i < documents.length; i += BATCH) await client.update(documents.slice(i, i + BATCH), {});
      await client.update([]);
    }),
    'first search': await cost(1, () => client.select(searches[0])),
    'new search': await cost(SEARCHES, searchAll),
    'repeated search': await cost(SEARCHES, searchAll),
  };
  await cluster.admin('DELETE', { name });
  return costs;
}

try {
  await cluster.start({ servers: 1 });
  await measure('warm-up', 3);
  for (const count of values.shards.split(',')) console.log(`${count} shards`, await measure(`of${count}`, count));
  console.log(`Load average: ${loadavg()[0].toFixed(1)}`);
} finally {
  await cluster.stop();
}
