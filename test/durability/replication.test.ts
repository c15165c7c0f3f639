import assert from 'node:assert/strict';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { Client, createCore, temporaryDirectory, writeConfigset } from '../support/server.ts';
import { eventually, replicationConfig } from './support.ts';

const command = (core, name, params) => core.get('/replication', { command: name, wait: true, ...params });
const followerOf = (leaderUrl, settings) =>
  createCore({ 'solrconfig.xml': replicationConfig('follower', { leaderUrl, ...settings }) });
const everything = async (core) => (await core.select({ q: 'word OR *:*', fl: '*,score', rows: 5000 })).response;
const many = (count) => Array.from({ length: count }, (_, i) => ({ id: `d${i}`, text: `word ${i} ${i * 7919}` }));

describe('replication', () => {
  it('copies only new segments, and gives the same answers', async () => {
    const leader = await createCore({}, many(2000));
    const follower = await followerOf(leader.url);
    const fetchBytes = async () => {
      await command(follower, 'fetchindex');
      assert.deepEqual(await everything(follower), await everything(leader));
      return Number((await command(follower, 'details')).details.follower.lastCycleBytesDownloaded);
    };
    const whole = await fetchBytes();
    await leader.update([{ id: 'd5', text: 'changed' }]);
    await follower.update([{ id: 'stray' }]);
    assert.ok((await fetchBytes()) < whole / 4);
    await fetchBytes();
    const { details } = await command(follower, 'details');
    assert.equal(details.follower.timesIndexReplicated, 2);
    assert.equal(details.indexVersion, details.follower.leaderDetails.indexVersion);
    await leader.update({ delete: { query: '*:*' } });
    await fetchBytes();
  });

  it('fails a health check while a follower lags', async () => {
    const leader = await createCore({}, many(1));
    const home = temporaryDirectory();
    writeConfigset(join(home, 'copy'), { 'solrconfig.xml': replicationConfig('follower', { leaderUrl: leader.url }) });
    const server = await (await import('sundog')).startServer({ home, port: 0 });
    try {
      const node = new Client(server.url);
      const status = async (lag) => (await node.send('/admin/info/health', { maxGenerationLag: lag })).status;
      await node.get('/admin/cores', { action: 'CREATE', name: 'copy' });
      await command(new Client(`${server.url}/copy`), 'fetchindex');
      assert.equal(await status(0), 200);
      await leader.update([{ id: 'later' }]);
      assert.deepEqual([await status(0), await status(100), await status(-1)], [503, 200, 400]);
    } finally {
      await server.close();
      rmSync(home, { recursive: true, force: true });
    }
  });

  it('gives whole commits while the leader changes and merges', async () => {
    const round = (stamp) => many(300).map((document) => ({ ...document, stamp_i: stamp }));
    const leader = await createCore({}, round(0));
    const follower = await followerOf(leader.url);
    let isDone = false;
    const writing = (async () => {
      for (let stamp = 1; !isDone; stamp++)
        await leader.update(round(stamp), { commit: true, optimize: stamp % 3 === 0 });
    })();
    try {
      for (let fetches = 0; fetches < 5; fetches++) {
        await command(follower, 'fetchindex');
        const { docs } = await everything(follower);
        assert.deepEqual([docs.length, new Set(docs.map(({ stamp_i }) => stamp_i)).size], [300, 1]);
      }
    } finally {
      isDone = true;
      await writing;
    }
  });

  it('polls as master and slave, and takes the listed config files', async () => {
    const confFiles = 'managed-schema.xml,for-slaves.txt:notes.txt';
    const files = { 'solrconfig.xml': replicationConfig('master', { confFiles }), 'for-slaves.txt': 'hello' };
    const master = await createCore(files, [{ id: 'a' }]);
    const settings = { masterUrl: `${master.url}/replication`, pollInterval: '00:00:01' };
    const slave = await createCore({ 'solrconfig.xml': replicationConfig('slave', settings) });
    await eventually(async () => assert.deepEqual(await slave.ids({ q: '*:*' }), ['a']));
    await master.get('/schema', {}, { body: { 'add-field': { name: 'title', type: 'text' } } });
    await master.update([{ id: 'b', title: 'New' }]);
    await eventually(async () => assert.deepEqual(await slave.ids({ q: 'title:new' }), ['b']));
    assert.equal((await slave.send('/admin/file', { file: 'notes.txt' })).text, 'hello');
    await command(slave, 'disablepoll');
    const { details } = await command(slave, 'details');
    assert.deepEqual([details.isSlave, details.slave.isPollingDisabled], ['true', 'true']);
    await master.error(404, '/replication', { command: 'filecontent', cf: 'solrconfig.xml' });
  });

  it('fetches nothing while the leader has it disabled', async () => {
    const leader = await createCore({}, [{ id: 'a' }]);
    const follower = await followerOf(leader.url);
    for (const [name, ids] of [
      ['disablereplication', []],
      ['enablereplication', ['a']],
    ]) {
      await command(leader, name);
      await command(follower, 'fetchindex');
      assert.deepEqual(await follower.ids({ q: '*:*' }), ids);
    }
  });

  it('refuses a leader that only a request names', async () => {
    const [leader, core] = [await createCore(), await createCore()];
    assert.match(await core.error(403, '/replication', { command: 'fetchindex', leaderUrl: leader.url }), /allowUrls/);
    assert.match(await core.error(400, '/replication', { command: 'fetchindex' }), /No follower configured/);
  });

  it('keeps its index when a transfer is cut short or changed', async () => {
    const leader = await createCore({}, [{ id: 'a' }]);
    let spoil = (bytes) => bytes;
    const relay = createServer(async ({ url }, response) => {
      const bytes = Buffer.from(await (await fetch(leader.url + url)).arrayBuffer());
      response.end(url.includes('command=segments') ? spoil(bytes) : bytes);
    }).listen(0, '127.0.0.1');
    await once(relay, 'listening');
    try {
      const follower = await followerOf(`http://127.0.0.1:${relay.address().port}`);
      await command(follower, 'fetchindex');
      await leader.update([{ id: 'b' }]);
      const failure = () => follower.error(500, '/replication', { command: 'fetchindex', wait: true });
      spoil = (bytes) => bytes.subarray(0, -1);
      assert.match(await failure(), /ended early/);
      spoil = (bytes) => bytes.fill(1, bytes.length - 1);
      assert.match(await failure(), /damaged on its way/);
      assert.deepEqual(await follower.ids({ q: '*:*' }), ['a']);
      spoil = (bytes) => bytes;
      await command(follower, 'fetchindex');
      assert.deepEqual(await follower.ids({ q: '*:*' }), ['a', 'b']);
    } finally {
      relay.close();
    }
  });
});
