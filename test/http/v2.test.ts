import assert from 'node:assert/strict';
import { Client, sharedServer } from '../support/server.ts';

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
