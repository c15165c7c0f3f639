// The home of a killed server, with one of everything that a server stores.
import assert from 'node:assert/strict';
import { readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import Sqlite from 'better-sqlite3';
import { loadModel, saveModel } from '../../src/stories/model.ts';
import { sundog } from '../durability/support.ts';
import { dataConfig, IMPORT_HANDLER } from '../import/support.ts';
import { subjectDocuments } from '../support/explore.ts';
import { startProcess } from '../support/process.ts';
import { Client, configXml, schemaXml, temporaryDirectory, writeConfigset } from '../support/server.ts';
import * as everyType from './every-type.ts';
import { AS_ADMIN, CREDENTIALS, pack, withAnswers } from './samples.ts';

const range = (from, to) => Array.from({ length: to - from }, (_, i) => from + i);

async function createCore(server, name, files) {
  writeConfigset(join(server.home, name), files);
  await server.get('/solr/admin/cores', { action: 'CREATE', name });
  return new Client(`${server.url}/solr/${name}`, AS_ADMIN);
}

/** Segments with deletions, a log, a backup, a snapshot, and what the APIs write to a configset. */
async function storeDocuments(server) {
  const core = await createCore(server, 'types', everyType.FILES);
  await core.get('/schema/analysis/stopwords/en', {}, { body: ['stopped'], method: 'PUT' });
  await core.get('/config/params', {}, { body: { set: { few: { rows: 2, fl: 'id', sort: 'n_i desc' } } } });
  const handler = { name: '/few', class: 'solr.SearchHandler', useParams: 'few' };
  await core.get('/config', {}, { body: { 'add-requesthandler': handler } });
  await core.update(everyType.documents(0, 10));
  await server.get('/solr/admin/cores', { action: 'CREATESNAPSHOT', core: 'types', commitName: 'early' });
  await core.update({ delete: 'd3' });
  await core.get('/replication', { command: 'backup', name: 'early', wait: true });
  await core.update(everyType.documents(8, 150));
  for (const logged of [everyType.documents(149, 152), { delete: 'd4' }, { delete: { query: 'n_i:[5 TO 6]' } }])
    await core.update(logged, { softCommit: true });
  return [...everyType.questions('/solr/types'), { path: '/solr/types/few', params: { q: '*:*' }, part: 'response' }];
}

/** Enough vectors for a graph. */
async function storeGraph(server) {
  const type = '<fieldType name="v" class="solr.DenseVectorField" vectorDimension="2" hnswMaxConnections="4"/>';
  const schema = schemaXml(`${type}<field name="v" type="v"/>`).replace(/<field name="_version_".*/, '');
  const core = await createCore(server, 'graph', { 'managed-schema.xml': schema });
  await core.update(
    range(0, 4096).map((n) => ({ id: n, v: [n % 64, n >> 6] })),
    { optimize: true },
  );
  return [{ path: '/solr/graph/select', params: { q: '{!knn f=v topK=1}[20,30]', fl: 'id' }, part: 'response.docs' }];
}

async function storeFeatures(server) {
  await (await createCore(server, 'learned')).update(subjectDocuments());
  const params = { core: 'learned', async: false };
  await server.get('/api/v2/learn', params, { body: {} });
  const labels = { type: 'labels:direct', labels: [{ label: 'red giant' }] };
  const vector = { type: 'vector:labelEmbedding', labels };
  const stages = {
    counted: { type: 'labels:scored', labels, scorer: { type: 'labelScorer:df' } },
    vector,
    nearLabels: { type: 'labels:embeddingNearestNeighbors', vector, limit: 3 },
    nearDocuments: { type: 'documents:embeddingNearestNeighbors', vector, limit: 3 },
  };
  return [{ path: '/api/v2/analysis', params, body: { stages }, part: 'result' }];
}

/** The import's document shows the time of the import before it. */
async function storeImport(server) {
  const entity = `<entity name="once" processor="PlainTextEntityProcessor" url="conf/data-config.xml"
    transformer="TemplateTransformer"><field column="id" template="\${dih.last_index_time}"/></entity>`;
  const core = await createCore(server, 'imported', {
    'solrconfig.xml': configXml(IMPORT_HANDLER),
    'data-config.xml': dataConfig('<dataSource type="FileDataSource"/>', entity),
  });
  await core.get('/dataimport', { command: 'full-import', synchronous: true });
  const params = { command: 'full-import', debug: true };
  return [{ path: '/solr/imported/dataimport', params, part: 'documents' }];
}

/** Enough articles for a checkpoint of the term counts, and some after it. */
async function storeStories(server) {
  const article = (id, title, more) => ({ id, title, timestamp: '2024-03-01T08:00:00Z', lang: 'en', ...more });
  const post = (articles) => server.get('/stories/streams/news/articles', {}, { body: articles });
  await post(range(0, 2000).map((n) => article(`w${n}`, 'Weather today', { timestamp: '2024-01-01T00:00:00Z' })));
  await post([
    article('v1', 'Volcano erupts near Grindavik in Iceland'),
    article('c1', 'Carlsen wins chess championship in Toronto', { vector: [0.5, 1] }),
    article('v2', 'Iceland volcano erupts again, Grindavik evacuated'),
  ]);
  saveModel(join(server.home, 'story-streams', 'news.model.json'), loadModel());
  return [
    { path: '/stories/streams/news/stories', params: { from: '2024-02-01' }, part: 'stories' },
    { path: '/stories/streams/news/articles/v2', part: 'storyId' },
  ];
}

/** Resolves when a rebuild has saved one segment and has another to go. */
async function startRebuild(server) {
  const schema = schemaXml('<field name="words" type="string"/>').replace(/<field name="_version_".*/, '');
  const core = await createCore(server, 'rebuilding', { 'managed-schema.xml': schema });
  for (const from of [0, 2100]) await core.update(range(from, from + 2100).map((id) => ({ id, words: 'Two words' })));
  const index = new Sqlite(join(server.home, 'rebuilding', 'data', 'index.sqlite'), { readonly: true });
  const progress = index.prepare("SELECT 1 FROM settings WHERE name = 'rebuild' AND value <> 'null'");
  core.send('/schema', {}, { body: { 'replace-field': { name: 'words', type: 'text' } } }).catch(() => undefined);
  while (!progress.get()) await nextTurn();
  return () => {
    assert.ok(progress.get(), 'The rebuild ended before the kill. Try again.');
    index.close();
  };
}

export async function freezeHome() {
  const home = temporaryDirectory();
  await sundog('auth', 'enable', '--home', home, '--credentials', CREDENTIALS);
  const { url, stop } = await startProcess(home);
  const server = Object.assign(new Client(new URL(url).origin, AS_ADMIN), { home });
  const questions = [];
  let checkRebuild;
  try {
    for (const store of [storeDocuments, storeGraph, storeFeatures, storeImport, storeStories])
      questions.push(...(await withAnswers(server, await store(server))));
    checkRebuild = await startRebuild(server);
  } finally {
    await stop('SIGKILL');
  }
  checkRebuild();
  // This folds the write-ahead logs in, and drops the free pages.
  for (const name of readdirSync(home, { recursive: true }))
    if (/\.(sqlite|db)$/.test(name)) new Sqlite(join(home, name)).exec('VACUUM').close();
  const files = pack(home);
  rmSync(home, { recursive: true });
  return { files, questions };
}
