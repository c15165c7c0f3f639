import assert from 'node:assert/strict';
import { execFileSync, spawnSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { rmSync } from 'node:fs';
import { homeWithCore, startProcess } from '../support/process.ts';
import { crashRepeatedly } from './crashes.ts';

describe('crashes', () => {
  it('lose no acknowledged update', async () => {
    assert.equal((await crashRepeatedly({ seed: 7, kills: 3 })).kills, 3);
  });
});

describe('a home in use', () => {
  let home;
  let server;

  beforeEach(async () => (server = await startProcess((home = homeWithCore()))));
  afterEach(async () => {
    await server.stop('SIGKILL');
    rmSync(home, { recursive: true });
  });

  it('refuses a second server', async () => {
    await assert.rejects(startProcess(home), /Another server is using the home/);
    await server.core.update([{ id: 'a' }]);
  });

  it('goes on searching while no file can grow, and recovers', async function () {
    if (spawnSync('prlimit', ['--version']).error) this.skip();
    const limitFiles = (bytes) => execFileSync('prlimit', [`--pid=${server.pid}`, `--fsize=${bytes}:`]);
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
