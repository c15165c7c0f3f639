// The cost of learning, and the quality of document embeddings and their clusters, on labelled stories.
// Usage: npx tsx bench/explore.ts STORIES.jsonl.gz [--every N] [--copies N] [--clusters cd|ap] [--no-quality]
// A story has id, title, body and categories. Times are those of the CPU, summed over this process's threads.
import { readFileSync, rmSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { gunzipSync } from 'node:zlib';
import type { LearningSummary } from '../src/analysis-api/features/learn.ts';
import { membersOf } from '../src/analysis-api/stages/clusters.ts';
import type { Cluster } from '../src/analysis-api/stages/model.ts';
import type { TaskReport } from '../src/analysis-api/tasks.ts';
import { buildCorpus } from '../src/mining/corpus.ts';
import { countsOf } from '../src/mining/features/rows.ts';
import { productSearch } from '../src/mining/graphs/similarity-graph.ts';
import { kMeans } from '../src/mining/k-means.ts';
import { languageNamed } from '../src/mining/languages.ts';
import { buildTermVectors } from '../src/mining/term-vectors.ts';
import { Client, createCore, sharedServer } from '../test/support/server.ts';

interface Story {
  id: string;
  title: string;
  body: string;
  categories: string[];
}

const NEIGHBOURS = 10;
const BATCH = 2000;
const POLL_MS = 1000;
const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    every: { type: 'string', default: '1' },
    copies: { type: 'string', default: '1' },
    clusters: { type: 'string', default: 'cd' },
    'no-quality': { type: 'boolean' },
  },
});
const english = languageNamed('English');
const lines = gunzipSync(readFileSync(positionals[0])).toString().trim().split('\n');
const stories = lines.filter((_, i) => i % Number(options.every) === 0).map((line) => JSON.parse(line) as Story);

/** Plain copies would make every phrase frequent. Each copy has words of its own, but for the function words. */
function copyOf(text: string, copy: number): string {
  const prefix = String.fromCharCode(0x61 + copy);
  return copy === 0
    ? text
    : text.replace(/\p{L}+/gu, (word) => (english.isStopWord(word.toLowerCase()) ? word : prefix + word));
}

async function timed<T>(name: string, work: () => Promise<T>): Promise<T> {
  const [usage, startedAt] = [process.cpuUsage(), performance.now()];
  const result = await work();
  const { user, system } = process.cpuUsage(usage);
  console.log(
    `${name}: ${((user + system) / 1e6).toFixed(1)} s of CPU, ${((performance.now() - startedAt) / 1000).toFixed(1)} s elapsed`,
  );
  return result;
}

/** Polls, since `fetch` gives up after five minutes, and charges the time between polls to the task under way. */
async function learn(api: Client, core: string): Promise<{ result: LearningSummary; cpuByTask: Map<string, number> }> {
  const started = await api.send('/learn', { core }, { body: {} });
  const job = new Client(started.headers.get('location'));
  const cpuByTask = new Map<string, number>();
  for (;;) {
    const usage = process.cpuUsage();
    const { result, status } = await job.get('/result', { timeoutMs: POLL_MS });
    const { user, system } = process.cpuUsage(usage);
    const task = status.tasks.findLast((one: TaskReport) => one.status !== 'NEW')?.name ?? 'Starting';
    cpuByTask.set(task, (cpuByTask.get(task) ?? 0) + (user + system) / 1e6);
    if (result) return { result, cpuByTask };
  }
}

function entropy(values: readonly unknown[]): number {
  return [...countsOf(values).values()].reduce(
    (sum, count) => sum - (count / values.length) * Math.log(count / values.length),
    0,
  );
}

/** Mutual information over the mean of the two entropies. A story in no group counts as a group of its own. */
function nmi(groups: readonly (readonly number[])[], topics: readonly string[]): number {
  const groupOf = topics.map((_, story) => -1 - story);
  groups.forEach((members, group) => members.forEach((story) => (groupOf[story] = group)));
  const both = entropy(groupOf) + entropy(topics);
  return (2 * (both - entropy(topics.map((topic, story) => `${groupOf[story]} ${topic}`)))) / both;
}

