import assert from 'node:assert/strict';
import { Client, createCore, sharedServer } from '../support/server.ts';

describe('the v2 API', () => {
  let api;
  before(async () => (api = new Client(new URL('/api', (await sharedServer()).url).href)));

  it('takes a core through its life', async () => {
    await api.get('/cores', {}, { body: { create: { name: 'v2a', configSet: '_default' } } });
    await api.get('/cores/v2a/update', { commit: true }, { body: { id: 'bare' } });
    await api.get(
      '/cores/v2a/update/xml',
      { commit: true, wt: 'json' },
      { body: '<add><doc><field name="id">x</field></doc></add>' },
    );
    await api.get('/cores/v2a', {}, { body: { rename: { to: 'v2b' } } });
    await api.get('/cores/v2b/reload', {}, { method: 'POST' });
    assert.equal((await api.get('/cores/v2b/select', { q: 'id:(bare x)' })).response.numFound, 2);
    assert.equal((await api.get('/cores/v2b')).status.v2b.index.numDocs, 2);
    assert.equal((await api.get('/cores/v2b/schema/uniquekey')).uniqueKey, 'id');
    await api.get('/cores/v2b/unload', {}, { body: { deleteInstanceDir: true } });
    assert.match(await api.error(404, '/cores/v2b/select'), /v2b/);
  });

  it('takes snapshots and backups', async () => {
    const path = `/cores/${(await createCore({}, [{ id: 'a' }])).name}`;
    const snapshots = async () => Object.keys((await api.get(`${path}/snapshots`)).snapshots);
    assert.equal((await api.get(`${path}/snapshots/first`, {}, { method: 'POST' })).snapshotName, 'first');
    assert.deepEqual(await snapshots(), ['first']);
    await api.get(`${path}/snapshots/first`, {}, { method: 'DELETE' });
    assert.deepEqual(await snapshots(), []);
    assert.ok((await api.get(`${path}/replication/indexversion`)).generation > 0);
    assert.equal((await api.get(`${path}/replication/files`)).filelist.length, 1);
    assert.equal((await api.get(`${path}/replication/backups`, {}, { body: { name: 'b' } })).result.status, 'success');
    await api.get(`${path}/backups`, {}, { body: { name: 'c', location: '.' } });
    await api.get(`${path}/update`, { commit: true }, { body: { id: 'later' } });
    await api.get(`${path}/restore`, {}, { body: { name: 'c', location: '.' } });
    assert.equal((await api.get(`${path}/select`, { q: '*:*' })).response.numFound, 1);
  });

  it('changes nothing on a GET, whatever its parameters', async () => {
    assert.ok((await api.get('/cores/x', { action: 'UNLOAD' })).status);
    await api.error(405, '/cores/x/unload');
    assert.match(await api.error(400, '/cores/x', {}, { body: { polish: {} } }), /Unknown command "polish"/);
  });

  it('serves the node', async () => {
    assert.equal((await api.get('/node/system')).mode, 'std');
    const setLevel = (level) => api.get('/node/logging/levels', {}, { method: 'PUT', body: [{ logger: 'v2', level }] });
    assert.equal((await setLevel('ERROR')).loggers.find(({ name }) => name === 'v2').level, 'ERROR');
    assert.ok(!(await setLevel('unset')).loggers.some(({ name }) => name === 'v2'));
    assert.equal((await api.get('/node/commands/none')).STATUS, 'notfound');
  });
});
