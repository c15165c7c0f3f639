import assert from 'node:assert/strict';
import { existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { Client, createCore, schemaXml, sharedServer } from '../support/server.ts';
import { sundog } from './support.ts';

const SCHEMA = schemaXml(`
  <field name="_root_" type="string" stored="false"/>
  <fieldType name="path" class="solr.NestPathField"/>
  <field name="_nest_path_" type="path"/>
  <field name="secret" type="text" stored="false"/>
  <field name="all" type="text" stored="false" multiValued="true"/>
  <field name="rank" type="int" stored="false" useDocValuesAsStored="false"/>
  <copyField source="title_t" dest="text"/>
  <copyField source="title_t" dest="all"/>`);

describe('sundog migrate', () => {
  it('copies the config and documents through the HTTP API, and names the fields that are lost', async () => {
    const source = await createCore({ 'managed-schema.xml': SCHEMA, 'lang/words.txt': 'a' }, [
      { id: 'a', title_t: 'Halo', text: ['own "12"'], secret: 'x', rank: 3, big_l: '9007199254740993' },
      { id: 'b', parts: [{ id: 'b1', n_i: 1, lid: { id: 'b2' } }] },
      { id: 'c', at_dt: '2020-01-01T00:00:00Z', on_b: true },
    ]);
    const server = await sharedServer();
    const { code, output } = await sundog(
      'migrate',
      source.url,
      '--home',
      server.home,
      '--core',
      'moved',
      '--rows',
      '2',
    );
    assert.equal(code, 0, output);
    assert.match(output, /copyField.*\n {2}all\nCANNOT BE RECOVERED.*\n {2}secret\nCopied 5 of 5/);
    assert.ok(existsSync(join(server.home, 'moved/conf/lang/words.txt')));

    rmSync(join(server.home, 'moved/core.properties'));
    await server.get('/admin/cores', { action: 'CREATE', name: 'moved' });
    const moved = new Client(`${server.url}/moved`);
    const query = { q: '*:*', fl: '*,rank,_nest_path_', sort: 'id asc', omitHeader: true };
    const [before, after] = [await source.select(query), await moved.select(query)];
    assert.deepEqual(after, before);
    assert.deepEqual(await moved.ids({ q: 'all:halo AND big_l:9007199254740993' }), ['a']);
  });
});
