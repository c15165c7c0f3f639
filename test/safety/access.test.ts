import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import { readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { homeWithCore, startProcess } from '../support/process.ts';
import { Client, configXml } from '../support/server.ts';
import { basic, eventually, ownServer, sundog } from './support.ts';

describe('security.json', () => {
  const files = {
    'solrconfig.xml': configXml('<requestHandler name="/check" class="solr.PingRequestHandler"/>'),
  };
  const server = ownServer((home) => {
    sundog('auth', 'enable', '--home', home, '-u', 'admin:a:é', '--reader', 'reader:r');
    return { env: { SOLR_ENABLE_STREAM_BODY: 'true' } };
  }, files);
  const as = (credentials) => new Client(server.root.url, credentials ? basic(credentials) : {});
  const admin = () => as('admin:a:é');
  const statusOf = async (client, [path, params, options]) => (await client.send(path, params, options)).status;
  const edit = (section, body) => admin().get(`/solr/admin/${section}`, {}, { body });
  const form = (body) => ({ body, type: 'application/x-www-form-urlencoded' });

  const READS = [
    ['/solr/core/select', { q: '*:*' }],
    ['/solr/core/select', {}, form('q=*:*')],
    ['/solr//core/%73elect/', { q: '*:*' }],
    ['/solr/core/get', { id: 1 }],
    ['/solr/core/schema/fields'],
    ['/solr/core/admin/luke'],
    ['/solr/core/admin/ping', { fq: 'id:1' }],
    ['/solr/admin/cores'],
    ['/solr/admin/metrics'],
    ['/solr/admin/info/system'],
    ['/api/cores/core/select', { q: '*:*' }],
    ['/service/list'],
    ['/stories/streams'],
  ];
  const WRITES = [
    ['/solr/core/update', {}, { body: [{ id: 2 }] }],
    ['/solr/core/update', { commit: true }],
    ['/solr/core/update/json/docs/', {}, { body: { id: 2 } }],
    ['/solr/core/update', { 'stream.body': '<delete><query>*:*</query></delete>' }],
    ['/solr/core/schema', {}, { body: { 'add-field': { name: 'x', type: 'string' } } }],
    ['/solr/core/config', {}, { body: { 'set-user-property': { a: 'b' } } }],
    ['/solr/core/admin/file', { file: 'solrconfig.xml' }],
    ['/solr/core/admin/ping', { action: 'disable' }],
    ['/solr/core/admin/ping', { action: '${a}', a: 'disable' }],
    ['/solr/core/stream', { action: 'kill', id: 'x' }],
    ['/solr/core/replication', { command: 'backup' }],
    ['/solr/admin/cores', { action: 'unload', core: 'core' }],
    ['/solr/admin/cores/', {}, form('action=UNLOAD&core=core')],
    ['/solr/admin/info/logging', { set: 'root:OFF' }],
    ['/solr/admin/authentication'],
    ['/solr/admin/authorization', {}, { body: { 'set-user-role': { reader: 'admin' } } }],
    ['/api/cores/core/unload', {}, { body: {} }],
    ['/api/c/core/update', {}, { body: [{ id: 2 }] }],
    ['/api/cluster/security/authentication', {}, { body: { 'set-user': { x: 'y' } } }],
    ['/stories/streams/news/articles', {}, { body: [] }],
    ['/an-api-to-come'],
    ['/api/one-to-come'],
  ];

  it('asks for a password on every API, but not for health checks or the UI', async () => {
    for (const request of [...READS, ...WRITES]) assert.equal(await statusOf(as(), request), 401, request[0]);
    for (const path of ['/solr/', '/solr/admin/info/health', '/solr/core/admin/ping']) await as().get(path);
    const challenge = async (client, headers) =>
      (await client.send(READS[0][0], {}, { headers })).headers.get('www-authenticate');
    assert.equal(await challenge(as('reader:wrong')), 'Basic realm="solr"');
    assert.equal(await challenge(as('nobody:'), { 'x-requested-with': 'XMLHttpRequest' }), 'xBasic realm="solr"');
  });

  it('lets the read-only user read, and change nothing', async () => {
    await admin().get('/solr/core/update', { commit: true }, { body: [{ id: '1' }] });
    for (const request of READS) assert.equal(await statusOf(as('reader:r'), request), 200, request[0]);
    for (const request of WRITES) assert.equal(await statusOf(as('reader:r'), request), 403, request[0]);
    await as('reader:r').error(400, '/solr/core/check', { qt: '/update', commit: true });
    assert.equal((await admin().get('/solr/core/select', { q: '*:*' })).response.numFound, 1);
  });

  it('does not let the read-only user write through a streaming expression', async () => {
    const expr = 'commit(core, update(core, tuple(id=3)))';
    assert.match((await as('reader:r').send('/solr/core/stream', { expr })).text, /Unauthorized request/);
    assert.equal((await admin().get('/solr/core/get', { id: 3 })).doc, null);
    await admin().get('/solr/core/stream', { expr });
    assert.equal((await admin().get('/solr/core/get', { id: 3 })).doc.id, '3');
  });

  it('keeps a core from those without its role, in joins and subqueries too', async () => {
    await edit('authorization', { 'set-permission': { name: 'read', collection: 'other', role: 'admin' } });
    const join = '{!join fromIndex=other from=id to=id}*:*';
    for (const request of [
      ['/solr/other/select', { q: '*:*' }],
      ['/solr/core/select', { q: join }],
      ['/solr/core/select', {}, form(`q=${join}&pad=${'x'.repeat(200_000)}`)],
      ['/solr/core/select', { q: '*:*', fl: 'o:[subquery fromIndex=other]', 'o.q': '*:*' }],
    ]) {
      assert.equal(await statusOf(as('reader:r'), request), 403);
      assert.equal(await statusOf(admin(), request), 200);
    }
  });

  it('edits users, roles and permissions, all or nothing', async () => {
    await edit('authentication', { 'set-user': { tom: 't' } });
    await as('tom:t').error(403, '/solr/core/select');
    const permission = { name: 'x', path: '/select', params: { q: 'REGEX:^id:' }, role: 'ids', before: 1 };
    await edit('authorization', { 'set-user-role': { tom: ['ids'] }, 'set-permission': permission });
    await as('tom:t').get('/solr/core/select', { q: 'id:1' });
    await as('tom:t').error(403, '/solr/core/select', { q: '*:*' });
    await edit('authorization', { 'update-permission': { index: 1, method: 'POST' } });
    await as('tom:t').error(403, '/solr/core/select', { q: 'id:1' });
    const body = { 'delete-permission': 1, 'set-permission': { name: 'read', path: '/x', role: 'a' } };
    assert.match(await admin().error(400, '/solr/admin/authorization', {}, { body }), /cannot have a "path"/);
    assert.equal((await admin().get('/solr/admin/authorization')).authorization.permissions[0].name, 'x');
    await edit('authentication', { 'delete-user': ['tom'], 'set-property': { blockUnknown: true } });
    await as('tom:t').error(401, '/solr/core/select');
    await as().error(401, '/solr/admin/info/health');
  });

  it("keeps passwords in Solr's form, for the owner's eyes only", () => {
    const file = join(server.home, 'security.json');
    const [hash, salt] = JSON.parse(readFileSync(file, 'utf8')).authentication.credentials.reader.split(' ');
    const once = createHash('sha256').update(Buffer.from(salt, 'base64')).update('r').digest();
    assert.equal(createHash('sha256').update(once).digest('base64'), hash);
    assert.equal(statSync(file).mode & 0o777, 0o600);
  });

  it('follows the file while running, and stays shut if it breaks', async () => {
    const password = /password (\S+)/.exec(sundog('auth', 'add', 'feed', '--role', 'writer', '--home', server.home))[1];
    await eventually(async () => (await statusOf(as(`feed:${password}`), WRITES[0])) === 200);
    writeFileSync(join(server.home, 'security.json'), '{');
    await eventually(() => server.output().includes('former rules stay'));
    await as().error(401, '/solr/core/select');
  });

  it('does not start with rules that it cannot enforce', async () => {
    const home = homeWithCore();
    writeFileSync(join(home, 'security.json'), '{"authentication":{"class":"solr.JWTAuthPlugin"}}');
    await assert.rejects(startProcess(home), /JWTAuthPlugin is not supported/);
    rmSync(home, { recursive: true });
  });
});
