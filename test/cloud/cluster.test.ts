import assert from 'node:assert/strict';
import { rmSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { describeUi } from '../support/browser.ts';
import { startProcess } from '../support/process.ts';
import { Client, createCore, temporaryDirectory } from '../support/server.ts';
import { eventually, needNats, TestCluster } from './cluster.ts';
import { documents, FILES, searches } from './corpus.ts';

const ALL = { q: '*:*', sort: 'id asc' };
const idsOf = (docs) => docs.map(({ id }) => id).sort();

describe('A cluster', () => {
  const cluster = new TestCluster();
  const corpus = documents(300, 1);
  let wide, single, small;

  before(async function () {
    needNats(this);
    // One NATS server needs no election. `npm run test:cloud` has three, and kills them.
    await cluster.start({ servers: 1, env: { SUNDOG_LOG_MB: '0.25' } });
    wide = await cluster.create('wide', { numShards: 3, replicationFactor: 2 }, FILES);
    small = await cluster.create('small', { numShards: 2, replicationFactor: 2 }, FILES);
    single = await createCore(FILES, corpus);
    for (const [i, node] of wide.entries()) await node.update(corpus.slice(100 * i, 100 * i + 100));
  });
  after(() => cluster.stop());

  describe('searches', () => {
    it("give one node's answers", async () => {
      for (const [i, params] of searches(90, 2).entries())
        assert.deepEqual(await wide[i % 3].select(params), await single.select(params), JSON.stringify(params));
    });

    it('find neighbours, spellings and suggestions in all shards', async () => {
      const knn = { q: '{!knn f=vector topK=5}[40.3,20.1]', fl: 'id,score', omitHeader: true };
      assert.deepEqual(await wide[1].select(knn), await single.select(knn));
      const help = {
        q: 'crystol',
        spellcheck: true,
        'spellcheck.extendedResults': true,
        suggest: true,
        'suggest.dictionary': ['default', 'buckets'],
        'suggest.q': 'p',
        'suggest.count': 3,
        omitHeader: true,
      };
      const expected = await single.get('/help', help);
      assert.equal(expected.suggest.default.p.numFound, 3);
      assert.deepEqual(await wide[2].get('/help', help), expected);
    });

    it('cluster their results, export them and stream them', async () => {
      const sorted = { q: 'text:halo', fl: 'id,size_i', sort: 'size_i asc,id asc' };
      const { clusters } = await single.get('/help', { ...sorted, rows: 50, clustering: true });
      assert.ok(clusters.length > 0);
      assert.deepEqual((await wide[0].get('/help', { ...sorted, rows: 50, clustering: true })).clusters, clusters);
      const { docs } = (await single.get('/export', sorted)).response;
      assert.deepEqual((await wide[1].get('/export', sorted)).response.docs, docs);
      const expr = 'search(wide, q="text:halo", fl="id,size_i", sort="size_i asc,id asc", qt="/export")';
      assert.deepEqual((await small[2].get('/stream', { expr }))['result-set'].docs.slice(0, -1), docs);
    });

    it('follow a cursor from node to node', async () => {
      const seen = [];
      for (let page = 0, cursorMark = '*'; page < 3; page++) {
        const answer = await wide[page].select({ ...ALL, rows: 100, cursorMark });
        seen.push(...answer.response.docs);
        cursorMark = answer.nextCursorMark;
      }
      assert.deepEqual(idsOf(seen), idsOf(corpus));
    });

    it('can be kept to shards, and report on each', async () => {
      const byShard = await cluster.converged('wide');
      assert.deepEqual(
        await wide[0].ids({ ...ALL, shards: 'shard1,shard3' }),
        idsOf([...byShard.shard1, ...byShard.shard3]),
      );
      const info = (await wide[0].select({ ...ALL, 'shards.info': true }))['shards.info'];
      assert.deepEqual(
        Object.values(info).map(({ numFound }) => numFound),
        Object.values(byShard).map(({ length }) => length),
      );
      const grouped = await wide[0].select({ ...ALL, 'shards.info': true, group: true, 'group.field': 'kind_s' });
      const url = Object.keys(info)[1];
      assert.equal(grouped['shards.info'][url].numFound, byShard.shard2.length);
      const { docs } = (await wide[0].select({ ...ALL, shards: url, fl: 'id,[shard]', rows: 300 })).response;
      assert.deepEqual(
        docs,
        byShard.shard2.map(({ id }) => ({ id, '[shard]': url })),
      );
      assert.match(await wide[0].error(400, '/select', { ...ALL, shards: 'shard9' }), /none named shard9/);
    });
  });

  describe('updates', () => {
    afterEach(() => small[0].update({ delete: { query: '*:*' } }));

    it("go by Solr's ranges, and keep a tenant together", async () => {
      const ranges = Object.values(await cluster.shardsOf('wide')).map(({ range }) => range);
      assert.deepEqual(ranges, ['80000000-d554ffff', 'd5550000-2aa9ffff', '2aaa0000-7fffffff']);
      await small[0].update(corpus.slice(0, 20).map(({ id }) => ({ id: `acme!${id}` })));
      assert.deepEqual(
        Object.values(await cluster.converged('small'))
          .map(({ length }) => length)
          .sort(),
        [0, 20],
      );
      assert.equal((await small[1].ids({ ...ALL, _route_: 'acme!' })).length, 20);
    });

    it('show in /get at once, and in searches on any node after the commit', async () => {
      await small[0].update(
        [
          { id: 'a', size_l: 1, when_dt: 'NOW' },
          { id: 'b', _childDocuments_: [{ id: 'c' }] },
        ],
        {},
      );
      assert.deepEqual(idsOf((await small[1].get('/get', { ids: 'b,none,a' })).response.docs), ['a', 'b']);
      assert.deepEqual(await small[2].get('/get', { id: 'a', fl: 'size_l' }), { doc: { size_l: 1 } });
      assert.deepEqual(await small[2].ids(ALL), []);
      await small[1].update({ commit: {} }, {});
      for (const node of small) assert.deepEqual(await node.ids(ALL), ['a', 'b', 'c']);
      await cluster.converged('small');
    });

    it('have one order on all replicas, when sent to all nodes at once', async () => {
      const increment = (i) => small[i % 3].update([{ id: 'sum', n_i: { inc: 1 }, order_is: { add: i } }], {});
      await Promise.all(Array.from({ length: 30 }, (_, i) => increment(i)));
      const claims = await Promise.all(
        small.map((node) => node.send('/update', {}, { body: [{ id: 'lock', _version_: -1 }] })),
      );
      assert.deepEqual(claims.map(({ status }) => status).sort(), [200, 409, 409]);
      const { adds } = await small[0].update([{ id: 'last' }], { commit: true, versions: true });
      assert.equal(adds[0], 'last');
      assert.equal(
        Object.values(await cluster.converged('small'))
          .flat()
          .find(({ id }) => id === 'sum').n_i,
        30,
      );
    });

    it("report a replica's refusal", async () => {
      assert.match(await small[0].error(400, '/update', {}, { body: [{ id: 'x', size_i: 'big' }] }), /size_i/);
      assert.match(await small[0].error(400, '/update', { rollback: true }), /Rollback/);
    });

    it('may be larger than a message', async () => {
      const text = Array.from({ length: 200_000 }, (_, i) => (i * 7919).toString(36)).join('-');
      await small[0].update([{ id: 'huge', all_t: text }]);
      for (const node of small) assert.ok((await node.select(ALL)).response.docs[0].all_t === text);
    });

    it("are distributed when sent to a replica's own URL", async () => {
      const [{ base_url, core }] = Object.values((await cluster.shardsOf('small')).shard1.replicas);
      await new Client(`${base_url}/${core}`).update(corpus.slice(0, 20));
      const { shard1, shard2 } = await cluster.converged('small');
      assert.ok(shard2.length > 0 && shard1.length + shard2.length === 20);
      assert.match(await new Client(base_url).error(400, '/admin/cores', { action: 'UNLOAD', core }), /cluster/);
    });
  });

  describe('administration', () => {
    it('takes schema edits to every node, those of schemaless mode too', async () => {
      await cluster.admin('CREATE', { name: 'free', numShards: 2 });
      const free = cluster.nodes.map((node) => node.at('free'));
      await free[0].get('/schema', {}, { body: { 'add-field': { name: 'given', type: 'string' } } });
      await Promise.all(free.map((node, i) => node.update([{ id: `${i}`, given: 'yes', [`new${i}`]: i }])));
      for (const node of free)
        assert.deepEqual(await node.ids({ ...ALL, q: '+given:yes +(new0:0 new2:2)' }), ['0', '2']);
      await cluster.admin('DELETE', { name: 'free' }, cluster.nodes[1]);
      assert.deepEqual((await cluster.admin('LIST', {}, cluster.nodes[2])).collections, ['wide', 'small']);
      await free[2].error(404, '/select', ALL);
    });

    it('routes by name, and adds and deletes such shards', async () => {
      const layout = { 'router.name': 'implicit', shards: 'north', 'router.field': 'kind_s' };
      const [named] = await cluster.create('named', layout, FILES);
      await cluster.admin('CREATESHARD', { collection: 'named', shard: 'south' });
      await named.update([
        { id: 'n', kind_s: 'north' },
        { id: 's', kind_s: 'south' },
      ]);
      assert.deepEqual(await named.ids({ ...ALL, _route_: 'south' }), ['s']);
      assert.match(await named.error(400, '/update', {}, { body: [{ id: 'w', kind_s: 'west' }] }), /west/);
      await cluster.admin('DELETESHARD', { collection: 'named', shard: 'south' });
      assert.deepEqual(await named.ids(ALL), ['n']);
    });

    it('searches aliases, and joins collections', async () => {
      await wide[0].update([{ id: 'one', kind_s: 'd7' }], { collection: 'small', commit: true });
      await cluster.admin('CREATEALIAS', { name: 'both', collections: 'wide,small' });
      const both = cluster.nodes[1].at('both');
      assert.equal((await both.select(ALL)).response.numFound, 301);
      assert.deepEqual(idsOf((await both.get('/get', { ids: 'd1,one' })).response.docs), ['d1', 'one']);
      const expr = 'search(both, q="id:(d1 one)", fl="id", sort="id asc")';
      assert.deepEqual(idsOf((await small[0].get('/stream', { expr }))['result-set'].docs.slice(0, -1)), ['d1', 'one']);
      assert.match(await both.error(400, '/export', { ...ALL, fl: 'id' }), /one whole collection/);
      assert.deepEqual(await wide[2].ids({ q: '{!join fromIndex=small from=kind_s to=id}*:*' }), ['d7']);
      await cluster.admin('CREATEALIAS', { name: 'little', collections: 'small' });
      const join = { q: '{!join fromIndex=$other from=kind_s to=id}*:*', other: 'little' };
      for (const node of wide) assert.deepEqual(await node.ids(join), ['d7']);
      assert.match(await wide[0].error(400, '/select', { ...join, other: 'both' }), /alias both has several/);
      await cluster.admin('DELETEALIAS', { name: 'little' });
      assert.match(
        await cluster.nodes[0].root.error(400, '/admin/collections', { action: 'DELETE', name: 'small' }),
        /both/,
      );
      await cluster.admin('DELETEALIAS', { name: 'both' });
      await cluster.nodes[1].at('both').error(404, '/select', ALL);
    });

    it('splits a shard while updates come, and loses none', async () => {
      await small[0].update([{ id: 'one', n_i: 0 }, ...corpus]);
      await cluster.admin('SPLITSHARD', { collection: 'small', shard: 'shard1', async: 'split' });
      const stateOf = async () =>
        (await cluster.admin('REQUESTSTATUS', { requestid: 'split' }, cluster.nodes[2])).status.state;
      let rounds = 0;
      for (; (await stateOf()) === 'running'; rounds++, await sleep(20))
        await small[1].update(
          corpus.slice(0, 10).map(({ id }) => ({ id, n_i: { inc: 1 } })),
          {},
        );
      assert.equal(await stateOf(), 'completed');
      await cluster.admin('DELETESHARD', { collection: 'small', shard: 'shard1' });
      await small[2].update([]);
      const byShard = await cluster.converged('small');
      assert.deepEqual(Object.keys(byShard), ['shard2', 'shard1_0', 'shard1_1']);
      assert.equal(Object.values(byShard).flat().length, 301);
      assert.equal((await small[0].ids({ q: `n_i:${rounds}` })).length, 10);
    });

    it('migrates a tenant, and forwards its updates until the time is up', async () => {
      await small[0].update([{ id: 'acme!1', _childDocuments_: [{ id: 'acme!1.1' }] }, { id: 'other!1' }], {});
      const [target] = await cluster.create('target', { numShards: 1 }, FILES);
      const migrate = (more) =>
        cluster.admin('MIGRATE', { collection: 'small', 'target.collection': 'target', 'split.key': 'acme!', ...more });
      const committed = () => target.update([]).then(() => target.ids(ALL));
      let isCopying = true;
      const counting = small.map(async (node) => {
        while (isCopying) await node.update([{ id: 'acme!sum', n_i: { inc: 1 } }], {});
      });
      await migrate().finally(() => (isCopying = false));
      await Promise.all(counting);
      const sum = { id: 'acme!sum', fl: 'n_i,_version_' };
      assert.equal((await target.send('/get', sum)).text, (await small[0].send('/get', sum)).text);

      await target.update([{ id: 'own', kind_s: 'old' }]);
      const later = [
        { id: 'acme!2', kind_s: 'old' },
        { id: 'acme!3', _childDocuments_: [{ id: 'acme!3.1' }] },
        { id: 'other!2' },
      ];
      await small[1].update(later, {});
      assert.deepEqual(await committed(), ['acme!1', 'acme!1.1', 'acme!2', 'acme!3', 'acme!3.1', 'acme!sum', 'own']);
      await small[2].update({ delete: ['acme!3', 'acme!sum'] }, {});
      await small[2].update({ delete: { query: 'kind_s:old' } }, {});
      assert.deepEqual(await committed(), ['acme!1', 'acme!1.1', 'own']);

      await migrate({ 'forward.timeout': 0 });
      await small[1].update([{ id: 'acme!4' }], {});
      await target.update({ delete: 'own' });
      assert.deepEqual(await target.ids(ALL), ['acme!1', 'acme!1.1']);
    });

    it('takes requests in their v2 form', async () => {
      const api = new Client(cluster.nodes[1].url.replace(/solr$/, 'api'));
      const post = (path, body) => api.get(path, {}, { body });
      const remove = (path, params) => api.get(path, params, { method: 'DELETE' });
      const layout = { router: { name: 'implicit' }, shardNames: ['a'] };
      await post('/collections', { name: 'v2', config: 'small', alias: 'second', ...layout });
      await post('/collections/v2/shards', { name: 'b' });
      await post('/collections/v2/shards/b/replicas', {});
      await api.get('/c/second/update', { commit: true, _route_: 'b' }, { body: [{ id: 'x' }] });
      assert.equal((await api.get('/c/second/select', { ...ALL, shards: 'b' })).response.numFound, 1);
      await remove('/collections/v2/shards/b/replicas', { count: 1 });
      await remove('/collections/v2/shards/a');
      const { shards } = (await api.get('/collections/v2')).cluster.collections.v2;
      assert.deepEqual([Object.keys(shards), Object.keys(shards.b.replicas).length], [['b'], 1]);
      assert.match(await api.error(400, '/c/v2/shards', {}, { body: { split: { shard: 'b' } } }), /hash range/);
      assert.match(await api.error(400, '/c/v2', {}, { body: { polish: {} } }), /migrate-docs/);
      await remove('/aliases/second');
      await remove('/collections/v2');
    });

    it('fills a new replica from the snapshot that took the place of the log', async () => {
      const [target] = cluster.nodes.map((node) => node.at('target'));
      await target.update([{ id: 'long', text: 'halo '.repeat(60_000) }]);
      const [old] = Object.keys((await cluster.shardsOf('target')).shard1.replicas);
      let logged = '';
      for (const { child } of cluster.nodes) child.stderr.on('data', (text) => (logged += text));
      await eventually(() => assert.match(logged, /\[target.*Trimmed/));
      await target.update([{ id: 'later' }]);
      await cluster.admin('ADDREPLICA', { collection: 'target', shard: 'shard1' });
      assert.match(logged, /\[target.*Fetching/);
      assert.equal((await cluster.converged('target')).shard1.length, 4);
      await cluster.admin('DELETEREPLICA', { collection: 'target', shard: 'shard1', replica: old });
      assert.deepEqual(await target.ids(ALL), ['acme!1', 'acme!1.1', 'later', 'long']);
    });

    it('lets no node in without the token', async () => {
      const home = temporaryDirectory();
      await assert.rejects(startProcess(home, { args: ['--cloud', cluster.natsUrls] }), /Authorization/);
      rmSync(home, { recursive: true });
    });
  });

  describeUi('on the Cloud screen', (ui) => {
    it('shows its nodes, shards and replicas', async () => {
      ui.origin = new URL(cluster.nodes[0].url).origin;
      await ui.open('/solr/#/~cloud');
      await ui.sees('All replicas active', ui.card('wide'));
      await ui.sees('d5550000-2aa9ffff', ui.card('wide'));
      assert.equal(await ui.card('Nodes').getByText('live').count(), 3);
    });
  });

  describe('with a node killed', () => {
    it('goes on, says what is missing, and takes the node back', async () => {
      const [first, second, third] = cluster.nodes;
      const [thin] = await cluster.create('thin', { numShards: 3 }, FILES);
      await thin.update(corpus);
      const increments = corpus.map(({ id }) => ({ id, n_i: { inc: 1 } }));
      await wide[0].update(increments);
      await wide[0].update(increments, {});
      await third.stop('SIGKILL');
      await wide[1].update(increments, {});
      for (const node of [first, second]) assert.equal((await node.at('wide').ids(ALL)).length, 300);
      const { responseHeader, response } = await thin.select({ ...ALL, 'shards.tolerant': true });
      assert.ok(responseHeader.partialResults && response.numFound > 0 && response.numFound < 300);
      assert.match(await thin.error(503, '/select', ALL), /shards.tolerant/);
      await third.start();
      await wide[2].update([]);
      const all = Object.values(await cluster.converged('wide')).flat();
      assert.deepEqual(
        all.map(({ n_i }) => n_i),
        Array(300).fill(3),
      );
    });
  });
});
