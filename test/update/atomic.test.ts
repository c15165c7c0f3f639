import assert from 'node:assert/strict';
import fc from 'fast-check';
import { configXml, createCore, schemaXml } from '../support/server.ts';

const NESTED = `<field name="_root_" type="string" stored="false" docValues="false"/>
  <fieldType name="path" class="solr.NestPathField"/><field name="_nest_path_" type="path"/>`;
const UNCOMMITTED = {};

const get = async (core, id, fl = '*') => {
  const { doc } = await core.get('/get', { id, fl });
  delete doc?._version_;
  return doc;
};
const refusal = (core, status, body, params = {}) => core.error(status, '/update', params, { body });

describe('atomic updates', () => {
  it('applies each operation, and keeps the other fields', async () => {
    const start = {
      id: 'a',
      n_i: 1,
      x_f: 0.1,
      old_s: 'x',
      keep_s: 'k',
      tag_ss: ['red', 'big', 'red'],
      size_is: [1, 2],
    };
    const core = await createCore({}, [start]);
    await core.update([
      { id: 'a', n_i: { inc: '4' }, x_f: { inc: 0.5 }, old_s: { set: null }, tag_ss: { remove: 'red', add: 'new' } },
      {
        id: 'a',
        size_is: { 'add-distinct': ['02', 3, 3] },
        tag_ss: { removeregex: 'b.g|ne' },
        big_l: { inc: 2 ** 40 },
      },
    ]);
    const changed = { n_i: 5, x_f: 0.6, tag_ss: ['red', 'new'], size_is: [1, 2, 3], big_l: 2 ** 40 };
    assert.deepEqual(await get(core, 'a'), { id: 'a', keep_s: 'k', ...changed });
  });

  it('refuses what it cannot do, and changes nothing', async () => {
    const core = await createCore({}, [{ id: 'a', n_i: 2 ** 31 - 1, name_s: 'x' }]);
    assert.match(await refusal(core, 400, [{ id: 'a', name_s: { set: 'y' }, n_i: { inc: 1 } }]), /does not fit/);
    assert.match(await refusal(core, 400, [{ id: 'a', n_i: { sett: 1 } }]), /doc=a.*n_i.*sett/);
    assert.match(await refusal(core, 400, [{ id: 'a', name_s: { inc: 1 } }]), /non-numeric/);
    assert.match(
      await refusal(core, 400, [{ id: 'a', name_s: { removeregex: '(' } }]),
      /regular expression "\(" is not valid/,
    );
    const inPlace = { 'update.partial.requireInPlace': true };
    assert.match(await refusal(core, 400, [{ id: 'a', n_i: { set: 1 } }], inPlace), /in place/);
    assert.deepEqual(await get(core, 'a'), { id: 'a', n_i: 2 ** 31 - 1, name_s: 'x' });
  });

  it('keeps unstored values, and makes copies anew', async () => {
    const schema = schemaXml('<field name="hidden" type="text" stored="false"/><copyField source="*_t" dest="text"/>');
    const core = await createCore({ 'managed-schema.xml': schema }, [{ id: 'a', hidden: 'secret', name_t: 'old' }]);
    await core.update([{ id: 'a', name_t: { set: 'new' } }]);
    assert.deepEqual((await core.select({ q: 'hidden:secret' })).response.docs[0].text, ['new']);
    assert.deepEqual(await get(core, 'a'), { id: 'a', name_t: 'new' });
  });

  it('updates a document that has a value for a field that has left the schema', async () => {
    const core = await createCore({}, [{ id: 'a', gone_b: true, n_i: 1 }]);
    await core.get('/schema', {}, { body: { 'delete-dynamic-field': { name: '*_b' } } });
    await core.update([{ id: 'a', n_i: { inc: 1 } }]);
    assert.deepEqual(await get(core, 'a'), { id: 'a', n_i: 2 });
  });

  it('works from stored values and doc values when sources are not kept', async () => {
    const core = await createCore({
      'solrconfig.xml': configXml('<indexConfig><keepSource>false</keepSource></indexConfig>'),
      'managed-schema.xml': schemaXml('<field name="views" type="int" indexed="false" stored="false"/>'),
    });
    await core.update([
      { id: 'a', views: 3, n_i: '007' },
      { id: 'a', views: { inc: 1 } },
    ]);
    assert.deepEqual(await get(core, 'a'), { id: 'a', views: 4, n_i: 7 });
  });

  it('agrees with a map, wherever commits and reads fall', async () => {
    const core = await createCore();
    const expected = new Map();
    const step = fc.tuple(
      fc.constantFrom('put', 'inc', 'inc', 'delete', 'commit', 'get'),
      fc.constantFrom('a', 'b', 'c'),
    );
    for (const [action, id] of fc.sample(step, { seed: 5, numRuns: 120 })) {
      if (action === 'get') assert.equal((await get(core, id))?.n_i, expected.get(id));
      else if (action === 'commit') await core.update({ commit: {} });
      else if (action === 'delete') await core.update({ delete: id }, UNCOMMITTED).then(() => expected.delete(id));
      else {
        await core.update([{ id, n_i: action === 'put' ? 0 : { inc: 1 } }], UNCOMMITTED);
        expected.set(id, action === 'put' ? 0 : (expected.get(id) ?? 0) + 1);
      }
    }
  });

  it('changes, adds and removes children at any depth', async () => {
    const core = await createCore({ 'managed-schema.xml': schemaXml(NESTED) });
    const kids = [{ id: 'k1' }, { id: 'k2', toy: { id: 't', n_i: 1 } }];
    await core.update([{ id: 'p', kids, _childDocuments_: [{ id: 'anon' }] }], UNCOMMITTED);
    assert.match(await refusal(core, 400, [{ id: 't', n_i: { inc: 1 } }]), /_root_/);
    await core.update([
      { id: 't', _root_: 'p', n_i: { inc: 2 } },
      { id: 'p', kids: { remove: { id: 'k1' }, add: { id: 'k3' } }, note: { name_s: 'no id' } },
    ]);
    assert.deepEqual((await core.select({ q: '*:*', fl: 'id,n_i,_nest_path_' })).response.docs, [
      { id: 't', n_i: 3, _nest_path_: '/kids#0/toy#' },
      { id: 'k2', _nest_path_: '/kids#0' },
      { id: 'k3', _nest_path_: '/kids#1' },
      { id: 'p/note#', _nest_path_: '/note#' },
      { id: 'anon' },
      { id: 'p' },
    ]);
    assert.deepEqual(await get(core, 't', 'n_i'), { n_i: 3 });
    await core.update({ delete: { query: 'id:p' } });
    await core.update([{ id: 'p', n_i: { inc: 1 } }]);
    assert.deepEqual(await core.ids({ q: '*:*' }), ['p']);
    await core.update([{ id: 'p', toy: { id: 't' } }]);
    await core.update({ delete: 'p' }, UNCOMMITTED);
    assert.equal(await get(core, 't'), null);
  });
});

