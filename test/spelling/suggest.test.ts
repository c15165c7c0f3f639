import assert from 'node:assert/strict';
import fc from 'fast-check';
import { createCore } from '../support/server.ts';
import { configWith, lists, prefixed } from './declarations.ts';

const documents = {
  dictionaryImpl: 'DocumentDictionaryFactory',
  field: 'name_t',
  weightField: 'rank_i',
  suggestAnalyzerFieldType: 'text',
};
const SUGGESTERS = {
  analyzing: { ...documents, lookupImpl: 'AnalyzingLookupFactory', payloadField: 'id' },
  fuzzy: { ...documents, lookupImpl: 'FuzzyLookupFactory' },
  infix: { ...documents, lookupImpl: 'AnalyzingInfixLookupFactory', contextField: 'kind_ss' },
  plain: { ...documents, lookupImpl: 'AnalyzingInfixLookupFactory', highlight: false },
  blended: { ...documents, lookupImpl: 'BlendedInfixLookupFactory', blenderType: 'position_reciprocal' },
  free: { ...documents, lookupImpl: 'FreeTextLookupFactory', suggestFreeTextAnalyzerFieldType: 'text', separator: '+' },
  terms: { lookupImpl: 'WFSTLookupFactory', field: 'name_t', exactMatchFirst: false },
  formula: {
    ...documents,
    lookupImpl: 'WFSTLookupFactory',
    dictionaryImpl: 'DocumentExpressionDictionaryFactory',
    weightExpression: 'rank_i > 25 ? 1 : max(2, rank_i / 4) + 2 * -3 + (1 &lt;&lt; 4)',
  },
  buckets: { lookupImpl: 'FSTLookupFactory', sourceLocation: 'birds.txt', weightBuckets: 3 },
  termBuckets: { lookupImpl: 'FSTLookupFactory', field: 'name_t' },
  documentBuckets: { ...documents, lookupImpl: 'FSTLookupFactory' },
  tree: { lookupImpl: 'org.apache.solr.spelling.suggest.tst.TSTLookup', sourceLocation: 'birds.txt' },
  jaspell: { sourceLocation: 'birds.txt' },
  broken: { lookupImpl: 'NoSuchLookup', field: 'name_t' },
};
const FILES = {
  'solrconfig.xml': configWith('SuggestComponent', lists('suggester', SUGGESTERS)),
  'birds.txt': 'swift\t9\nswan\t4.5\nswallow\n',
};
const BIRDS = [
  { id: '1', name_t: 'Barn Owl', rank_i: 30, kind_ss: ['farm', 'night'] },
  { id: '2', name_t: 'Barn Swallow', rank_i: 20, kind_ss: ['farm'] },
  { id: '3', name_t: 'Barnacle Goose', rank_i: 10, kind_ss: ['coast'] },
  { id: '4', name_t: 'Eastern Barn Owl', rank_i: 40, kind_ss: ['night'] },
];

