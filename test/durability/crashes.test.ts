import assert from 'node:assert/strict';
import { execFileSync, spawnSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { cpSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { homeWithCore, startProcess } from '../support/process.ts';
import { Client } from '../support/server.ts';
import { crashRepeatedly } from './crashes.ts';
import { eventually } from './support.ts';

describe('crashes', () => {
  it('lose no acknowledged update', async () => {
    assert.equal((await crashRepeatedly({ seed: 7, kills: 3 })).kills, 3);
  });
});

describe('a home in use', () => {
  let home;
  let server;
  const hasPrlimit = () => !spawnSync('prlimit', ['--version']).error;
  const limitFiles = (bytes) => execFileSync('prlimit', [`--pid=${server.pid}`, `--fsize=${bytes}:`]);

  beforeEach(async () => (server = await startProcess((home = homeWithCore()))));
  afterEach(async () => {
    await server.stop('SIGKILL');
    rmSync(home, { recursive: true });
  });

  it('refuses a second server', async () => {
    await assert.rejects(startProcess(home), /Another server is using the home/);
    await server.core.update([{ id: 'a' }]);
  });

  it('refuses a second core on the same data', async () => {
    await server.stop();
    cpSync(join(home, 'core/conf'), join(home, 'twin/conf'), { recursive: true });
    writeFileSync(join(home, 'twin/core.properties'), 'dataDir=../core/data');
    server = await startProcess(home);
    assert.match(await new Client(server.url).error(500, '/twin/select'), /Another core is using/);
  });

  it("takes no version from a request's NOW", async () => {
    await server.core.update([{ id: 'a' }], { commit: true, NOW: 0 });
    assert.deepEqual(await server.core.ids({ q: '_version_:[1000000000000000000 TO *]' }), ['a']);
  });

  it('answers its first search when no file can grow any more', async function () {
    if (!hasPrlimit()) this.skip();
    limitFiles(1);
    assert.deepEqual(await server.core.ids({ q: '*:*' }), []);
  });

  for (const [signal, seenAtFirst] of [
    ['SIGTERM', ['committed', 'logged']],
    ['SIGKILL', ['committed']],
  ]) {
    it(`starts after ${signal} while no file can grow, and recovers`, async function () {
      if (!hasPrlimit()) this.skip();
      await server.core.update([{ id: 'committed' }, { id: 'deleted' }]);
      await server.core.update({ delete: 'deleted' });
      await server.core.update([{ id: 'logged' }], {});
      await server.stop(signal);

      server = await startProcess(home, { launcher: ['prlimit', '--fsize=1:'] });
      const { core } = server;
      assert.deepEqual(await core.ids({ q: '*:*' }), seenAtFirst);
      assert.match(await core.error(507, '/update', {}, { body: [{ id: 'refused' }] }), /the disk is full/);

      limitFiles('unlimited');
      await eventually(async () => assert.deepEqual(await core.ids({ q: '*:*' }), ['committed', 'logged']));
      await core.update([{ id: 'later' }]);
      assert.deepEqual(await core.ids({ q: '*:*' }), ['committed', 'logged', 'later']);
    });
  }

  it('goes on searching while no file can grow, and recovers', async function () {
    if (!hasPrlimit()) this.skip();
    const { core } = server;
    const large = (id) => [{ id, text: randomBytes(30_000).toString('hex').replace(/.{8}/g, '$& ') }];
    await core.update([{ id: 'committed' }]);
    await core.update(large('logged'), {});

    limitFiles(1);
    const refusal = (body) => core.error(507, '/update', {}, { body });
    assert.match(await refusal(large('doubtful')), /log\.sqlite: the disk is full/);
    assert.match(await refusal(large('refused')), /the disk is full/);
    assert.match(await refusal({ commit: {} }), /the disk is full/);
    assert.match(await refusal({ rollback: {} }), /the disk is full/);
    assert.deepEqual(await core.ids({ q: '*:*' }), ['committed']);

    limitFiles('unlimited');
    await core.update([{ id: 'later' }], { softCommit: true });
    const expected = ['committed', 'logged', 'later'];
    assert.deepEqual(await core.ids({ q: '-id:doubtful' }), expected);
    await server.stop('SIGKILL');
    server = await startProcess(home);
    assert.deepEqual(await server.core.ids({ q: '-id:doubtful' }), expected);
  });
});
