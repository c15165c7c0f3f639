import assert from 'node:assert/strict';
import { runSolrj } from '../clients/programs.ts';
import { TestCluster } from './cluster.ts';

describe("SolrJ's CloudSolrClient, given the URLs of nodes", () => {
  const cluster = new TestCluster();
  before(() => cluster.start({ servers: 1 }));
  after(() => cluster.stop());

  it('indexes, searches, facets, updates and deletes', async () => {
    await cluster.create('cloud', { numShards: 3, replicationFactor: 2 });
    const seen = await runSolrj(cluster.nodes.map(({ url }) => url).join(), ['cloud']);
    const expected = {
      index: 'a b c',
      search: 'b',
      facet: 'red=2 blue=1',
      update: '5 red',
      delete: 'b',
      error: '400 true',
      stream: '3000',
    };
    for (const [step, sight] of Object.entries(expected)) assert.equal(seen[`cloud ${step}`], sight);
  });

  it('administers collections, shards, replicas, aliases and configsets', async () => {
    const seen = await runSolrj(cluster.nodes.map(({ url }) => url).join(), [], 'CloudAdminCheck');
    assert.deepEqual(seen, {
      'admin configset': 'true',
      'admin create': '2',
      'admin twice': 'refused 400',
      'admin async': 'COMPLETED',
      'admin failed': 'FAILED',
      'admin list': 'true',
      'admin reload': 'true',
      'admin alias': '{both=[one, two]} 4',
      'admin replicas': 'true',
      'admin split': 'true 8',
      'admin migrate': 'true 2',
      'admin implicit': 'true 1',
      'admin delete': 'true',
    });
  });
});
