import assert from 'node:assert/strict';
import { once } from 'node:events';
import { existsSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { connect } from 'node:http2';
import { join } from 'node:path';
import { startServer } from 'sundog';
import { Client, temporaryDirectory, writeConfigset } from '../support/server.ts';

describe('startServer', () => {
  let home;
  beforeEach(() => (home = temporaryDirectory()));
  afterEach(() => rmSync(home, { recursive: true }));

  async function serving(options, use) {
    const server = await startServer({ port: 0, ...options });
    try {
      await use(new Client(server.url), server);
    } finally {
      await server.close();
    }
    return server;
  }

  it('serves given cores in memory, and leaves nothing behind, with an HTTP/2 client still connected', async () => {
    const cores = { books: { documents: [{ id: '1', title: 'Dune' }] } };
    const { home: used } = await serving({ inMemory: true, cores }, async (solr, { url }) => {
      assert.equal((await solr.get('/books/select', { q: 'title:dune' })).response.numFound, 1);
      assert.deepEqual(await solr.ids({ q: '*:*' }), ['1'], 'the only core serves URLs that name none');
      assert.match(await solr.error(404, '/boks/select'), /books/);
      await once(connect(url), 'remoteSettings');
    });
    assert.ok(!existsSync(used));
  });

  it('says why a core cannot be made, and keeps none of it', async () => {
    const cores = { bad: { documents: [{ id: '1', size_i: 'many' }] } };
    await assert.rejects(startServer({ home, port: 0, cores }), /core bad.*many/);
    assert.deepEqual(readdirSync(home), ['sundog.lock']);
    await assert.rejects(startServer({}), /home or inMemory/);
  });

  it('follows solr.xml, and finds its cores again', async () => {
    writeFileSync(
      join(home, 'solr.xml'),
      '<solr><str name="coreRootDirectory">cores</str><str name="configSetBaseDir">sets</str></solr>',
    );
    writeConfigset(join(home, 'sets', 'plain'));
    await serving({ home }, async (solr) => {
      await solr.get('/admin/cores', { action: 'CREATE', name: 'first', configSet: 'plain' });
      await solr.get('/admin/cores', { action: 'CREATE', name: 'second', configSet: '_default' });
      await solr.get('/first/update', {}, { body: [{ id: 'kept' }] });
      await solr.get('/admin/cores', { action: 'RENAME', core: 'first', other: 'collection1' });
    });
    assert.deepEqual(
      [readdirSync(join(home, 'cores')), readdirSync(join(home, 'sets'))],
      [
        ['first', 'second'],
        ['_default', 'plain'],
      ],
    );
    await serving({ home, cores: { collection1: { documents: [{ id: 'not again' }] } } }, async (solr) => {
      assert.deepEqual(await solr.ids({ q: '*:*' }), ['kept']);
    });
  });
});
