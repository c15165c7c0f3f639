// Unchanged Solr clients against a real server. `npm run test:clients` runs this; it needs Java and Python.
import assert from 'node:assert/strict';
import { promisify } from 'node:util';
import solrClient from 'solr-client';
import { startServer } from 'sundog';
import { configXml, schemaXml } from '../support/server.ts';
import { runPysolr, runSolrj } from './programs.ts';

/** Every client takes the same steps with the same three products, and must see this. */
const STEPS = {
  index: ['indexes and commits', 'a b c'],
  search: ['searches', 'b'],
  facet: ['facets', 'red=2 blue=1'],
  update: ['updates atomically', '5 red'],
  delete: ['deletes by id and by query', 'b'],
  error: ['gets the status and cause of an error', '400 true'],
};
const SOLRJ_STEPS = {
  ...STEPS,
  admin: ['reads ping, Luke, CoreAdmin and the schema', '0 1 red true id'],
  stream: ['streams thousands of documents in and out', '3000'],
};
/** This client drops the body of an error. */
const NPM_STEPS = { ...STEPS, error: ['gets the status of an error', '400'] };
const SOLRJ_CLIENTS = {
  http1: 'HttpSolrClient, javabin and gzip',
  http2: 'Http2SolrClient, javabin',
  jdk: 'HttpJdkSolrClient, javabin',
  xml: 'HttpSolrClient, XML',
};

async function runNpmClient(port) {
  const client = solrClient.createClient({ host: '127.0.0.1', port, core: 'npm', solrVersion: '5.0' });
  const call = (method, ...args) => promisify(client[method]).call(client, ...args);
  const search = (text) =>
    call('search', client.createQuery().q(text).sort({ id: 'asc' }).facet({ field: 'colour_s' }));
  const ids = async (text) => (await search(text)).response.docs.map(({ id }) => id).join(' ');
  const seen = {};

  await call('add', [
    { id: 'a', text: 'wool scarf', colour_s: 'red', stock_i: 1 },
    { id: 'b', text: 'wool café hat', colour_s: 'red', stock_i: 2 },
    { id: 'c', text: 'linen shirt', colour_s: 'blue', stock_i: 3 },
  ]);
  await call('commit');
  seen['npm index'] = await ids('*:*');
  seen['npm search'] = await ids('café');
  seen['npm facet'] = (await search('*:*')).facet_counts.facet_fields.colour_s.join(' ').replace(/ (\d)/g, '=$1');

  await call('atomicUpdate', { id: 'a', stock_i: { inc: 4 } });
  const [changed] = (await call('realTimeGet', 'a')).response.docs;
  seen['npm update'] = `${changed.stock_i} ${changed.colour_s}`;

  await call('deleteByID', 'a');
  await call('deleteByQuery', 'colour_s:blue');
  await call('commit');
  seen['npm delete'] = await ids('*:*');
  seen['npm error'] = await ids('nope:1').catch((error) => String(error.statusCode));
  return seen;
}

describe('real clients', () => {
  let server;
  before(async () => {
    const files = { 'solrconfig.xml': configXml(), 'managed-schema.xml': schemaXml() };
    const names = [...Object.keys(SOLRJ_CLIENTS), 'pysolr', 'npm'];
    server = await startServer({ inMemory: true, cores: Object.fromEntries(names.map((name) => [name, { files }])) });
  });
  after(() => server.close());

  function describeClients(title, clients, steps, run) {
    describe(title, () => {
      let seen;
      before(async () => (seen = await run()));
      for (const [client, name] of Object.entries(clients)) {
        for (const [step, [does, expected]] of Object.entries(steps)) {
          it(`${name} ${does}`, () => assert.equal(seen[`${client} ${step}`], expected));
        }
      }
    });
  }

  describeClients('Java', SOLRJ_CLIENTS, SOLRJ_STEPS, () => runSolrj(server.url, Object.keys(SOLRJ_CLIENTS)));
  describeClients('Python', { pysolr: 'pysolr' }, STEPS, () => runPysolr(`${server.url}/pysolr`));
  describeClients('Node', { npm: 'solr-client' }, NPM_STEPS, () => runNpmClient(server.port));
});
