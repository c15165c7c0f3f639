import assert from 'node:assert/strict';
import { existsSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { homeWithCore, startProcess } from '../support/process.ts';
import { Client, createCore, sharedServer } from '../support/server.ts';
import { eventually, sundog, tamper, ZERO_PAGES } from './support.ts';

const command = (core, name, params) => core.get('/replication', { command: name, wait: true, ...params });
const dataDirOf = async ({ name }) => join((await sharedServer()).home, name, 'data');

describe('backups', () => {
  it('hold the last hard commit, and a restore drops all that came later', async () => {
    const core = await createCore({}, [{ id: 'a' }, { id: 'b' }, { id: 'c' }]);
    await core.update({ delete: 'b' }, { commit: true, openSearcher: false });
    await core.update([{ id: 'uncommitted' }], { softCommit: true });
    await command(core, 'backup', { name: 'one', wait: false });
    await eventually(async () => {
      const { status, numDocs } = (await command(core, 'details')).details.backup;
      assert.deepEqual({ status, numDocs }, { status: 'success', numDocs: 2 });
    });
    await core.update({ delete: 'a' }, { optimize: true });
    await core.update([{ id: 'logged' }], {});
    await command(core, 'restore', { name: 'one' });
    assert.deepEqual((await command(core, 'restorestatus')).restorestatus, {
      snapshotName: 'snapshot.one',
      status: 'success',
    });
    assert.deepEqual(await core.ids({ q: '*:*' }), ['a', 'c']);
    await core.update([{ id: 'a' }]);
    assert.deepEqual(await core.ids({ q: '*:*' }), ['c', 'a']);
  });

  it('are rebuilt for the schema that the core has now', async () => {
    const core = await createCore({}, [{ id: 'a', title_s: 'Two Words' }]);
    await command(core, 'backup');
    await core.get('/schema', {}, { body: { 'add-field': { name: 'title_s', type: 'text' } } });
    await command(core, 'restore');
    await eventually(async () => assert.deepEqual(await core.ids({ q: 'title_s:words' }), ['a']));
  });

  it('are pruned and deleted', async () => {
    const core = await createCore({}, [{ id: 'a' }]);
    const backups = async () => readdirSync(await dataDirOf(core)).filter((name) => name.includes('snapshot.'));
    for (const name of [['kept'], [], []]) await command(core, 'backup', { name, numberToKeep: 1 });
    assert.equal((await backups()).length, 2);
    await command(core, 'deletebackup', { name: 'kept' });
    assert.match((await backups()).join(), /^snapshot\.\d{17}$/);
  });

  it('refuse a place outside the home, a taken name and a damaged backup', async () => {
    const core = await createCore({}, [{ id: 'a' }]);
    const refusal = (status, params) => core.error(status, '/replication', { wait: true, ...params });
    assert.match(await refusal(400, { command: 'backup', location: '../../outside' }), /allowPaths/);
    assert.match(await refusal(400, { command: 'backup', name: '/../x' }), /Invalid backup name/);
    assert.match(await refusal(400, { command: 'restore' }), /no backup/);
    await command(core, 'backup', { name: 'one' });
    assert.match(await refusal(400, { command: 'backup', name: 'one' }), /already exists/);
    await core.update([{ id: 'b' }]);
    tamper(join(await dataDirOf(core), 'snapshot.one', 'index.sqlite'), ZERO_PAGES);
    assert.match(await refusal(500, { command: 'restore', name: 'one' }), /fails its checksum/);
    assert.equal((await command(core, 'restorestatus')).restorestatus.status, 'failed');
    assert.deepEqual(await core.ids({ q: '*:*' }), ['a', 'b']);
  });
});

describe("CoreAdmin's snapshots", () => {
  const adminOf = async (core) => {
    const admin = new Client((await sharedServer()).url);
    return {
      act: (action, params) => admin.get('/admin/cores', { action, core: core.name, ...params }),
      refusal: (action, params) => admin.error(400, '/admin/cores', { action, core: core.name, ...params }),
    };
  };

  it('keep a commit, from which a backup can be made and restored later', async () => {
    const core = await createCore({}, [{ id: 'a' }]);
    const { act } = await adminOf(core);
    const { generation, indexDirPath } = await act('CREATESNAPSHOT', { commitName: 'one' });
    await core.update([{ id: 'b' }], { optimize: true });
    assert.deepEqual((await act('LISTSNAPSHOTS')).snapshots, { one: { generation, indexDirPath } });
    const { response } = await act('BACKUPCORE', { name: 'old', location: 'backups', commitName: 'one' });
    assert.deepEqual([response.status, response.directoryName], ['success', 'snapshot.old']);
    await act('BACKUPCORE', { name: 'new', location: 'backups', incremental: false });
    await act('DELETESNAPSHOT', { commitName: 'one' });
    assert.deepEqual((await act('LISTSNAPSHOTS')).snapshots, {});
    await act('RESTORECORE', { name: 'snapshot.old', location: 'backups' });
    assert.deepEqual(await core.ids({ q: '*:*' }), ['a']);
    await act('RESTORECORE', { name: 'new', location: 'backups' });
    assert.deepEqual(await core.ids({ q: '*:*' }), ['a', 'b']);
  });

  it('refuse names that are taken, unknown or paths, and places outside the home', async () => {
    const { act, refusal } = await adminOf(await createCore({}, [{ id: 'a' }]));
    await act('CREATESNAPSHOT', { commitName: 'one' });
    assert.match(await refusal('CREATESNAPSHOT', { commitName: 'one' }), /already exists/);
    assert.match(await refusal('DELETESNAPSHOT', { commitName: 'a/b' }), /Invalid backup name/);
    assert.match(await refusal('BACKUPCORE', { name: 'x', location: '.', commitName: 'two' }), /Unable to find/);
    assert.match(await refusal('BACKUPCORE', { name: 'x', location: '../../outside' }), /allowPaths/);
    assert.match(await refusal('RESTORECORE', { name: 'x', location: '.' }), /no backup named x/);
  });
});

describe('damage', () => {
  let home;
  let server;
  const run = (name, ...args) => sundog(name, '--home', home, '--core', 'core', ...args);

  beforeEach(async () => {
    server = await startProcess((home = homeWithCore()));
    await server.core.update([{ id: 'a', text: 'word' }]);
  });

  afterEach(async () => {
    await server.stop('SIGKILL');
    rmSync(home, { recursive: true });
  });

  it('is reported, is not served, and is mended by a restore from the command line', async () => {
    assert.match((await run('backup', '--name', 'good')).output, /Backed up 1 documents/);
    assert.ok(existsSync(join(home, 'core/data/snapshot.good/conf/solrconfig.xml')));
    assert.match((await run('restore', '--name', 'good')).output, /A server is using/);
    tamper(join(home, 'core/data/index.sqlite'), ZERO_PAGES);
    assert.match(await server.core.error(500, '/select', { q: 'word' }), /damaged: page \d+ of segment/);
    const { code, output } = await run('verify');
    assert.equal(code, 1);
    assert.match(output, /DAMAGED[^]*fails its checksum/);
    assert.equal((await run('restore', '--name', 'good', '--solr-url', server.url)).code, 0);
    assert.deepEqual(await server.core.ids({ q: 'word' }), ['a']);
  });

  it('to the log or the commit record keeps a core from starting, until it is restored', async () => {
    await command(server.core, 'backup');
    await server.core.update([{ id: 'b' }], {});
    await server.stop('SIGKILL');
    tamper(join(home, 'core/data/log.sqlite'), 'UPDATE batches SET checksum = checksum + 1');
    server = await startProcess(home);
    assert.match(await server.core.error(500, '/select'), /log\.sqlite is damaged/);
    tamper(join(home, 'core/data/index.sqlite'), "UPDATE settings SET value = value || ' ' WHERE name = 'commit'");
    assert.match((await run('verify')).output, /"commit" fails its checksum[^]*batch \d+ fails its checksum/);
    assert.equal((await run('restore')).code, 0);
    await fetch(`${server.url}/admin/cores?action=RELOAD&core=core`);
    assert.deepEqual(await server.core.ids({ q: '*:*' }), ['a']);
  });
});
