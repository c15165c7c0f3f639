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
});
