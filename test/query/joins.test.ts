import assert from 'node:assert/strict';
import fc from 'fast-check';
import { createCore, schemaXml } from '../support/server.ts';

const NESTED = {
  'managed-schema.xml': schemaXml(`
    <field name="_root_" type="string" stored="false" useDocValuesAsStored="false"/>
    <field name="_nest_path_" type="path"/>
    <fieldType name="path" class="solr.NestPathField"/>`),
};
const ROOTS = '"*:* -_nest_path_:*"';

const scores = async (core, q) =>
  Object.fromEntries(
    (await core.select({ q, fl: 'id,score', rows: 99 })).response.docs.map(({ id, score }) => [id, score]),
  );

describe('joins', () => {
  it('match and score as a loop over all pairs does', async () => {
    const core = await createCore();
    const key = fc.integer({ min: 0, max: 5 });
    const documents = fc.array(fc.record({ from_is: fc.uniqueArray(key), to_s: key.map(String), n_i: key }), {
      minLength: 2,
    });
    const property = fc.asyncProperty(documents, async (values) => {
      const all = values.map((value, i) => ({ id: `d${i}`, ...value }));
      await core.update({ delete: { query: '*:*' } }, {});
      await core.update(all.slice(0, 1), { softCommit: true });
      await core.update(all.slice(1), { softCommit: true });
      for (const [mode, combine] of Object.entries({
        none: () => 1,
        max: Math.max,
        total: (...ns) => ns.reduce((a, b) => a + b),
      })) {
        const expected = all.flatMap(({ id, to_s }) => {
          const sources = all.filter(({ from_is }) => from_is.includes(Number(to_s))).map(({ n_i }) => n_i);
          return sources.length > 0 ? [[id, combine(...sources)]] : [];
        });
        assert.deepEqual(
          await scores(core, `{!join from=from_is to=to_s score=${mode}}{!func}n_i`),
          Object.fromEntries(expected),
        );
      }
    });
    await fc.assert(property, { seed: 6, numRuns: 8 });
  });

  it('match many keys as they match few', async () => {
    const all = Array.from({ length: 600 }, (_, i) => ({ id: `d${i}`, ref_s: `d${(i * 7) % 900}` }));
    const core = await createCore({}, all.slice(0, 200));
    await core.update(all.slice(200));
    await core.update({ delete: 'd7' });
    const live = all.filter(({ id }) => id !== 'd7');
    const expected = live.filter(({ id }) => live.some(({ ref_s }) => ref_s === id)).map(({ id }) => id);
    assert.deepEqual(await core.ids({ q: '{!join from=ref_s to=id}*:*' }), expected);
  });

  it('see changes in another core, also as a filter', async () => {
    const books = await createCore({}, [{ id: 'a' }, { id: 'b' }]);
    const reviews = await createCore({}, [{ id: 'r', book_s: 'a' }]);
    const params = { q: '*:*', fq: `{!join fromIndex=${reviews.name} from=book_s to=id}*:*` };
    assert.deepEqual(await books.ids(params), ['a']);
    await reviews.update([{ id: 'r', book_s: 'b' }]);
    assert.deepEqual(await books.ids(params), ['b']);
    const fl = `r:[subquery fromIndex=${reviews.name}]`;
    const { response } = await books.select({ q: 'id:b', fl, 'r.q': '{!term f=book_s v=$row.id}', 'r.fl': 'id' });
    assert.deepEqual(response.docs[0].r.docs, [{ id: 'r' }]);
  });

  it('walk a graph with a cycle', async () => {
    const core = await createCore({}, [
      { id: 'a', next_ss: ['b'] },
      { id: 'b', next_ss: ['a', 'c'] },
      { id: 'c' },
      { id: 'd', next_ss: ['a'] },
    ]);
    const walk = async (options) => (await core.ids({ q: `{!graph from=id to=next_ss ${options}}id:a` })).join('');
    assert.equal(await walk(''), 'abc');
    assert.equal(await walk('maxDepth=1 returnRoot=false'), 'b');
    assert.equal(await walk('returnOnlyLeaf=true'), 'c');
    assert.equal(await walk('traversalFilter=id:c'), 'a');
  });
});

describe('nested documents', () => {
  let core;
  before(async () => {
    core = await createCore(NESTED, [
      { id: 'gone', sizes: [{ id: 'gone1', n_i: 9 }] },
      {
        id: 'a',
        sizes: [
          { id: 'a1', n_i: 1 },
          { id: 'a2', n_i: 5, note: { id: 'a2n', text: 'rare' } },
        ],
      },
      { id: 'b', sizes: [{ id: 'b1', n_i: 3 }] },
    ]);
    await core.update({ delete: 'gone' });
  });

  it('lead to their parents and children', async () => {
    assert.deepEqual(await scores(core, `{!parent which=${ROOTS} score=total}+n_i:*^=0 +{!func}n_i`), { a: 6, b: 3 });
    assert.deepEqual(await scores(core, `{!child of=${ROOTS}}id:a^=2`), { a1: 2, a2n: 2, a2: 2 });
    assert.match(await core.error(400, '/select', { q: `{!child of=${ROOTS}}id:a1` }), /only parents/);
  });

  it('sort parents by their children', async () => {
    const sorted = (range, direction) =>
      core.ids({ q: `{!parent which=${ROOTS}}n_i:${range}`, sort: `childfield(n_i) ${direction}` });
    assert.deepEqual(await sorted('[2 TO 9]', 'asc'), ['b', 'a']);
    assert.deepEqual(await sorted('[0 TO 4]', 'desc'), ['b', 'a']);
    assert.deepEqual(await sorted('*', 'desc'), ['a', 'b']);
  });

  it('are shown inside their parents', async () => {
    const shown = async (options, q = 'id:a') =>
      (await core.select({ q, fl: `id,sizes,note,[child ${options}]` })).response.docs[0];
    const a2 = { id: 'a2', note: { id: 'a2n' } };
    assert.deepEqual(await shown(''), { id: 'a', sizes: [{ id: 'a1' }, a2] });
    assert.deepEqual(await shown('limit=1'), { id: 'a', sizes: [{ id: 'a1' }] });
    assert.deepEqual(await shown('childFilter=/sizes/note/text:rare'), { id: 'a', sizes: [a2] });
    assert.deepEqual(await shown('', 'id:a2'), a2);
  });
});
