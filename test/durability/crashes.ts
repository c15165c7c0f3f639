// Kills a server at random while it is being changed, and compares what a restart finds with a model.
import assert from 'node:assert/strict';
import { rmSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { seededRandom } from '../../src/base/random.ts';
import { homeWithCore, startProcess } from '../support/process.ts';
import { configXml, schemaXml } from '../support/server.ts';

const FILES = {
  'solrconfig.xml': configXml(`
    <indexConfig><ramBufferSizeMB>1</ramBufferSizeMB></indexConfig>
    <updateHandler><updateLog/><autoCommit><maxTime>400</maxTime></autoCommit></updateHandler>`),
  'managed-schema.xml': schemaXml('<field name="body" type="text"/>'),
};
/** Enough for merges and rebuilds to run in their own thread. */
const IDS = 4000;
const GROUPS = 40;
const WRITERS = 2;
const LONGEST_LIFE_MS = 900;

/** One client, with documents that no other touches. Its model maps each id to the `[stamp, count]` it should have. */
class Writer {
  model = new Map();
  /** The changes of the request that has had no answer. Any first part of them may have taken effect. */
  doubtful = [];
  #stamp = 0;

  constructor(
    readonly name,
    readonly random,
  ) {}

  #below = (limit) => Math.floor(this.random() * limit);

  #adds(count) {
    const first = this.#below(IDS);
    const docs = Array.from({ length: count }, (_, i) => {
      const number = (first + i) % IDS;
      const body = Array.from({ length: 8 }, () => this.#below(1e6).toString(36)).join(' ');
      return {
        id: `${this.name}-${number}`,
        group_s: this.name + (number % GROUPS),
        stamp_i: ++this.#stamp,
        n_i: 0,
        body,
      };
    });
    return { kind: 'add', body: docs, changes: docs.map((doc) => (model) => model.set(doc.id, [doc.stamp_i, 0])) };
  }

  #choose() {
    const roll = this.random();
    const id = `${this.name}-${this.#below(IDS)}`;
    if (roll < 0.1 || this.model.size === 0) return this.#adds(600);
    if (roll < 0.4) return this.#adds(1 + this.#below(30));
    if (roll < 0.55) return { kind: 'delete', body: { delete: id }, changes: [(model) => model.delete(id)] };
    if (roll < 0.7) {
      // An increment shows an update that is applied twice.
      if (!this.model.has(id)) return this.#adds(1);
      const increment = (model) => model.set(id, [model.get(id)[0], model.get(id)[1] + 1]);
      return { kind: 'increment', body: [{ id, n_i: { inc: 1 } }], changes: [increment] };
    }
    if (roll < 0.77) {
      const group = this.#below(GROUPS);
      const remove = (model) => {
        for (let number = group; number < IDS; number += GROUPS) model.delete(`${this.name}-${number}`);
      };
      return { kind: 'deleteByQuery', body: { delete: { query: `group_s:${this.name}${group}` } }, changes: [remove] };
    }
    if (roll < 0.86) return { kind: 'softCommit', body: { commit: { softCommit: true } } };
    if (roll < 0.94) return { kind: 'commit', body: { commit: {} } };
    if (roll < 0.97) return { kind: 'optimize', body: { optimize: {} } };
    const field = { name: 'body', type: this.random() < 0.5 ? 'string' : 'text' };
    return { kind: 'schemaChange', path: '/schema', body: { 'replace-field': field } };
  }

  /** Sends requests until the server is gone, and returns the kind of the one that was cut off. */
  async run(core, tally) {
    for (;;) {
      const { kind, path = '/update', body, changes = [] } = this.#choose();
      this.doubtful = changes;
      const reply = await core.send(path, {}, { body }).catch(() => undefined);
      if (!reply) return kind;
      assert.equal(reply.status, 200, reply.text);
      for (const change of changes) change(this.model);
      tally.acknowledged += changes.length;
    }
  }

  check(docs) {
    const own = docs.filter(({ id }) => id.startsWith(`${this.name}-`));
    const found = new Map(own.map(({ id, stamp_i, n_i }) => [id, [stamp_i, n_i]]));
    assert.equal(found.size, own.length, 'An id is in the index twice.');
    const differs = ([id, [stamp, count]]) => found.get(id)?.[0] !== stamp || found.get(id)[1] !== count;
    for (const change of this.doubtful) {
      if (found.size === this.model.size && ![...this.model].some(differs)) break;
      change(this.model);
    }
    this.doubtful = [];
    assert.deepEqual([...this.model].filter(differs).slice(0, 5), [], 'Acknowledged updates are lost.');
    assert.deepEqual(
      [...found.keys()].filter((id) => !this.model.has(id)).slice(0, 5),
      [],
      'Deleted documents are back.',
    );
  }
}

/** The seed fixes the requests and the times of the kills. What a kill hits also depends on the machine. */
export async function crashRepeatedly({ seed, kills, onKill = () => undefined }) {
  const random = seededRandom(seed);
  const writers = Array.from({ length: WRITERS }, (_, i) => new Writer(`w${i}x`, seededRandom(seed * WRITERS + i + 1)));
  const tally = { kills: 0, acknowledged: 0, cutOff: {}, startsWithReplay: 0 };
  const home = homeWithCore(FILES);
  for (;;) {
    const server = await startProcess(home);
    try {
      const { response } = await server.core.select({ q: '*:*', fl: 'id,stamp_i,n_i', rows: WRITERS * IDS * 2 });
      for (const writer of writers) writer.check(response.docs);
      if (tally.kills === kills) break;
      // The clock starts once the writer is up, or most kills would hit nothing.
      await server.core.update({ delete: 'nothing' }, {});
      const running = Promise.all(writers.map((writer) => writer.run(server.core, tally)));
      await Promise.race([running, sleep(random() * LONGEST_LIFE_MS)]);
      await server.stop('SIGKILL');
      for (const kind of await running) tally.cutOff[kind] = (tally.cutOff[kind] ?? 0) + 1;
      assert.doesNotMatch(server.output(), / ERROR /);
      tally.startsWithReplay += Number(server.output().includes('Replaying'));
      tally.kills++;
      onKill(tally);
    } catch (error) {
      error.message += `\nSeed ${seed}, after ${tally.kills} kills. The home ${home} is kept.\n${server.output()}`;
      throw error;
    } finally {
      await server.stop('SIGKILL');
    }
  }
  rmSync(home, { recursive: true });
  return tally;
}
