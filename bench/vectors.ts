// Recall@10 and latency of {!knn} on clustered vectors, for any server that speaks Solr's API.
// Usage: npx tsx bench/vectors.ts [--start PROGRAM | --url http://HOST/solr/CORE] [--count N] [--queries N] [--spread X]
// PROGRAM is run as `PROGRAM start --home DIR --port N`. A CORE must be empty, and have the fields of SCHEMA below.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { Agent, type IncomingMessage, request } from 'node:http';
import { loadavg, tmpdir } from 'node:os';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { setTimeout } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import { packagePath } from '../src/base/package.ts';
import { seededRandom } from '../src/base/random.ts';

const DIMENSION = 128;
const CLUSTERS = 100;
const WANTED = 10;
const BATCH = 1000;
const WARM_UP_ROUNDS = 10;
const SCHEMA = `<schema name="vectors" version="1.7">
  <fieldType name="string" class="solr.StrField"/>
  <fieldType name="vector" class="solr.DenseVectorField" vectorDimension="${DIMENSION}" similarityFunction="euclidean"/>
  <field name="id" type="string"/>
  <field name="vector" type="vector" stored="false"/>
  <uniqueKey>id</uniqueKey>
</schema>`;
const CONFIG = `<config>
  <luceneMatchVersion>9.12</luceneMatchVersion>
  <schemaFactory class="ClassicIndexSchemaFactory"/>
  <requestHandler name="/select" class="solr.SearchHandler"/>
</config>`;

const { values: options } = parseArgs({
  options: {
    start: { type: 'string', default: packagePath('bin', 'sundog') },
    url: { type: 'string' },
    port: { type: 'string', default: '18990' },
    count: { type: 'string', default: '100000' },
    queries: { type: 'string', default: '200' },
    spread: { type: 'string', default: '1' },
  },
});
const core = options.url ?? `http://127.0.0.1:${options.port}/solr/vectors`;
const agent = new Agent({ keepAlive: true });

async function post(path: string, type: string, body: string): Promise<string> {
  const sent = request(core + path, { method: 'POST', agent, headers: { 'content-type': type } }).end(body);
  const [reply] = (await once(sent, 'response')) as [IncomingMessage];
  const answer = await text(reply);
  if (reply.statusCode !== 200) throw new Error(answer);
  return answer;
}

const select = (q: string): Promise<string> =>
  post(
    '/select',
    'application/x-www-form-urlencoded',
    String(new URLSearchParams({ q, fl: 'id', rows: String(WANTED), omitHeader: 'true' })),
  );

/** Resolves to what stops the server. */
async function startServer(): Promise<() => Promise<void>> {
  const home = mkdtempSync(join(tmpdir(), 'vectors-'));
  mkdirSync(join(home, 'vectors', 'conf'), { recursive: true });
  const files = { 'core.properties': '', 'conf/schema.xml': SCHEMA, 'conf/solrconfig.xml': CONFIG };
  for (const [name, contents] of Object.entries(files)) writeFileSync(join(home, 'vectors', name), contents);
  const server = spawn(options.start, ['start', '--home', home, '--port', options.port], { stdio: 'ignore' });
  const exit = once(server, 'exit');
  while (!(await select('*:*').catch(() => undefined))) {
    if (server.exitCode !== null) throw new Error(`${options.start} ended with ${server.exitCode}.`);
    await setTimeout(200);
  }
  return async () => {
    server.kill();
    await exit;
    rmSync(home, { recursive: true });
  };
}

/** Normal noise around centres that are themselves normal, with `spread` as the ratio of the two deviations. */
function clusteredVectors(count: number): number[][] {
  const random = seededRandom(1);
  const normal = (): number => Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());
  const centers = Array.from({ length: CLUSTERS }, () => Array.from({ length: DIMENSION }, normal));
  const near = (center: number[]): number[] =>
    center.map((x) => Math.round((x + normal() * Number(options.spread)) * 1000) / 1000);
  return Array.from({ length: count }, () => near(centers[Math.floor(random() * CLUSTERS)]));
}

function trueNeighbours(vectors: readonly number[][], query: readonly number[]): Set<string> {
  const distances = Float64Array.from(vectors, (vector) => {
    let sum = 0;
    for (let i = 0; i < DIMENSION; i++) sum += (vector[i] - query[i]) ** 2;
    return sum;
  });
  const limit = distances.toSorted()[WANTED - 1];
  return new Set([...distances.keys()].filter((id) => distances[id] <= limit).map(String));
}

async function measure(queries: readonly number[][], truth: readonly Set<string>[], topK: number): Promise<object> {
  const millis: number[] = [];
  let found = 0;
  for (const [i, query] of queries.entries()) {
    const q = `{!knn f=vector topK=${topK}}[${query}]`;
    const start = performance.now();
    const answer = await select(q);
    millis.push(performance.now() - start);
    const { docs } = (JSON.parse(answer) as { response: { docs: { id: string }[] } }).response;
    found += docs.filter(({ id }) => truth[i].has(id)).length;
  }
  millis.sort((a, b) => a - b);
  const at = (share: number): number => Number(millis[Math.floor(millis.length * share)].toFixed(2));
  return { topK, 'recall@10': found / (queries.length * WANTED), 'median ms': at(0.5), 'p95 ms': at(0.95) };
}

const vectors = clusteredVectors(Number(options.count) + Number(options.queries));
const queries = vectors.splice(Number(options.count));
const truth = queries.map((query) => trueNeighbours(vectors, query));
const stop = options.url ? undefined : await startServer();
try {
  const start = performance.now();
  for (let from = 0; from < vectors.length; from += BATCH) {
    const documents = vectors.slice(from, from + BATCH).map((vector, i) => ({ id: String(from + i), vector }));
    await post('/update', 'application/json', JSON.stringify(documents));
  }
  await post('/update?commit=true', 'application/json', '[]');
  console.log(`Indexed ${vectors.length} vectors in ${((performance.now() - start) / 1000).toFixed(1)} s.`);
  for (let round = 0; round < WARM_UP_ROUNDS; round++) await measure(queries, truth, 40);
  // Solr walks its graphs only as wide as topK, so asking for more than ten is its way to better recall.
  const rows: object[] = [];
  for (const topK of [10, 20, 40, 80, 160]) rows.push(await measure(queries, truth, topK));
  console.table(rows);
  console.log(`Load average: ${loadavg()[0].toFixed(1)}`);
} finally {
  agent.destroy();
  await stop?.();
}
