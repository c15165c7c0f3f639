import assert from 'node:assert/strict';
import { seededRandom } from '../../src/base/random.ts';
import { createCore, schemaXml } from '../support/server.ts';

const FILES = {
  'managed-schema.xml': schemaXml(`
    <fieldType name="flat" class="solr.DenseVectorField" vectorDimension="2"/>
    <fieldType name="angle" class="solr.DenseVectorField" vectorDimension="2" similarityFunction="cosine"/>
    <fieldType name="bytes" class="solr.DenseVectorField" vectorDimension="2" vectorEncoding="BYTE" similarityFunction="dot_product"/>
    <fieldType name="wide" class="solr.DenseVectorField" vectorDimension="8" hnswBeamWidth="40"/>
    <field name="flat" type="flat"/>
    <field name="angle" type="angle"/>
    <field name="bytes" type="bytes"/>
    <field name="wide" type="wide" stored="false"/>`),
};

describe('vector search', () => {
  let core;
  const scores = async (params) =>
    (await core.select({ fl: 'score', ...params })).response.docs.map(({ score }) => score);
  const document = (id, vector, text) => ({ id, flat: vector, angle: vector, bytes: vector, text });

  before(async () => {
    core = await createCore(FILES, [
      document('a', [1, 0], 'plum'),
      document('b', [2, 0], 'pear'),
      { id: 'none', text: 'pear pear' },
    ]);
    await core.update([document('c', [0, 3], 'pear tree'), document('d', [-4, 0], 'plum')]);
  });

  it('scores as Lucene does', async () => {
    assert.deepEqual(await scores({ q: '{!knn f=flat topK=3}[0,0]' }), [0.5, 0.2, 0.1]);
    assert.deepEqual(await scores({ q: '{!knn f=angle}[5,0]' }), [1, 1, 0.5, 0]);
    assert.deepEqual(await scores({ q: '{!knn f=bytes topK=1}[-128,0]' }), [0.5 + 512 / 65536]);
    assert.deepEqual(await scores({ q: '{!func}vectorSimilarity(flat,[0, 0])', fq: 'text:pear' }), [0.2, 0.1, 0]);
    assert.deepEqual(await scores({ q: '{!func}exists(flat)', fq: 'text:pear' }), [1, 1, 0]);
    assert.deepEqual(await core.ids({ q: '{!vectorSimilarity f=flat minReturn=0.2}[0,0]' }), ['a', 'b']);
  });

  it('filters before it chooses, unless told otherwise', async () => {
    const nearest = (options) => core.ids({ q: `{!knn f=flat topK=2 ${options}}[0,0]`, fq: '{!tag=t}text:pear' });
    assert.deepEqual(await nearest(''), ['b', 'c']);
    assert.deepEqual(await nearest('includeTags=t'), ['b', 'c']);
    assert.deepEqual(await nearest('excludeTags=t'), ['b']);
    assert.deepEqual(await nearest('preFilter=-id:b'), ['c']);
    assert.deepEqual(await core.ids({ q: '*:* AND {!knn f=flat topK=2 v=$v}', v: '[0,0]', fq: 'text:pear' }), ['b']);
  });

  it('fuses rankings by their ranks', async () => {
    const params = { q: '{!rrf query=$words query=$near k=0}', words: 'pear', near: '{!knn f=flat topK=2}[3,0]' };
    assert.deepEqual(await core.ids(params), ['b', 'none', 'a', 'c']);
    assert.deepEqual((await scores(params)).slice(0, 3), [1.5, 1, 0.5]);
    assert.deepEqual(await core.ids({ ...params, fq: 'text:plum' }), ['a', 'd']);
  });

  it('keeps vectors through an atomic update', async () => {
    await core.update([{ id: 'd', kind_s: { set: 'stone' } }]);
    const { response } = await core.select({ q: '{!knn f=flat topK=1}[-4,0]', fl: 'kind_s,flat,bytes' });
    assert.deepEqual(response.docs, [{ kind_s: 'stone', flat: [-4, 0], bytes: [-4, 0] }]);
  });

  it('names what is wrong', async () => {
    assert.match(await core.error(400, '/select', { q: '{!knn f=flat}[1,2,3]' }), /flat.*3 elements, but must have 2/);
    assert.match(await core.error(400, '/select', { q: 'flat:1' }), /knn/);
    assert.match(
      await core.error(400, '/update', {}, { body: [{ id: 'x', bytes: [1, 200] }] }),
      /Element 2.*-128 to 127/,
    );
  });

  it('finds nearly all true neighbours through a graph, with copies, filters, deletions and merges', async () => {
    const random = seededRandom(5);
    const vector = () => Array.from({ length: 8 }, () => Math.round(random() * 1000));
    const copied = vector();
    let documents = Array.from({ length: 9000 }, (_, i) => ({
      id: String(i),
      wide: i % 30 ? vector() : copied,
      tenth_i: i % 10,
    }));
    const large = await createCore(FILES, documents);
    const recall = async (tenths) => {
      let found = 0;
      for (let round = 0; round < 10; round++) {
        const target = vector();
        const distance = ({ wide }) => wide.reduce((sum, x, i) => sum + (x - target[i]) ** 2, 0);
        const allowed = new Map(documents.filter((doc) => doc.tenth_i < tenths).map((doc) => [doc.id, distance(doc)]));
        const limit = Float64Array.from(allowed.values()).sort()[9];
        const ids = await large.ids({ q: `{!knn f=wide}[${target}]`, fq: `tenth_i:[0 TO ${tenths}}` });
        assert.ok(ids.every((id) => allowed.has(id)));
        found += ids.filter((id) => allowed.get(id) <= limit).length;
      }
      return found / 100;
    };
    assert.ok((await recall(10)) >= 0.95);
    assert.ok((await recall(7)) >= 0.95);
    assert.equal(await recall(1), 1);
    await large.update({ delete: { query: 'tenth_i:3' } });
    documents = documents.filter((doc) => doc.tenth_i !== 3);
    assert.ok((await recall(10)) >= 0.95);
    await large.update({ optimize: {} });
    assert.ok((await recall(10)) >= 0.95);
  });
});
