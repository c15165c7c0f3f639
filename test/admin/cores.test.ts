import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { routeHash } from '../../src/base/route-hash.ts';
import { eventually } from '../durability/support.ts';
import { Client, createCore, schemaXml, sharedServer } from '../support/server.ts';

const NESTING = {
  'managed-schema.xml': schemaXml(
    '<field name="_root_" type="string" stored="false"/><field name="secret" type="text" stored="false"/>',
  ),
};
const withIds = (...ids) => ids.map((id) => ({ id }));

async function committedIds(core) {
  await core.update([]);
  return core.ids({ q: '*:*' });
}

describe('CoreAdmin', () => {
  let server;
  before(async () => (server = await sharedServer()));
  const admin = (action, params) => server.get('/admin/cores', { action, ...params });
  const refusal = (action, params) => server.error(400, '/admin/cores', { action, ...params });

  it('tells in STATUS whether searches see every update', async () => {
    const core = await createCore({}, withIds('a'));
    const index = async () => (await admin('STATUS', { core: core.name })).status[core.name].index;
    assert.equal((await index()).current, true);
    await core.update(withIds('b'), {});
    const { current, numDocs, lastModified } = await index();
    assert.deepEqual([current, numDocs], [false, 1]);
    assert.ok(Date.parse(lastModified) > 0);
  });

  it('swaps and renames, on disk too', async () => {
    const [live, staged] = [await createCore({}, withIds('old')), await createCore({}, withIds('new'))];
    await admin('SWAP', { core: live.name, other: staged.name });
    assert.deepEqual([await committedIds(live), await committedIds(staged)], [['new'], ['old']]);
    await admin('RENAME', { core: staged.name, other: 'retired' });
    assert.deepEqual(await committedIds(new Client(`${server.url}/retired`)), ['old']);
    await staged.error(404, '/select');
    const nameIn = (core) => readFileSync(join(server.home, core.name, 'core.properties'), 'utf8');
    assert.deepEqual([nameIn(live), nameIn(staged)], ['name=retired\n', `name=${live.name}\n`]);
  });

  it('merges whole blocks with their versions and unstored values, and no deleted document', async () => {
    const source = await createCore(NESTING, [
      { id: 'p', secret: 'hush', _childDocuments_: withIds('c') },
      { id: 'gone' },
    ]);
    await source.update({ delete: 'gone' });
    const target = await createCore(NESTING, withIds('own'));
    await admin('MERGEINDEXES', { core: target.name, srcCore: source.name });
    assert.deepEqual(await target.ids({ q: '*:*' }), ['own']);
    assert.deepEqual(await committedIds(target), ['own', 'c', 'p']);
    const version = async (core) => (await core.send('/select', { q: 'secret:hush', fl: '_version_', wt: 'csv' })).text;
    assert.match(await version(source), /\d{15}/);
    assert.equal(await version(target), await version(source));
    await target.update({ delete: 'p' });
    assert.deepEqual(await committedIds(target), ['own']);
  });

  it('names the document that does not fit the target', async () => {
    const source = await createCore(NESTING, [{ id: 'odd', secret: 'x' }]);
    const target = await createCore({ 'managed-schema.xml': schemaXml('<field name="secret" type="int"/>') });
    assert.match(await refusal('MERGEINDEXES', { core: target.name, srcCore: source.name }), /odd.*secret/);
  });

  it('copies into another schema, and keeps the fields that it lacks for later', async () => {
    const source = await createCore(NESTING, [{ id: 'a', secret: 'hush', n_i: 1 }]);
    const other = { 'managed-schema.xml': schemaXml('<field name="needed" type="string" required="true"/>') };
    const [split, merged] = [await createCore(other), await createCore(other)];
    await admin('SPLIT', { core: source.name, targetCore: split.name });
    await admin('MERGEINDEXES', { core: merged.name, srcCore: source.name });
    for (const target of [split, merged]) {
      await target.update([]);
      assert.deepEqual(await target.ids({ q: 'n_i:1' }), ['a']);
      await target.get('/schema', {}, { body: { 'add-field': { name: 'secret', type: 'text' } } });
      await eventually(async () => assert.deepEqual(await target.ids({ q: 'secret:hush' }), ['a']));
    }
  });

  it('splits in turn, by hash range and by key', async () => {
    const ids = ['t!1', 't!2', 'a', 'b', 'c', 'd'];
    const { name } = await createCore({}, withIds(...ids));
    async function split(count, params) {
      const targets = await Promise.all(Array.from({ length: count }, () => createCore()));
      await admin('SPLIT', { core: name, targetCore: targets.map((core) => core.name), ...params });
      return Promise.all(targets.map(committedIds));
    }
    assert.deepEqual(await split(2), [
      ['t!1', 'a', 'c'],
      ['t!2', 'b', 'd'],
    ]);
    assert.deepEqual(await split(2, { ranges: '80000000-ffffffff,0-7fffffff' }), [
      ids.filter((id) => routeHash(id) < 0),
      ids.filter((id) => routeHash(id) >= 0),
    ]);
    assert.deepEqual(await split(1, { 'split.key': 't!' }), [['t!1', 't!2']]);
    assert.match(await refusal('SPLIT', { core: name, path: 'x', ranges: '7-1' }), /not a hash range/);
  });

  it('hashes ids as SolrJ does', () => {
    assert.deepEqual(
      ['', 'a', 'abcd', 'café 😀', 't!1', 't/4!1', 'r!t!1', 'r/2!t/6!1', 't!'].map(routeHash),
      [0, 1009084850, 1139631978, -1995839713, -897078125, -1005146989, 1552395411, 1242999955, -897122304],
    );
  });

  it('splits into a directory, and merges from one', async () => {
    const [source, target] = [await createCore({}, withIds('a', 'b')), await createCore()];
    await admin('SPLIT', { core: source.name, path: ['halves/0', 'halves/1'] });
    await admin('MERGEINDEXES', { core: target.name, indexDir: 'halves/1/index' });
    assert.deepEqual(await committedIds(target), ['b']);
    assert.match(await refusal('SPLIT', { core: source.name, path: `${target.name}/data` }), /holds the index of/);
    assert.match(await refusal('MERGEINDEXES', { core: target.name, indexDir: '../elsewhere' }), /allowPaths/);
  });

  it('runs an action in the background and remembers how it ended', async () => {
    async function outcome(id, core) {
      await admin('RELOAD', { core, async: id });
      for (; ; await sleep(10)) {
        const { STATUS, response } = await admin('REQUESTSTATUS', { requestid: id });
        if (STATUS !== 'running') return `${STATUS} ${response ?? ''}`;
      }
    }
    assert.equal(await outcome('good', (await createCore()).name), 'completed ');
    assert.match(await outcome('bad', 'absent'), /^failed No such core: absent/);
    assert.match(await refusal('RELOAD', { core: 'absent', async: 'good' }), /Duplicate/);
  });

  it('deletes no directory that holds another core', async () => {
    const { name } = await createCore();
    await admin('CREATE', { name: 'inner', instanceDir: `${name}/inner`, configSet: '_default' });
    assert.match(await refusal('UNLOAD', { core: name, deleteInstanceDir: true }), /holds the core inner/);
  });
});
