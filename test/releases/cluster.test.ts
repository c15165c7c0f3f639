import assert from 'node:assert/strict';
import { join } from 'node:path';
import { jetstream } from '@nats-io/jetstream';
import { Kvm } from '@nats-io/kv';
import { printed } from '../../src/cloud/nats/local-servers.ts';
import { eventually, needNats, TestCluster } from '../cloud/cluster.ts';
import { ask, readSample, samplesOf, unpack } from './samples.ts';

for (const name of samplesOf('cluster')) {
  describe(`the cluster in ${name}`, () => {
    const sample = readSample(name);
    const cluster = new TestCluster();
    let nats;

    async function editState(edit) {
      const values = await new Kvm(nats).open('sundog');
      await values.put('state', edit((await values.get('state')).string()));
    }

    async function checkAnswers() {
      await cluster.converged('types');
      for (const question of sample.questions)
        assert.deepEqual(await ask(cluster.nodes[0].root, question), question.answer);
    }

    before(async function () {
      needNats(this);
      unpack(sample.nats, join(cluster.directory, 'nats1'));
      // A node is named by its port, which is another one now.
      const beforeNodes = async ([node]) => {
        nats = await cluster.connect();
        unpack(sample.home, node.home);
        await editState((text) => text.replaceAll(sample.node, node.name));
      };
      await cluster.start({ servers: 1, nodes: 1, beforeNodes });
    });
    after(async () => {
      await nats?.close();
      await cluster.stop();
    });

    it('gives the answers that it gave then', checkAnswers);

    it("gives them from a new replica, made of the shard's snapshot and log", async () => {
      const [node] = cluster.nodes;
      const shard = { collection: 'types', shard: 'shard1' };
      const [replica] = Object.keys((await cluster.shardsOf('types')).shard1.replicas);
      const restored = printed(node.child, "Fetching the shard's snapshot");
      await cluster.admin('ADDREPLICA', { ...shard, node: node.name });
      await restored;
      await cluster.converged('types');
      await cluster.admin('DELETEREPLICA', { ...shard, replica });
      await checkAnswers();
    });

    it("stops at a later release's entry, and refuses its state", async () => {
      const [node] = cluster.nodes;
      const state = (await (await new Kvm(nats).open('sundog')).get('state')).json();
      const stopped = printed(node.child, "shard's log has format 99");
      await jetstream(nats).publish(`sundog.log.${state.collections[0].shards[0].log}`, '{"format":99}\nunknown');
      await stopped;
      await editState(() => '{"format":99}');
      const refusal = /state has format 99.*Use a newer release/;
      await eventually(async () =>
        assert.match(
          await node.root.error(500, '/admin/collections', { action: 'DELETEALIAS', name: 'alias' }),
          refusal,
        ),
      );
      await node.stop();
      await assert.rejects(node.start(), refusal);
      await editState((text) => (assert.equal(text, '{"format":99}'), text));
    });
  });
}
