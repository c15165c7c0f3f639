import assert from 'node:assert/strict';
import { join } from 'node:path';
import { writeBundledConfigset } from '../../src/config/bundled-configsets.ts';
import { Client, sharedServer } from '../support/server.ts';

let count = 0;

async function schemalessCore() {
  const server = await sharedServer();
  const name = `schemaless${++count}`;
  writeBundledConfigset('_default', join(server.home, name, 'conf'));
  await server.get('/admin/cores', { action: 'CREATE', name });
  return new Client(`${server.url}/${name}`);
}

async function typesOf(core, fl) {
  const { fields } = await core.get('/schema/fields', { fl });
  return Object.fromEntries(fields.map(({ name, type }) => [name, type]));
}

describe('schemaless mode', () => {
  it('takes a number beyond the longs for text', async () => {
    const core = await schemalessCore();
    await core.update('[{"id": "1", "serial": 123456789012345678901234}]');
    assert.deepEqual((await core.select({ q: '*:*' })).response.docs[0].serial, ['123456789012345678901234']);
  });

  it('guesses types, from children and atomic updates too', async () => {
    const core = await schemalessCore();
    await core.update([
      {
        id: '1',
        'full name': 'Red Kite',
        count: '3',
        size: [1, 2.5],
        seen: '2020-01-02',
        kids: [{ id: '2', rare: true }],
      },
      { id: '1', visits: { inc: 1 } },
    ]);
    const expected = {
      full_name: 'text_general',
      count: 'plongs',
      size: 'pdoubles',
      seen: 'pdates',
      rare: 'booleans',
      visits: 'plongs',
    };
    assert.deepEqual(await typesOf(core, Object.keys(expected).join()), expected);
    assert.deepEqual(await core.ids({ q: 'full_name_str:"Red Kite" AND visits:1' }), ['1']);
  });

  it('shows no uncommitted document when it adds a field', async () => {
    const core = await schemalessCore();
    await core.update(
      [
        { id: '1', a: 1 },
        { id: '2', b: 1 },
      ],
      {},
    );
    assert.deepEqual(await core.ids({ q: 'a:1 OR b:1' }), []);
  });

  it('serves requests that add the same fields at once', async () => {
    const core = await schemalessCore();
    const ids = ['1', '2', '3', '4'];
    await Promise.all(ids.map((id) => core.update([{ id, shared: 1, [`own${id}`]: 1 }])));
    assert.deepEqual(await core.ids({ q: 'shared:1', sort: 'id asc' }), ids);
  });

  it('applies the documents that waited for a field before it reports a syntax error', async () => {
    const core = await schemalessCore();
    await core.error(400, '/update', {}, { body: '[{"id": "1", "a": 1}, {"id": "2"}, {"id": ]' });
    assert.equal((await core.get('/get', { ids: '1,2' })).response.numFound, 2);
  });
});
