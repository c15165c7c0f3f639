import assert from 'node:assert/strict';
import { setTimeout } from 'node:timers/promises';
import { createCore, schemaXml } from '../support/server.ts';
import { exception, stream } from './support.ts';

const MAIL = [
  { id: '1', from_s: 'ann', to_s: 'bob', size_i: 10, sent_dt: '2024-01-05T00:00:00Z' },
  { id: '2', from_s: 'ann', to_s: 'cy "jr"', size_i: 20, sent_dt: '2024-01-09T00:00:00Z' },
  { id: '3', from_s: 'cy "jr"', to_s: 'dee', size_i: 5, sent_dt: '2024-03-01T00:00:00Z' },
  { id: '4', from_s: 'ann', to_s: 'bob', size_i: 1, sent_dt: '2024-03-02T00:00:00Z' },
];
const RANDOM = '<fieldType name="random" class="solr.RandomSortField"/><dynamicField name="random_*" type="random"/>';

describe('streaming expressions over cores', () => {
  let core;
  const run = (expr) => stream(core, expr.replaceAll('MAIL', core.name));
  const ids = async (expr) => (await run(expr)).map(({ id }) => id);
  const rows = async (expr) => (await run(expr)).map(Object.values);
  before(async () => void (core = await createCore({ 'managed-schema.xml': schemaXml(RANDOM) }, MAIL)));

  it('searches, samples and fetches', async () => {
    assert.deepEqual(await ids('search(MAIL, q=from_s:ann, fl=id, sort="size_i desc", rows=2)'), ['2', '1']);
    const partitioned = 'search(MAIL, fl=id, sort="id desc", qt=/export, partitionKeys=id)';
    assert.deepEqual(await ids(`parallel(MAIL, ${partitioned}, workers=3, sort="id desc")`), ['4', '3', '2', '1']);
    assert.equal(new Set(await ids('random(MAIL, rows=3, fl=id)')).size, 3);
    assert.deepEqual(await run('fetch(MAIL, list(tuple(m=3), tuple(m=9)), fl=to_s, on="m=id")'), [
      { m: '3', to_s: 'dee' },
      { m: '9' },
    ]);
    assert.match(await exception(core, `export(${core.name}, fl=text, sort="id asc")`), /must have docValues/);
  });

  it('aggregates', async () => {
    assert.deepEqual(await rows('stats(MAIL, q=from_s:ann, sum(size_i), max(size_i), count(*))'), [[31, 20, 3]]);
    assert.deepEqual(
      await rows('facet(MAIL, buckets="from_s,to_s", bucketSorts="sum(size_i) desc", rows=2, sum(size_i))'),
      [
        ['ann', 'cy "jr"', 20],
        ['ann', 'bob', 11],
      ],
    );
    assert.deepEqual(await rows('facet2D(MAIL, x=from_s, y=to_s, dimensions="1,1", count(*))'), [['ann', 'bob', 2]]);
    const months = 'field=sent_dt, start=2024-01-01T00:00:00Z, end=2024-04-01T00:00:00Z, gap=+1MONTH, format=yyyy-MM';
    assert.deepEqual(await rows(`timeseries(MAIL, ${months}, sum(size_i))`), [
      ['2024-01', 30],
      ['2024-02', 0],
      ['2024-03', 6],
    ]);
  });

  it('walks a graph', async () => {
    const first = 'nodes(MAIL, walk="ann->from_s", gather=to_s, count(*))';
    const walk = await run(`nodes(MAIL, ${first}, walk="node->from_s", gather=to_s, scatter="branches,leaves")`);
    assert.deepEqual(
      walk.map((tuple) => [tuple.node, tuple.level, tuple['count(*)']]),
      [
        ['ann', 0, undefined],
        ['bob', 1, 2],
        ['cy "jr"', 1, 1],
        ['dee', 2, undefined],
      ],
    );
  });

  it('copies and deletes documents', async () => {
    const copy = await createCore();
    const batches = await rows(`commit(${copy.name}, update(${copy.name}, batchSize=3, search(MAIL)))`);
    assert.deepEqual(batches, [
      [3, 3, 1],
      [1, 4, 2],
    ]);
    await run(`commit(${copy.name}, delete(${copy.name}, search(${copy.name}, q=to_s:bob, fl="id,_version_")))`);
    assert.deepEqual(await copy.ids({ q: '*:*' }), ['2', '3']);
  });

  it('moves a checkpoint only when the whole expression succeeds', async () => {
    const store = await createCore();
    const topic = `topic(${store.name}, ${core.name}, id=reader, fl="id,to_s", rows=3, initialCheckpoint=0)`;
    assert.match(await exception(core, `update(${store.name}, select(${topic}, id, to_s as size_i))`), /size_i/);
    assert.deepEqual([await ids(topic), await ids(topic), await ids(topic)], [['1', '2', '3'], ['4'], []]);
    assert.deepEqual(await ids(`topic(${store.name}, MAIL, id=latecomer, fl=id)`), []);
  });

  it('runs a daemon until it is idle, and starts, stops and kills it', async () => {
    const [store, copy] = [await createCore(), await createCore()];
    const topic = `topic(${store.name}, MAIL, id=copier, fl=id, rows=3, initialCheckpoint=0)`;
    await run(`daemon(commit(${copy.name}, update(${copy.name}, ${topic})), id=copier, runInterval=1, terminate=true)`);
    const list = () => stream(core, { action: 'list' });
    while ((await list())[0].state !== 'TERMINATED') await setTimeout(10);
    assert.equal((await list())[0].iterations, 3);
    assert.deepEqual(await copy.ids({ q: '*:*' }), ['1', '2', '3', '4']);
    const outcomes = [
      ['start', 'started'],
      ['stop', 'stopped'],
      ['kill', 'killed'],
      ['stop', 'not found'],
    ];
    for (const [action, outcome] of outcomes) {
      assert.deepEqual(await stream(core, { action, id: 'copier' }), [
        { DaemonOp: `Daemon:copier ${outcome} on ${core.name}` },
      ]);
    }
  });
});
