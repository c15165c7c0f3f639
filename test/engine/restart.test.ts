import assert from 'node:assert/strict';
import { randomBytes } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { eventually } from '../durability/support.ts';
import { homeWithCore, startProcess } from '../support/process.ts';
import { Client, configXml, temporaryDirectory } from '../support/server.ts';

describe('the server as a process', () => {
  let home;
  let server;

  afterEach(async () => {
    await server.stop('SIGKILL');
    rmSync(home, { recursive: true });
  });

  for (const signal of ['SIGKILL', 'SIGTERM']) {
    it(`has every acknowledged update after ${signal}`, async () => {
      server = await startProcess((home = homeWithCore()));
      await server.core.update(['a', 'b', 'c'].map((id) => ({ id, text: id })));
      await server.core.update([{ id: 'd', n_i: '007', at_dt: '2020-01-01T00:00:00Z' }], { softCommit: true });
      await server.core.update({ delete: { query: 'text:b' } }, {});
      await server.core.update({ delete: 'c' }, {});
      await server.core.update([{ id: 'e' }], {});
      assert.equal(await server.stop(signal), signal === 'SIGTERM' ? 0 : null);

      server = await startProcess(home);
      const { response } = await server.core.select({ q: '*:*', fl: 'id,n_i,at_dt' });
      assert.deepEqual(response.docs, [{ id: 'a' }, { id: 'd', n_i: 7, at_dt: '2020-01-01T00:00:00Z' }, { id: 'e' }]);
    });
  }

  it('keeps in the index only the properties that its configset names', async () => {
    const config = configXml('<indexConfig><ramBufferSizeMB>${buffer.size}</ramBufferSizeMB></indexConfig>');
    const args = ['-Dbuffer.size=12.345', '-Dshop.password=opensesame'];
    server = await startProcess((home = homeWithCore({ 'solrconfig.xml': config })), { args });
    await server.core.update([{ id: 'a' }]);
    await server.stop();
    const index = readFileSync(join(home, 'core', 'data', 'index.sqlite'));
    assert.deepEqual([index.includes('12.345'), index.includes('opensesame')], [true, false]);
    server = await startProcess(home, { args: ['-Dbuffer.size=20'] });
    assert.equal((await server.core.select({ q: '*:*' })).response.numFound, 1);
  });

  const segmentCount = async () => Object.keys((await server.core.get('/admin/segments')).segments).length;

  it('replays its log within ramBufferSizeMB', async () => {
    const config = configXml('<indexConfig><ramBufferSizeMB>0.001</ramBufferSizeMB></indexConfig>');
    server = await startProcess((home = homeWithCore({ 'solrconfig.xml': config })));
    await server.core.update(
      Array.from({ length: 80 }, (_, id) => ({ id: String(id) })),
      {},
    );
    await server.stop('SIGKILL');
    server = await startProcess(home);
    assert.equal((await server.core.select({ q: '*:*' })).response.numFound, 80);
    assert.equal(await segmentCount(), 5);
  });

  it('resumes a merge that a stop cut off, with no further update', async () => {
    server = await startProcess((home = homeWithCore()));
    const document = (id) => ({ id: String(id), text: randomBytes(12_000).toString('hex').replace(/.{8}/g, '$& ') });
    for (let id = 0; id < 9; id++) await server.core.update([document(id)]);
    // The stop itself writes the tenth segment.
    await server.core.update([document(9)], {});
    await server.stop();
    server = await startProcess(home);
    await eventually(async () => assert.equal(await segmentCount(), 1));
    assert.equal((await server.core.select({ q: '*:*' })).response.numFound, 10);
    // The writer that merged leaves, and the next update starts another.
    await eventually(async () => assert.ok(!existsSync(join(home, 'core/data/log.sqlite'))));
    await server.core.update([document(9), document(10)]);
    assert.equal((await server.core.select({ q: '*:*' })).response.numFound, 11);
  });

  it('serves the other cores when one is broken, and says why it is', async () => {
    home = homeWithCore();
    mkdirSync(join(home, 'broken'));
    writeFileSync(join(home, 'broken', 'core.properties'), '');
    server = await startProcess(home);
    assert.deepEqual(await server.core.ids({ q: '*:*' }), []);
    assert.match(await new Client(server.url).error(500, '/broken/select'), /solrconfig\.xml/);
  });

  it('serves an example, in which the query that it suggests finds something', async () => {
    server = await startProcess((home = temporaryDirectory()), { command: 'example', readyText: 'curl' });
    const { response } = await (await fetch(/curl '(.*)'/.exec(server.output())[1])).json();
    assert.ok(response.numFound > 0);
  });
});
