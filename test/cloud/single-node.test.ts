import assert from 'node:assert/strict';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Client, schemaXml, sharedServer } from '../support/server.ts';
import { uploadConfigSet, zipOf } from './cluster.ts';

describe('Collections on a single node', () => {
  let server;
  const admin = (action, params) => server.get('/admin/collections', { action, ...params });
  const configSets = async () => (await server.get('/admin/configs', { action: 'LIST' })).configSets;
  before(async () => (server = await sharedServer()));

  it('creates, lists, describes, reloads and deletes a collection', async () => {
    await admin('CREATE', { name: 'lone', numShards: 1, replicationFactor: 1 });
    const lone = new Client(`${server.url}/lone`);
    await lone.update([{ id: 'a', colour: 'red' }]);
    await admin('RELOAD', { name: 'lone' });
    assert.deepEqual(await lone.ids({ q: 'colour:red' }), ['a']);
    assert.ok((await admin('LIST')).collections.includes('lone'));
    const { shards, configName } = (await admin('CLUSTERSTATUS', { collection: 'lone' })).cluster.collections.lone;
    assert.equal(configName, 'lone.AUTOCREATED');
    assert.equal(shards.shard1.replicas.core_node1.base_url, server.url);
    await admin('DELETE', { name: 'lone' });
    assert.ok(!existsSync(join(server.home, 'lone')) && !(await configSets()).includes(configName));
  });

  it('takes the same requests in their v2 form', async () => {
    const api = new Client(server.url.replace(/solr$/, 'api'));
    await api.get('/collections', {}, { body: { name: 'second', numShards: 1, properties: { colour: 'red' } } });
    assert.ok((await api.get('/collections')).collections.includes('second'));
    assert.match(readFileSync(join(server.home, 'second', 'core.properties'), 'utf8'), /colour=red/);
    await api.get('/c/second', {}, { method: 'DELETE' });
    await api.error(400, '/collections/second');
    const put = (path, body) => api.get(path, {}, { method: 'PUT', body, type: 'application/octet-stream' });
    await put('/configsets/put', zipOf());
    await put('/cluster/configs/put/lang/stop%20words.txt', 'the');
    await api.get('/configsets', {}, { body: { name: 'twin', baseConfigSet: 'put' } });
    assert.equal(
      readFileSync(join(server.home, 'configsets', 'twin', 'conf', 'lang', 'stop words.txt'), 'utf8'),
      'the',
    );
    for (const name of ['put', 'twin']) await api.get(`/configsets/${name}`, {}, { method: 'DELETE' });
    assert.ok(!(await api.get('/configsets')).configSets.includes('put'));
  });

  it('says what takes a cluster', async () => {
    const refusal = (params) => server.error(400, '/admin/collections', params);
    assert.match(await refusal({ action: 'CREATE', name: 'wide', numShards: 2 }), /--cloud/);
    assert.match(await refusal({ action: 'SPLITSHARD' }), /not running in SolrCloud mode/);
  });

  it('uploads, copies, changes and deletes configsets', async () => {
    await uploadConfigSet(server, 'sent');
    await server.get('/admin/configs', { action: 'CREATE', name: 'copied', baseConfigSet: 'sent' });
    await admin('CREATE', { name: 'user', 'collection.configName': 'copied' });
    const file = { action: 'UPLOAD', name: 'copied', filePath: 'managed-schema.xml' };
    const options = { body: schemaXml('<field name="added" type="string"/>'), type: 'application/octet-stream' };
    assert.match(await server.error(400, '/admin/configs', file, options), /overwrite=true/);
    await server.get('/admin/configs', { ...file, overwrite: true }, options);
    await admin('RELOAD', { name: 'user' });
    await server.get('/user/schema/fields/added');
    assert.match(await server.error(400, '/admin/configs', { action: 'DELETE', name: 'copied' }), /\[user\]/);
    await admin('DELETE', { name: 'user' });
    for (const name of ['sent', 'copied']) await server.get('/admin/configs', { action: 'DELETE', name });
    assert.ok(!(await configSets()).includes('copied'));
  });

  it('refuses what is no configset, and paths that leave it', async () => {
    const upload = (name, body) =>
      server.error(400, '/admin/configs', { action: 'UPLOAD', name }, { body, type: 'application/zip' });
    assert.match(await upload('bad', 'plain text'), /no ZIP file/);
    assert.match(await upload('bad', zipOf({ '../outside.txt': '' })), /outside the config directory/);
    assert.match(await upload('..', zipOf()), /Invalid configset/);
    assert.ok(!(await configSets()).includes('bad'));
  });
});
