// A stopped cluster of one NATS server and one node. Its shard has a snapshot, and a log with every kind of entry.
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { printed } from '../../src/cloud/nats/local-servers.ts';
import { eventually, TestCluster } from '../cloud/cluster.ts';
import * as everyType from './every-type.ts';
import { pack, withAnswers } from './samples.ts';

async function fill(cluster, env) {
  const [node] = cluster.nodes;
  const [collection] = await cluster.create('types', { numShards: 1 }, everyType.FILES);
  const trimmed = printed(node.child, 'Trimmed');
  await collection.update(everyType.documents(0, 150));
  await trimmed;
  await node.stop('SIGTERM');
  delete env.SUNDOG_LOG_MB;
  await node.start();
  await cluster.converged('types');

  await cluster.admin('CREATEALIAS', { name: 'alias', collections: 'types' });
  await collection.get(
    '/schema',
    {},
    { body: { 'add-field': { name: 'late', type: 'string', indexed: false, docValues: false } } },
  );
  const tooLargeForMessage = { id: 'large', n_i: 1000, late: 'x'.repeat(1e6) };
  for (const logged of [
    everyType.documents(149, 152),
    [tooLargeForMessage],
    [{ id: 'd7', colour_s: { set: 'grey' } }],
    { delete: 'd4' },
    { delete: { query: 'n_i:[5 TO 6]' } },
  ])
    await collection.update(logged, { softCommit: true });
  await eventually(async () => assert.deepEqual(await collection.ids({ q: 'id:(large d5)' }), ['large']));
  return withAnswers(node.root, everyType.questions('/alias'));
}

export async function freezeCluster() {
  const cluster = new TestCluster();
  const env = { SUNDOG_LOG_MB: '0.01' };
  try {
    const [node] = (await cluster.start({ servers: 1, nodes: 1, env })).nodes;
    const questions = await fill(cluster, env);
    for (const member of [node, ...cluster.servers]) await member.stop('SIGTERM');
    return { nats: pack(join(cluster.directory, 'nats1')), home: pack(node.home), node: node.name, questions };
  } finally {
    await cluster.stop();
  }
}
