import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { SUNDOG } from '../support/process.ts';
import { eventually, needNats, TestCluster } from './cluster.ts';

const ALL = { q: '*:*', sort: 'id asc' };
const login = (user) => ({ authorization: `Basic ${btoa(`${user}:secret`)}` });

describe('A cluster with TLS and security.json', () => {
  const cluster = new TestCluster();
  const auth = ({ home }, ...words) => execFileSync(SUNDOG, ['auth', ...words, '--home', home]);
  const as = (user, node, path = '') => cluster.client(node.url + path, user && login(user));
  const statusOf = async (user, node, ...request) => (await as(user, node).send(...request)).status;
  const edit = (node, section, body) => as('admin', node).get(`/admin/${section}`, {}, { body });
  let first, second, replica;

  before(async function () {
    needNats(this);
    await cluster.start({ servers: 1, nodes: 2, hasTls: true });
    [first, second] = cluster.nodes;
    const [[open], [closed]] = await Promise.all(
      ['open', 'closed'].map((name) => cluster.create(name, { numShards: 2 })),
    );
    for (const collection of [open, closed]) await collection.update(['a', 'b', 'c', 'd'].map((id) => ({ id })));
    [replica] = Object.values((await cluster.shardsOf('closed')).shard1.replicas);
    await cluster.admin('CREATEALIAS', { name: 'both', collections: 'open,closed' });
    auth(first, 'enable', '--credentials', 'admin:secret', '--reader', 'reader:secret');
    await eventually(async () => assert.equal(await statusOf(undefined, second, '/open/select', ALL), 401));
  });
  after(() => cluster.stop());

  it('tells clients of https, and reads remote shards through NATS with TLS', async () => {
    assert.match(replica.base_url, /^https:/);
    for (const node of cluster.nodes)
      assert.deepEqual(await as('reader', node, '/open').ids(ALL), ['a', 'b', 'c', 'd']);
  });

  it('lets a reader look at the cluster, and change nothing', async () => {
    const v2 = cluster.client(second.url.replace(/solr$/, 'api'), login('reader'));
    assert.deepEqual((await v2.get('/aliases')).aliases, { both: 'open,closed' });
    await v2.error(403, '/aliases/both', {}, { method: 'DELETE' });
    await v2.error(403, '/configsets', {}, { body: { name: 'copy' } });
    assert.equal(await statusOf('reader', second, '/admin/collections', { action: 'DELETE', name: 'open' }), 403);
    assert.equal(await statusOf('reader', second, '/open/update', {}, { body: [{ id: 'e' }] }), 403);
  });

  it('has every edit on all nodes when it returns, and loses none that come together', async () => {
    await Promise.all(
      cluster.nodes.map((node, i) => edit(node, 'authentication', { 'set-user': { [`u${i}`]: 'secret' } })),
    );
    await edit(second, 'authorization', { 'set-user-role': { u0: 'insider', u1: 'reader' } });
    await edit(first, 'authorization', { 'set-permission': { name: 'read', collection: 'closed', role: 'insider' } });
    assert.equal(await statusOf('u0', second, '/closed/select', ALL), 200);
    assert.equal(await statusOf('u1', first, '/open/select', ALL), 200);
  });

  it("holds a collection's permission on every way to its documents", async () => {
    const host = cluster.nodes.find(({ name }) => name === replica.node_name);
    for (const [path, params] of [
      ['/closed/select', {}],
      ['/closed/get', { id: 'a' }],
      ['/both/select', {}],
      ['/open/select', { collection: 'closed' }],
      ['/open/select', { q: '{!join fromIndex=closed from=id to=id}*:*' }],
      ['/open/select', { q: `{!join fromIndex=${replica.core} from=id to=id}*:*` }],
      [`/${replica.core}/select`, {}],
      [`/${replica.core}/select`, { distrib: false }],
    ])
      assert.equal(await statusOf('reader', host, path, { ...ALL, ...params }), 403, path + JSON.stringify(params));
    assert.equal(await statusOf('u0', host, `/${replica.core}/select`, { ...ALL, distrib: false }), 200);
  });

  it('gives its rules to a node that comes without any, from its first request on', async () => {
    await second.stop('SIGTERM');
    const file = join(second.home, 'security.json');
    rmSync(file);
    const [status] = await Promise.all([
      eventually(() => statusOf(undefined, second, '/admin/collections', { action: 'LIST' })),
      second.start(),
    ]);
    assert.equal(status, 401);
    assert.match(readFileSync(file, 'utf8'), /insider/);
  });
});
