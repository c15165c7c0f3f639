import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';
import { configXml, createCore } from '../support/server.ts';
import { generator, wordsOf } from './corpus.ts';

async function eventually(read, expected) {
  for (let tries = 0; tries < 200 && JSON.stringify(await read()) !== JSON.stringify(expected); tries++)
    await sleep(25);
  assert.deepEqual(await read(), expected);
}

describe('updates', () => {
  it('follow a model through adds, deletes, commits, rollbacks and merges', async () => {
    const { below, word, document } = generator(2);
    const core = await createCore();
    let current = new Map();
    let committed = new Map();
    for (let step = 0; step < 150; step++) {
      const batch = Array.from({ length: below(4) === 0 ? 600 : 1 + below(5) }, () => document(below(3000)));
      for (const one of batch) {
        current.delete(one.id);
        current.set(one.id, one);
      }
      await core.update(batch, {});
      const [id, size] = [String(below(3000)), below(100) - 50];
      await core.update({ delete: id }, {});
      current.delete(id);
      if (below(8) === 0) {
        await core.update({ delete: { query: `n_i:"${size}"` } }, {});
        for (const one of current.values()) if (one.n_i === size) current.delete(one.id);
      }
      if (below(25) === 0) {
        await core.update({ rollback: {} }, {});
        current = new Map(committed);
      }
      const kind = below(40) === 0 ? 'optimize' : ['commit', 'softCommit'][below(2)];
      await core.update([], { [kind]: true });
      if (kind !== 'softCommit') committed = new Map(current);
      const term = word();
      const { response } = await core.select({
        q: term,
        sort: '_docid_ asc',
        fl: 'id,text,n_i,kind_s,sizes_is',
        rows: 20,
      });
      const expected = [...current.values()].filter((one) => wordsOf(one).includes(term));
      assert.equal(response.numFound, expected.length);
      assert.deepEqual(response.docs, expected.slice(0, 20));
    }
  });

  it('are found, replaced and rolled back while a full buffer is still being written', async () => {
    const { below, words } = generator(3);
    const config = configXml('<indexConfig><ramBufferSizeMB>2</ramBufferSizeMB></indexConfig>');
    const core = await createCore({ 'solrconfig.xml': config });
    const filler = words(600).join(' ');
    let [current, committed] = [new Map(), new Map()];
    for (let step = 0; step < 24; step++) {
      const ids = Array.from({ length: 300 + below(300) }, () => String(below(1500)));
      await core.update(
        ids.map((id) => ({ id, text: `s${step} ${filler}`, n_i: step })),
        {},
      );
      for (const id of ids) current.set(id, step);
      const action = below(6);
      if (action === 0) assert.equal((await core.get('/get', { id: ids[0] })).doc.n_i, step);
      if (action === 1) {
        await core.update({ rollback: {} }, {});
        current = new Map(committed);
      }
      if (action !== 2 && step < 23) continue;
      await core.update([]);
      committed = new Map(current);
      const { docs } = (await core.select({ q: '*:*', fl: 'id,n_i', rows: 1500 })).response;
      assert.deepEqual(docs.map(({ id, n_i }) => [id, n_i]).sort(), [...current].sort());
      const earlier = [...current.values()].filter((one) => one === step - 1).length;
      assert.equal((await core.select({ q: `s${step - 1}`, rows: 0 })).response.numFound, earlier);
    }
  });

  it('replace and delete by random keys in bulk, which the writer looks up through filters', async () => {
    const { below } = generator(4);
    const core = await createCore();
    const ids = Array.from({ length: 12_000 }, () => `${below(2 ** 30).toString(36)}${'é𝒳-'.repeat(below(3))}`);
    const anyId = () => ids[below(ids.length)];
    const current = new Map();
    for (let round = 0; round < 14; round++) {
      const batch = Array.from({ length: 1500 }, () => ({ id: anyId(), n_i: round }));
      const deleted = Array.from({ length: 100 }, anyId);
      await core.update(batch, {});
      await core.update({ delete: deleted }, { softCommit: true });
      for (const { id } of batch) current.set(id, round);
      for (const id of deleted) current.delete(id);
    }
    const { docs } = (await core.select({ q: '*:*', fl: 'id,n_i', rows: 2 * ids.length })).response;
    assert.equal(docs.length, current.size);
    assert.deepEqual(new Map(docs.map(({ id, n_i }) => [id, n_i])), current);
  });

  it('keep 64-bit integers exact in answers, ranges and sorts', async () => {
    const core = await createCore();
    await core.update('[{"id":"a","n_l":9007199254740993},{"id":"b","n_l":9007199254740992},{"id":"c","n_l":-1}]');
    assert.match((await core.send('/select', { q: 'id:a' })).text, /"n_l":9007199254740993/);
    assert.deepEqual(await core.ids({ q: 'n_l:{9007199254740992 TO *]' }), ['a']);
    assert.deepEqual(await core.ids({ q: '*:*', sort: 'n_l asc' }), ['c', 'b', 'a']);
  });

  it('order terms by code point', async () => {
    const ids = ['z', '\uff5e', '\u{1f600}'];
    const core = await createCore(
      {},
      ids.toReversed().map((id) => ({ id })),
    );
    assert.deepEqual(await core.ids({ q: '*:*', sort: 'id asc' }), ids);
    assert.deepEqual(await core.ids({ q: 'id:[\uff5e TO *]', sort: 'id asc' }), ids.slice(1));
  });

  it('keep the old document when its replacement is refused, and name the cause', async () => {
    const core = await createCore({}, [{ id: 'a', text: 'old' }]);
    const refusal = (body) => core.error(400, '/update', {}, { body });
    assert.match(await refusal([{ id: 'a', txet: 'new' }]), /doc=a.*unknown field 'txet'.*Did you mean "text"/);
    assert.match(await refusal([{ id: 'a', text: 'new', n_i: 'many' }]), /doc=a.*'n_i'='many'/);
    assert.match(await refusal([{ id: 'a', text: 'new', name_s: 'x'.repeat(40_000) }]), /doc=a.*'name_s'.*32766/);
    await core.update([]);
    assert.deepEqual([await core.ids({ q: 'old' }), await core.ids({ q: 'new' })], [['a'], []]);
  });

  it('become visible by commitWithin and by autoSoftCommit', async () => {
    const plain = await createCore();
    await plain.update([{ id: 'a' }], {});
    assert.deepEqual(await plain.ids({ q: '*:*' }), []);
    await plain.update([{ id: 'b' }], { commitWithin: 20 });
    await eventually(() => plain.ids({ q: '*:*' }), ['a', 'b']);

    const settings = '<updateHandler><autoSoftCommit><maxTime>20</maxTime></autoSoftCommit></updateHandler>';
    const automatic = await createCore({ 'solrconfig.xml': configXml(settings) });
    await automatic.update([{ id: 'a' }], {});
    await eventually(() => automatic.ids({ q: '*:*' }), ['a']);
  });

  const csv = (count, filler) => ({
    body: `id,filler_s\n${Array.from({ length: count }, (_, id) => `${id},${filler}\n`).join('')}`,
    type: 'text/csv',
  });
  for (const [name, load] of Object.entries({
    'a long upload, which keeps its memory small': (core) => core.get('/update', {}, csv(2000, 'x'.repeat(8000))),
    'batches that follow each other without a gap': (core) =>
      Promise.all(
        Array.from({ length: 4 }, async () => {
          for (let batch = 0; batch < 10; batch++) await core.get('/update', {}, csv(5000, 'x'));
        }),
      ),
  })) {
    it(`are committed by the clock during ${name}`, async () => {
      const settings = '<updateHandler><autoSoftCommit><maxTime>1</maxTime></autoSoftCommit></updateHandler>';
      const core = await createCore({ 'solrconfig.xml': configXml(settings) });
      await load(core);
      const { text } = await core.send('/admin/mbeans', { cat: 'UPDATE', stats: true });
      assert.ok(Number(/softAutoCommits":(\d+)/.exec(text)[1]) >= 4, text);
    });
  }

  it('index a bulk load, which takes a second thread, as they index small batches', async () => {
    const { words } = generator(4);
    const documents = Array.from({ length: 3000 }, (_, id) => ({
      id: `${id % 2900}`,
      text: [words(90).join(' '), 'end'],
    }));
    const [bulk, piecemeal] = [await createCore(), await createCore()];
    await bulk.update(documents, {});
    await bulk.update({ rollback: {} }, {});
    await bulk.update(documents, { optimize: true });
    for (let from = 0; from < documents.length; from += 1000)
      await piecemeal.update(documents.slice(from, from + 1000));
    await piecemeal.update([], { optimize: true });
    for (const q of ['w3 w1042', '"w1 w2"', '"w1 end"', '"w1 end"~101']) {
      const params = { q, fl: 'id,score' };
      assert.deepEqual((await bulk.select(params)).response, (await piecemeal.select(params)).response);
    }
  });

  it('stream a body that is larger than one part', async () => {
    const core = await createCore();
    const rows = Array.from({ length: 6000 }, (_, id) => `${id},${'é'.repeat(400)}`);
    await core.get('/update', { commit: true }, { body: `id,name_s\n${rows.join('\n')}`, type: 'text/csv' });
    assert.equal((await core.select({ q: `name_s:${'é'.repeat(400)}`, rows: 0 })).response.numFound, 6000);
    const refused = { body: `id,nonsense\n${rows.join('\n')}`, type: 'text/csv' };
    assert.match(await core.error(400, '/update', {}, refused), /nonsense/);
  });
});
