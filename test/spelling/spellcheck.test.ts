import assert from 'node:assert/strict';
import { createCore } from '../support/server.ts';
import { configWith, lists, prefixed, settings } from './declarations.ts';

const CHECKERS = {
  default: { classname: 'solr.DirectSolrSpellChecker', field: 'text' },
  grams: { field: 'text' },
  file: { classname: 'solr.FileBasedSpellChecker', sourceLocation: 'words.txt' },
  spaces: { classname: 'solr.WordBreakSolrSpellChecker', field: 'text', breakWords: true, combineWords: true },
  complete: { classname: 'org.apache.solr.spelling.suggest.Suggester', field: 'text' },
};
const FILES = {
  'solrconfig.xml': configWith(
    'SpellCheckComponent',
    settings({ queryAnalyzerFieldType: 'text' }) + lists('spellchecker', CHECKERS),
  ),
  'words.txt': 'rhythm\nrhyme\n',
};
const TEXTS = ['grand piano', 'grand piano stool', 'green violin', 'brass trumpet', 'grind stone', 'woodwind'];

describe('spellchecking', () => {
  let core;
  before(
    async () =>
      (core = await createCore(
        FILES,
        TEXTS.map((text, i) => ({ id: `${i}`, text })),
      )),
  );
  const request = (q, more) => ({
    q,
    'q.op': 'AND',
    spellcheck: true,
    ...prefixed('spellcheck', { count: 5, collate: true, ...more }),
  });
  const check = async (q, more) => (await core.get('/with', request(q, more))).spellcheck;
  const corrections = async (q, more) => (await check(q, more)).suggestions[1]?.suggestion;
  const collations = async (q, more) => (await check(q, more)).collations.filter((_, i) => i % 2);

  it('orders corrections by likeness, then frequency', async () => {
    const { suggestions, correctlySpelled } = await check('text:Grond', { extendedResults: true });
    const suggestion = [
      { word: 'grand', freq: 2 },
      { word: 'grind', freq: 1 },
    ];
    assert.deepEqual(suggestions, ['grond', { numFound: 2, startOffset: 5, endOffset: 10, origFreq: 0, suggestion }]);
    assert.equal(correctlySpelled, false);
  });

  it("counts a collation's hits after collapsing", async () => {
    const shop = await createCore(
      FILES,
      ['a', 'b'].map((id) => ({ id, text: 'piano', kind_s: 'keys' })),
    );
    const params = request('pianno', { maxCollationTries: 1, collateExtendedResults: true });
    const { spellcheck } = await shop.get('/with', { ...params, fq: '{!collapse field=kind_s}' });
    assert.equal(spellcheck.collations[1].hits, 1);
  });

  it('corrects a known word only when asked', async () => {
    assert.equal(await corrections('grind'), undefined);
    assert.deepEqual(await corrections('grind', { onlyMorePopular: true }), ['grand']);
    assert.deepEqual(await collations('grind piano', { alternativeTermCount: 2, maxCollationTries: 3 }), [
      'grand piano',
    ]);
    assert.equal(await corrections('piano OR violn', { maxResultsForSuggest: 1 }), undefined);
    assert.deepEqual(await corrections('piano OR violn', { maxResultsForSuggest: 0.1 }), ['violin']);
  });

  it('finds distant words by their n-grams, in the index or a file', async () => {
    assert.deepEqual(await corrections('drumpetts', { dictionary: 'grams' }), ['trumpet']);
    assert.deepEqual(await corrections('rythm', { dictionary: 'file', accuracy: 0.7 }), ['rhythm']);
  });

  it('splits and joins words within the syntax', async () => {
    const dictionary = ['default', 'spaces'];
    assert.deepEqual(await collations('stool +grandpiano', { dictionary }), ['stool +grand +piano']);
    assert.deepEqual(await collations('grandpiano OR violn', { dictionary }), ['(grand AND piano) OR violin']);
    assert.deepEqual(await collations('wood wind', { dictionary }), ['woodwind']);
  });

  it('keeps only the collations that have hits', async () => {
    const tried = { maxCollations: 3, maxCollationTries: 5, collateExtendedResults: true };
    assert.deepEqual(await collations('grond pianno', tried), [
      { collationQuery: 'grand piano', hits: 2, misspellingsAndCorrections: ['grond', 'grand', 'pianno', 'piano'] },
    ]);
    assert.equal((await collations('grond pianno', { ...tried, 'collateParam.q.op': 'OR' })).length, 2);
  });

  it('completes words in a handler that does not search', async () => {
    const { spellcheck } = await core.get('/only', request('gr', { dictionary: 'complete', count: 2 }));
    assert.deepEqual(spellcheck.suggestions[1].suggestion, ['grand', 'green']);
  });

  it('follows commits without a build', async () => {
    assert.equal(await corrections('clarinett', { dictionary: 'grams' }), undefined);
    await core.update([{ id: 'new', text: 'clarinet' }]);
    assert.deepEqual(await corrections('clarinett', { dictionary: 'grams' }), ['clarinet']);
  });

  it('names the dictionaries when one is unknown', async () => {
    assert.match(await core.error(404, '/with', request('pianno', { dictionary: 'x' })), /default, grams/);
  });
});
