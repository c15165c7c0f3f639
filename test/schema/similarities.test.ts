import assert from 'node:assert/strict';
import { createCore, schemaXml } from '../support/server.ts';

async function scores(similarity, settings = {}) {
  const values = Object.entries(settings).map(([name, value]) => `<str name="${name}">${value}</str>`);
  const declarations = `<fieldType name="own" class="solr.TextField"><analyzer><tokenizer name="whitespace"/></analyzer>
    <similarity class="solr.${similarity}SimilarityFactory">${values.join('')}</similarity></fieldType>
    <field name="own" type="own"/>`;
  const documents = ['sun', 'sun a b', 'sun a b c d e', 'sun sun sun'].map((own, id) => ({ id, own }));
  const core = await createCore({ 'managed-schema.xml': schemaXml(declarations) }, documents);
  const { docs } = (await core.select({ q: 'own:sun', fl: 'score', sort: 'id asc' })).response;
  return docs.map(({ score }) => Number(score.toFixed(3)));
}

describe('similarities', () => {
  it('SweetSpot favours a range of lengths, and flattens frequencies', async () => {
    const lengths = { lengthNormMin: 1, lengthNormMax: 3, lengthNormSteepness: 0.5 };
    assert.deepEqual(await scores('SweetSpot', lengths), [1, 1, 0.5, 1.732]);
    assert.deepEqual(await scores('SweetSpot', { ...lengths, baselineTfMin: 3, baselineTfBase: 2 }), [2, 2, 1, 2]);
    const curve = { hyperbolicTfMin: 1, hyperbolicTfMax: 3, hyperbolicTfBase: 2, hyperbolicTfOffset: 1 };
    assert.deepEqual(await scores('SweetSpot', { ...lengths, ...curve }), [2, 2, 1, 2.882]);
  });

  it('RawTF scores the frequency', async () => {
    assert.deepEqual(await scores('RawTF'), [1, 1, 1, 3]);
  });
});