describe('suggestions', () => {
  let birds;
  before(async () => (birds = await createCore(FILES, BIRDS)));
  const request = (dictionary, q, more) => ({
    suggest: true,
    q,
    ...prefixed('suggest', { dictionary, count: 5, ...more }),
  });
  const suggest = async (core, dictionary, q, more) =>
    (await core.get('/only', request(dictionary, q, more))).suggest[dictionary][q].suggestions;
  const terms = async (...args) => (await suggest(birds, ...args)).map(({ term }) => term);
  const weighed = async (...args) => (await suggest(...args)).map(({ term, weight }) => `${term} ${weight}`);

  it('completes analyzed beginnings, heaviest first', async () => {
    assert.deepEqual(await terms('analyzing', 'BARN'), ['Barn Owl', 'Barn Swallow', 'Barnacle Goose']);
    assert.deepEqual(await terms('analyzing', 'barn '), ['Barn Owl', 'Barn Swallow']);
    assert.deepEqual(await suggest(birds, 'analyzing', 'barn s'), [{ term: 'Barn Swallow', weight: 20, payload: '2' }]);
  });

  it('forgives one edit after the first letter', async () => {
    assert.deepEqual(await terms('fuzzy', 'bran sw'), ['Barn Swallow']);
    assert.deepEqual(await terms('fuzzy', 'darn'), []);
  });

  it('finds and marks words inside entries', async () => {
    assert.deepEqual(await terms('infix', 'owl ba'), ['Eastern <b>Ba</b>rn <b>Owl</b>', '<b>Ba</b>rn <b>Owl</b>']);
    assert.deepEqual(await weighed(birds, 'blended', 'ow'), ['Barn <b>Ow</b>l 15', 'Eastern Barn <b>Ow</b>l 13']);
  });

  it('filters by context', async () => {
    assert.deepEqual(await terms('infix', 'bar', { cfq: 'farm AND night' }), ['Barn Owl']);
    assert.deepEqual(await terms('infix', 'bar', { cfq: '-night' }), ['Barn Swallow', 'Barnacle Goose']);
  });

  it('predicts the next word', async () => {
    const [owl, swallow] = await suggest(birds, 'free', 'the barn ');
    assert.deepEqual([owl.term, swallow.term, owl.weight / swallow.weight], ['barn+owl', 'barn+swallow', 2]);
  });

  it('takes weights from expressions and files', async () => {
    assert.deepEqual(await weighed(birds, 'formula', 'Barn'), ['Barn Swallow 15', 'Barnacle Goose 12', 'Barn Owl 1']);
    assert.deepEqual(await weighed(birds, 'tree', 'sw'), ['swallow 1', 'swan 4', 'swift 9']);
    assert.deepEqual(await weighed(birds, 'buckets', 'sw'), ['swallow 0', 'swan 1', 'swift 2']);
  });

  it('fills buckets alike, however the index is divided', async () => {
    const divided = await createCore(FILES, []);
    for (const bird of BIRDS) await divided.update([bird]);
    assert.deepEqual(await weighed(divided, 'termBuckets', 'b'), ['barn 8', 'barnacle 0']);
    await divided.update([{ id: 'light', name_t: 'Wren', rank_i: 1 }, ...BIRDS]);
    await divided.update({ delete: 'light' });
    assert.deepEqual(await weighed(divided, 'documentBuckets', 'B'), await weighed(birds, 'documentBuckets', 'B'));
  });

  it('ignores case in the default lookup', async () => {
    assert.deepEqual(await terms('jaspell', 'SWA'), ['swallow', 'swan']);
  });

  it('acknowledges a build, and names what is wrong', async () => {
    assert.equal((await birds.get('/only', { suggest: true, 'suggest.buildAll': true })).command, 'buildAll');
    assert.match(await birds.error(400, '/only', request('infx', 'a')), /infx.*infix/);
    assert.match(await birds.error(400, '/only', request('broken', 'a')), /"broken".*NoSuchLookup/);
  });

  it('follows commits and deletions without a build', async () => {
    const core = await createCore(FILES, BIRDS);
    assert.deepEqual(await weighed(core, 'terms', 'g'), ['goose 1']);
    await core.update({ delete: '3', add: { doc: { id: '5', name_t: 'Grebe', rank_i: 1 } } });
    for (const name of ['terms', 'plain', 'free']) {
      assert.deepEqual(
        (await suggest(core, name, 'g')).map(({ term }) => term.toLowerCase()),
        ['grebe'],
      );
    }
  });

  it('agrees with a scan over several segments', async () => {
    const word = fc.string({ unit: fc.constantFrom('a', 'b', 'c'), minLength: 1, maxLength: 4 });
    const names = fc.sample(fc.array(word, { minLength: 1, maxLength: 3 }), { seed: 7, numRuns: 200 });
    const all = names.map((words, i) => ({ id: `${i}`, name_t: words.join(' '), rank_i: (i * 37) % 11 }));
    const core = await createCore(FILES, all.slice(0, 120));
    await core.update(all.slice(120, 180));
    await core.update(all.slice(180));
    const counts = new Map();
    for (const term of names.flatMap((words) => [...new Set(words)])) counts.set(term, (counts.get(term) ?? 0) + 1);
    const ranked = all.toSorted((a, b) => b.rank_i - a.rank_i);
    for (const prefix of new Set(fc.sample(word, { seed: 8, numRuns: 30 }))) {
      const commonest = [...counts]
        .filter(([term]) => term.startsWith(prefix))
        .sort((a, b) => b[1] - a[1] || (a[0] < b[0] ? -1 : 1));
      assert.deepEqual(
        await weighed(core, 'terms', prefix),
        commonest.slice(0, 5).map((pair) => pair.join(' ')),
      );
      const inside = ranked.filter(({ name_t }) => ` ${name_t}`.includes(` ${prefix}`));
      assert.deepEqual(
        await weighed(core, 'plain', prefix),
        inside.slice(0, 5).map((doc) => `${doc.name_t} ${doc.rank_i}`),
      );
    }
  });
});
