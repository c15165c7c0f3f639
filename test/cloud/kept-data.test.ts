import assert from 'node:assert/strict';
import { byQuery, subjectDocuments, textsOf } from '../support/explore.ts';
import { needNats, TestCluster } from './cluster.ts';

describe('A collection', () => {
  const cluster = new TestCluster();
  let collection;

  before(async function () {
    needNats(this);
    await cluster.start({ servers: 1, nodes: 1 });
    [collection] = await cluster.create('subjects');
    await collection.update(subjectDocuments());
  });
  after(() => cluster.stop());

  it('is learned as it was last committed, and keeps its features over a restart', async () => {
    const [node] = cluster.nodes;
    const api = cluster.client(node.url.replace(/solr$/, 'api/v2'));
    const post = async (path, body) => (await api.get(path, { core: 'subjects', async: false }, { body })).result;
    assert.equal((await post('/learn', {})).documents, 120);
    await node.stop('SIGTERM');
    await node.start();
    await cluster.converged('subjects');
    const stages = { documents: byQuery('subject_s:bread'), labels: { type: 'labels:fromDocuments' } };
    assert.ok(textsOf((await post('/analysis', { stages })).labels).includes('rye flour'));
  });

  it('can be split after a field has been deleted', async () => {
    await collection.get('/schema', {}, { body: { 'delete-dynamic-field': { name: '*_s' } } });
    await cluster.admin('SPLITSHARD', { collection: 'subjects', shard: 'shard1' });
    const { shard1_0: first, shard1_1: second } = await cluster.converged('subjects');
    assert.equal(first.length + second.length, 120);
  });
});
