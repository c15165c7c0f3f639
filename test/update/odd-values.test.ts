import assert from 'node:assert/strict';
import { createCore, schemaXml } from '../support/server.ts';
import { coreWith, indexed, processor } from './chains.ts';

describe('atomic operations that cannot be applied', () => {
  it('are refused, and never stored as text', async () => {
    const refusal = (core, value) => core.error(400, '/update', {}, { body: [{ id: '1', a_s: value }] });
    assert.match(await refusal(await createCore(), { set: { colour: 'red' } }), /not an object/);
    assert.match(
      await refusal(await coreWith(processor('NoOpDistributing')), { set: 'red' }),
      /holds an atomic update/,
    );
  });
});

describe('a real-time get', () => {
  it('shows the target of a copy only from doc values, and only after a commit', async () => {
    const schema = schemaXml(`<field name="exact" type="string" stored="false" docValues="true"/>
      <copyField source="a_s" dest="exact"/><copyField source="a_s" dest="b_s"/>`);
    const core = await createCore({ 'managed-schema.xml': schema }, [{ id: '1', a_s: 'x' }]);
    await core.update([{ id: '2', a_s: 'y' }], {});
    const { docs } = (await core.get('/get', { ids: '1,2', fl: 'exact,*_s' })).response;
    assert.deepEqual(docs, [{ a_s: 'x', exact: 'x' }, { a_s: 'y' }]);
  });
});

describe('processors at their edges', () => {
  it('count the values of every field that is not excluded', async () => {
    const core = await coreWith(processor('CountFieldValues', { exclude: { fieldName: 'id' } }));
    assert.deepEqual(await indexed(core, [{ id: 'a', n_i: [7, 8] }]), [{ id: 'a', n_i: 2 }]);
  });

  it('let any one of several versions be the higher', async () => {
    const core = await coreWith(processor('DocBasedVersionConstraintsProcessorFactory', { versionField: 'a_i,b_i' }));
    const newer = { id: '1', a_i: 1, b_i: 2 };
    assert.deepEqual(await indexed(core, [{ id: '1', a_i: 5, b_i: 1 }, newer]), [newer]);
  });

  it('sign a null as the word', async () => {
    const core = await coreWith(
      processor('Signature', { signatureField: 'sig_s', fields: 'a_s', overwriteDupes: false }),
    );
    const [first, second] = await indexed(core, [
      { id: '1', a_s: null },
      { id: '2', a_s: 'null' },
    ]);
    assert.equal(first.sig_s, second.sig_s);
  });
});
