// Kills, freezes and cuts off each member of a cluster in turn, under write load. Too long for `npm test`.
import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';
import { TestCluster } from './cluster.ts';

const RESUME_LIMIT_MS = 15_000;
const OUTAGE_MS = Number(process.env.OUTAGE_SECONDS ?? 18) * 1000;
/** A NATS server that is cut off loses the other servers, and keeps its clients. */
const FAULTS = { killed: ['stop', 'start'], frozen: ['freeze', 'thaw'], 'cut off': ['cutOff', 'rejoin'] };

/** Each request adds documents for all shards and counts up a counter, and every fifth commits. */
class Writer {
  acknowledged = [];
  sent = 0;
  /** From one acknowledgement to the next. */
  waits = [];
  #isStopped = false;

  constructor(
    private client,
    public name,
  ) {
    this.done = this.#run();
  }

  async #run() {
    let last = performance.now();
    while (!this.#isStopped) {
      const ids = Array.from({ length: 12 }, (_, i) => `${this.name}-${this.sent}-${i}`);
      const body = [...ids.map((id) => ({ id, when_dt: 'NOW' })), { id: this.name, count_i: { inc: 1 } }];
      const reply = await this.client.send('/update', { softCommit: ++this.sent % 5 === 0 }, { body });
      this.waits.push({ from: last, ms: performance.now() - last });
      if (reply.status === 200) {
        this.acknowledged.push(ids);
        last = performance.now();
      } else console.log(`      ${reply.status} ${reply.json.error.msg}`);
      await sleep(50);
    }
  }

  stop() {
    this.#isStopped = true;
    return this.done;
  }
}

describe('A cluster of three nodes and three NATS servers, under write load', () => {
  const cluster = new TestCluster();
  let round = 0;

  before(async () => {
    await cluster.start({ hasWires: true });
    await cluster.create('load', { numShards: 3, replicationFactor: 2 });
  });
  after(() => cluster.stop());

  async function survive(victim, strike, heal) {
    if (cluster.servers.includes(victim)) await cluster.makeLeader(victim);
    const others = cluster.nodes.filter((node) => node !== victim);
    const writers = others.map((node) => new Writer(node.at('load'), `w${++round}`));
    let healedAt;
    try {
      await sleep(2000);
      await victim[strike]();
      await sleep(OUTAGE_MS);
      healedAt = performance.now();
      await victim[heal]();
      await sleep(4000);
    } finally {
      await Promise.all(writers.map((writer) => writer.stop()));
    }
    await others[0].at('load').update([]);
    const found = new Map(
      Object.values(await cluster.converged('load'))
        .flat()
        .map((doc) => [doc.id, doc]),
    );
    const total = (count) => writers.reduce((sum, writer) => sum + count(writer), 0);
    const waits = writers.flatMap((writer) => writer.waits);
    const longest = (isWanted) => Math.max(0, ...waits.filter(isWanted).map(({ ms }) => ms));
    const [onFault, onReturn] = [true, false].map((isEarly) =>
      longest(({ from }) => from < healedAt - 1000 === isEarly),
    );
    const seconds = (ms) => `${(ms / 1000).toFixed(1)} s`;
    const counts = `${total((one) => one.acknowledged.length)} of ${total((one) => one.sent)} requests acknowledged`;
    console.log(`      ${counts}; longest wait ${seconds(onFault)}, on its return ${seconds(onReturn)}`);
    for (const { name, acknowledged, sent } of writers) {
      assert.deepEqual(
        acknowledged.flat().filter((id) => !found.has(id)),
        [],
        'lost',
      );
      const count = found.get(name).count_i;
      assert.ok(count >= acknowledged.length && count <= sent, `${count} increments from ${sent} requests`);
    }
    // A NATS server that returns forces elections of its own, and nothing bounds their number.
    const gapMs = cluster.servers.includes(victim) ? onFault : Math.max(onFault, onReturn);
    assert.ok(gapMs < RESUME_LIMIT_MS, `Writes waited ${gapMs} ms.`);
  }

  for (const [kind, members] of [
    ['node', 'nodes'],
    ['NATS server', 'servers'],
  ]) {
    for (const i of [0, 1, 2]) {
      for (const [fault, [strike, heal]] of Object.entries(FAULTS))
        it(`survives when ${kind} ${i + 1} is ${fault}`, () => survive(cluster[members][i], strike, heal));
    }
  }
});