function precision(neighbours: readonly (readonly number[])[], topics: readonly string[]): number {
  return (
    neighbours.flatMap((own, story) => own.filter((other) => topics[other] === topics[story])).length /
    NEIGHBOURS /
    topics.length
  );
}

async function measureQuality(api: Client, core: string): Promise<void> {
  const matrix = {
    type: 'matrix:knnVectorsSimilarity',
    maxNeighbors: NEIGHBOURS,
    vectors: { type: 'vectors:precomputedDocumentEmbeddings' },
  };
  const stages = {
    documents: { type: 'documents:byQuery', query: { type: 'query:string', query: 'topics_i:1' }, limit: 'unlimited' },
    ids: { type: 'values:fromDocumentField', fieldName: 'id' },
    matrix,
    clusters: { type: `clusters:${options.clusters}` },
  };
  const { result } = await timed('Neighbours and clusters', () =>
    api.get('/analysis', { core, async: false }, { body: { stages } }),
  );
  const byId = new Map(stories.map((story) => [`0-${story.id}`, story]));
  const single: Story[] = result.ids.values.map((id: string) => byId.get(id));
  const topics = single.map(({ categories }) => categories[0]);
  const corpus = buildCorpus(
    single.map(
      ({ title, body }) =>
        [
          ['title', title],
          ['body', body],
        ] as const,
    ),
    english,
  );
  const weighting = (count: number, share: number): number => (1 + Math.log(count)) * -Math.log(share);
  const { vectors, terms } = buildTermVectors(corpus, { weighting, minDocuments: 2, maxShare: 1, maxTerms: Infinity });
  const find = productSearch(vectors, terms.length);
  const byTfIdf = vectors.map((vector, story) => find(vector, NEIGHBOURS, story).indices);
  console.log(
    `Of the ${NEIGHBOURS} nearest neighbours of ${single.length} stories with one topic, the share with that topic:`,
  );
  console.log(
    `  embeddings ${precision(result.matrix.indices, topics).toFixed(3)}, TF-IDF ${precision(byTfIdf, topics).toFixed(3)}`,
  );
  const groups = result.clusters.clusters.map((cluster: Cluster) => membersOf(cluster).map(({ index }) => index));
  const baseline = kMeans(vectors, [...vectors.keys()], {
    dimensions: terms.length,
    count: groups.length,
    iterations: 20,
  });
  console.log(
    `NMI of ${groups.length} clusters: ${nmi(groups, topics).toFixed(3)}, k-means on TF-IDF ${nmi(baseline, topics).toFixed(3)}`,
  );
}

const server = await sharedServer();
try {
  const core = await createCore();
  const api = new Client(new URL('/api/v2', server.url).href);
  const batches: string[] = [];
  for (let copy = 0; copy < Number(options.copies); copy++) {
    const documents = stories.map(({ id, title, body, categories }) => ({
      id: `${copy}-${id}`,
      title_t: copyOf(title, copy),
      body_t: copyOf(body, copy),
      topics_i: copy === 0 ? categories.length : 0,
    }));
    for (let at = 0; at < documents.length; at += BATCH) batches.push(JSON.stringify(documents.slice(at, at + BATCH)));
  }
  await timed('Indexing', async () => {
    for (const batch of batches.splice(0)) await core.update(batch, {});
    await core.update([]);
  });
  const { result, cpuByTask } = await timed('Learning', () => learn(api, core.name));
  for (const [name, seconds] of cpuByTask) console.log(`  ${name}: ${seconds.toFixed(1)} s of CPU`);
  console.log(`${result.documents} documents, ${result.labels} labels, ${result.stopLabels} stop labels`);
  if (!options['no-quality']) await measureQuality(api, core.name);
} finally {
  await server.close();
  rmSync(server.home, { recursive: true, force: true });
}