describe('versions', () => {
  it('do not take children that have lost their root for the root', async () => {
    const core = await createCore({ 'managed-schema.xml': schemaXml(NESTED) }, [{ id: 'p', parts: [{ id: 'c' }] }]);
    await core.update({ delete: { query: 'id:p' } }, {});
    assert.match(await refusal(core, 409, [{ id: 'p', _version_: 1 }]), /actual=-1/);
    await core.update([{ id: 'p', _version_: -1 }]);
    assert.deepEqual(await core.ids({ q: '*:*' }), ['p']);
  });

  it('lets one of several writers with the same version win', async () => {
    const core = await createCore();
    const { text } = await core.send('/update', { versions: true }, { body: [{ id: 'a' }] });
    const [version] = /\d{18,}/.exec(text);
    const write = () => core.send('/update', {}, { body: [{ id: 'a', n_i: { inc: 1 }, _version_: version }] });
    const replies = await Promise.all([write(), write(), write()]);
    assert.deepEqual(replies.map(({ status }) => status).sort(), [200, 409, 409]);
    await refusal(core, 409, { delete: { id: 'a', _version_: version } });
    assert.deepEqual(await get(core, 'a'), { id: 'a', n_i: 1 });
  });

  it('takes 1 for "exists" and -1 for "does not", and can skip conflicts', async () => {
    const core = await createCore({}, [{ id: 'a', n_i: 1 }]);
    await refusal(core, 409, [{ id: 'b', _version_: 1 }]);
    await core.update([{ id: 'a', n_i: 2 }, { id: 'b' }], { _version_: -1, failOnVersionConflicts: false });
    const { response } = await core.get('/get', { ids: 'b,c,a', fl: 'id,n_i' });
    assert.deepEqual(response.docs, [{ id: 'b' }, { id: 'a', n_i: 1 }]);
  });
});

describe('real-time get', () => {
  it('filters uncommitted documents without showing them to searches', async () => {
    const core = await createCore();
    await core.update(
      [
        { id: 'a,b', n_i: 1 },
        { id: 'c', n_i: 5 },
      ],
      UNCOMMITTED,
    );
    const { response } = await core.get('/get', { ids: 'a\\,b,c', fq: 'n_i:[0 TO 2]', fl: 'id' });
    assert.deepEqual(response.docs, [{ id: 'a,b' }]);
    assert.deepEqual(await core.ids({ q: '*:*' }), []);
  });
});
