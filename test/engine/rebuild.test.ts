import assert from 'node:assert/strict';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { homeWithCore, startProcess } from '../support/process.ts';
import { Client, createCore, schemaXml, sharedServer } from '../support/server.ts';
import { generator } from './corpus.ts';

const stemmed = (schema) => schema.replace('<filter name="lowercase"/>', '$&<filter name="porterStem"/>');
const editSchema = (core, commands) => core.get('/schema', {}, { body: commands });
const statusOf = async (server, name) => (await server.get('/admin/cores', { core: name })).status[name].rebuild;

async function rebuilt(server, name) {
  while ((await statusOf(server, name))?.state === 'running') await sleep(20);
  assert.equal(await statusOf(server, name), undefined);
}

describe('a change of schema', () => {
  const price = (type) => schemaXml(`<field name="price" type="${type}" stored="false"/>`);

  it('reindexes unstored values under their new type, with the text that they came with', async () => {
    const core = await createCore({ 'managed-schema.xml': price('int') }, [{ id: 'a', price: '007' }]);
    await editSchema(core, { 'replace-field': { name: 'price', type: 'string', stored: true } });
    await rebuilt(await sharedServer(), core.name);
    assert.deepEqual((await core.select({ q: 'price:007', fl: 'id,price' })).response.docs, [
      { id: 'a', price: '007' },
    ]);
  });

  it('applies a new copyField to the documents already there, and keeps their versions', async () => {
    const core = await createCore({}, [{ id: 'a', title_t: 'Halo' }]);
    const before = (await core.send('/select', { q: '*:*', fl: '_version_', omitHeader: true })).text;
    await editSchema(core, { 'add-copy-field': { source: 'title_t', dest: 'text' } });
    await rebuilt(await sharedServer(), core.name);
    assert.equal((await core.send('/select', { q: 'halo', fl: '_version_', omitHeader: true })).text, before);
  });

  it('leaves the old index serving when a value does not fit, and goes on once it is corrected', async () => {
    const server = await sharedServer();
    const documents = [
      { id: 'a', price: '10' },
      { id: 'b', price: 'free' },
    ];
    const core = await createCore({ 'managed-schema.xml': price('string') }, documents);
    await editSchema(core, { 'replace-field': { name: 'price', type: 'int' } });
    assert.match((await statusOf(server, core.name)).error, /doc=b.*'price'='free'/);
    assert.deepEqual(await core.ids({ q: 'price:free' }), ['b']);

    await core.update([{ id: 'b', price: 9 }]);
    await server.get('/admin/cores', { action: 'RELOAD', core: core.name });
    await rebuilt(server, core.name);
    assert.deepEqual(await core.ids({ q: 'price:[1 TO 20]', sort: 'price asc' }), ['b', 'a']);
  });

  it('ends as a fresh index would, through updates and a crash', async () => {
    const { below, words } = generator(3);
    const document = (id) => ({
      id: String(id),
      text: words(12)
        .map((word) => `${word}walk${['', 's', 'ing'][below(3)]}`)
        .join(' '),
    });
    const model = new Map(Array.from({ length: 12_000 }, (_, id) => [id, document(id)]));
    const home = homeWithCore();
    let server = await startProcess(home);
    try {
      for (const from of [0, 4000, 8000]) await server.core.update([...model.values()].slice(from, from + 4000));
      const file = join(home, 'core', 'conf', 'managed-schema.xml');
      writeFileSync(file, stemmed(readFileSync(file, 'utf8')));
      const reloading = new Client(server.url)
        .send('/admin/cores', { action: 'RELOAD', core: 'core' })
        .catch(() => undefined);
      for (let round = 0; round < 12; round++) {
        const id = below(13_000);
        model.delete(id);
        await server.core.update([model.set(id, document(id)).get(id)], { softCommit: true });
        assert.equal((await server.core.select({ q: '*:*', rows: 0 })).response.numFound, model.size);
        await sleep(30);
      }
      await server.stop('SIGKILL');
      await reloading;
      server = await startProcess(home);
      await rebuilt(new Client(server.url), 'core');
      await server.core.update([], { optimize: true });

      const fresh = await createCore({ 'managed-schema.xml': stemmed(schemaXml()) }, [...model.values()]);
      for (const q of ['w3walks', '"w1walking w2walk"', 'w11walk w102walks']) {
        const params = { q, fl: 'id,text,score' };
        assert.deepEqual((await server.core.select(params)).response, (await fresh.select(params)).response);
      }
    } finally {
      await server.stop('SIGKILL');
      rmSync(home, { recursive: true });
    }
  });
});
