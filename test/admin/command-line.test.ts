import assert from 'node:assert/strict';
import { once } from 'node:events';
import { existsSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { sundog } from '../durability/support.ts';
import { configXml, sharedServer, temporaryDirectory, writeConfigset } from '../support/server.ts';

describe('the command line', () => {
  let directory;
  beforeEach(() => (directory = temporaryDirectory()));
  afterEach(() => rmSync(directory, { recursive: true }));

  it('creates a core in the server that it is pointed at, and leaves nothing of one that fails', async () => {
    const server = await sharedServer();
    const create = (name, ...flags) => sundog('create', '-c', name, '--solr-url', new URL(server.url).origin, ...flags);
    assert.equal((await create('made')).code, 0);
    assert.equal((await server.get('/made/select', { q: '*:*' })).response.numFound, 0);
    assert.match((await create('made')).output, /already exists/);
    writeConfigset(directory, { 'solrconfig.xml': configXml('<dataDir>../made/data</dataDir>') });
    assert.match((await create('clashing', '-d', directory)).output, /Another core is using/);
    assert.ok(!existsSync(join(server.home, 'clashing')));
  });

  it("makes a core where solr.xml says, and never in a Solr that has the server's port", async () => {
    writeFileSync(join(directory, 'solr.xml'), '<solr><str name="coreRootDirectory">cores</str></solr>');
    const asked = [];
    const solr = createServer(
      ({ url }, reply) => asked.push(url) && reply.end(JSON.stringify({ solr_home: directory })),
    );
    await once(solr.listen(0, '127.0.0.1'), 'listening');
    const { output } = await sundog('create', '-c', 'own', '--home', directory, '-p', String(solr.address().port));
    solr.close();
    assert.match(output, /Serve it with/);
    assert.deepEqual([asked.length, readdirSync(join(directory, 'cores/own'))], [1, ['conf', 'core.properties']]);
  });

  it('takes -D any number of times, before the arguments too', async () => {
    writeConfigset(directory, { 'solrconfig.xml': configXml('<dataDir>${a}${b}</dataDir>') });
    assert.equal((await sundog('check', '-D', 'a=1', '-D', 'b=2', directory)).code, 0);
    assert.match((await sundog('check', '-D', 'a=1', directory)).output, /"b" has no value/);
  });
});
