import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { readDefinition } from '../../src/core/core-location.ts';
import { IndexStore } from '../../src/storage/index-store.ts';
import { definitionText } from '../../src/update/rebuild/indexed-definition.ts';
import { eventually, sundog } from '../durability/support.ts';
import { Client, temporaryDirectory } from '../support/server.ts';
import { AS_ADMIN, ask, readSample, samplesOf, unpack } from './samples.ts';

const ERUPTION = {
  id: 'v3',
  timestamp: '2024-03-01T09:00:00Z',
  lang: 'en',
  title: 'Grindavik volcano erupts, Iceland',
};

/** A rebuild starts afresh when its home has moved. This makes it go on, as it does after an upgrade in place. */
function retargetRebuild(home) {
  const instanceDir = join(home, 'rebuilding');
  const definition = readDefinition({ home, instanceDir, properties: { name: 'rebuilding' } });
  const target = createHash('sha256').update(definitionText(definition)).digest('hex');
  const store = new IndexStore(join(instanceDir, 'data', 'index.sqlite'));
  store.commit({ rebuild: JSON.stringify({ ...JSON.parse(store.setting('rebuild')), target }) }, new Map());
  store.close();
}

/** Serves a copy of a sample's home for the length of a suite. `prepare` may change the copy first. */
function serveCopy(files, prepare) {
  const client = new Client(undefined, AS_ADMIN);
  let server;
  before(async () => {
    client.home = unpack(files, temporaryDirectory());
    await prepare(client.home);
    const { startServer } = await import('sundog');
    server = await startServer({ home: client.home, port: 0 });
    client.url = new URL(server.url).origin;
  });
  after(async () => {
    await server?.close();
    rmSync(client.home, { recursive: true });
  });
  return client;
}

for (const name of samplesOf('home')) {
  describe(`the home in ${name}`, () => {
    const { files, questions } = readSample(name);
    let verdict;
    const server = serveCopy(files, async (home) => {
      verdict = await sundog('verify', '--home', home);
      retargetRebuild(home);
    });
    const count = async (core, q) => (await server.get(`/solr/${core}/select`, { q })).response.numFound;

    async function checkAnswers(asked) {
      for (const question of asked) assert.deepEqual(await ask(server, question), question.answer);
    }

    it('is sound, and has a log to replay', () => {
      assert.equal(verdict.code, 0, verdict.output);
      assert.match(verdict.output, /types: sound .*log batches: 3/);
    });

    it('gives the answers that it gave then', () => checkAnswers(questions));

    it('gives them after a merge', async () => {
      await server.get('/solr/types/update', { optimize: true }, { body: [] });
      await checkAnswers(questions.filter(({ path }) => path.startsWith('/solr/types')));
    });

    it('finishes the rebuild that was under way', () =>
      eventually(async () => assert.equal(await count('rebuilding', 'words:two'), 4200)));

    it('adds an article to the story that it began', async () => {
      const { storyId } = await server.get('/stories/streams/news/articles/v1');
      const { assignments } = await server.get('/stories/streams/news/articles', {}, { body: [ERUPTION] });
      assert.equal(assignments[0].storyId, storyId);
    });

    it('restores its backup and its snapshot', async () => {
      const admin = (action, params) =>
        server.get('/solr/admin/cores', { action, core: 'types', location: 'data', ...params });
      await admin('RESTORECORE', { name: 'early' });
      assert.equal(await count('types', 'halo'), 9);
      await admin('BACKUPCORE', { name: 'again', commitName: 'early' });
      await admin('RESTORECORE', { name: 'again' });
      assert.equal(await count('types', 'halo'), 10);
    });

    it('still wants its passwords', () =>
      new Client(server.url, { authorization: `Basic ${btoa('admin:wrong')}` }).error(401, '/solr/types/select'));
  });
}

describe('data of a later release', () => {
  const REQUESTS = {
    'graph/data/index.sqlite': ['/solr/graph/select', { q: '*:*' }],
    'types/data/log.sqlite': ['/solr/types/select', { q: '*:*' }],
    'learned/data/features.sqlite': ['/api/v2/learn', { core: 'learned', async: false }, { body: {} }],
    'learned/data/snapshot.later/index.sqlite': [
      '/solr/learned/replication',
      { command: 'restore', name: 'later', wait: true },
    ],
    'story-streams/news.db': ['/stories/streams/news/articles', {}, { body: [ERUPTION] }],
    'story-streams/other.model.json': ['/stories/streams/other/articles', {}, { body: [ERUPTION] }],
  };
  const { files } = readSample(samplesOf('home')[0]);
  const written = new Map();
  const server = serveCopy(files, (home) => {
    unpack({ 'learned/data/snapshot.later/index.sqlite': files['learned/data/index.sqlite'] }, home);
    for (const file of Object.keys(REQUESTS)) {
      if (file.endsWith('.json')) writeFileSync(join(home, file), '{"version": 99}');
      else new Sqlite(join(home, file)).exec('PRAGMA user_version = 99').close();
      written.set(file, readFileSync(join(home, file)));
    }
  });

  for (const [file, request] of Object.entries(REQUESTS)) {
    it(`is refused and left as it is: ${file}`, async () => {
      const { status, text } = await server.send(...request);
      assert.ok(status >= 400, text);
      assert.match(text, /has format 99, but this Sundog reads format \d+\. Use a newer release/);
      assert.ok(text.includes(file), text);
      assert.ok(readFileSync(join(server.home, file)).equals(written.get(file)));
    });
  }

  it('is not called damaged', async () => {
    const { code, output } = await sundog('verify', '--home', server.home, '--core', 'graph');
    assert.equal(code, 1);
    assert.match(output, /^graph: not checked\. .*Use a newer release/);
  });

  it("is told from another program's database, which is refused too", async () => {
    new Sqlite(join(server.home, 'story-streams/foreign.db')).exec('CREATE TABLE own (value)').close();
    assert.match((await server.send('/stories/streams/foreign')).text, /database of another program/);
  });
});
