import assert from 'node:assert/strict';
import { buildAnalyzer } from '../../src/analysis/build-analyzer.ts';
import { analyzerOf, layout, resources } from './support.ts';

function build(spec) {
  const notices = [];
  const context = { resources, luceneVersion: [9, 12], notice: (notice) => notices.push(notice) };
  return { analyzer: buildAnalyzer({ charFilters: [], filters: [], ...spec }, context), notices };
}

describe('building an analyzer', () => {
  it('finds components by short name, short class and full class', () => {
    const filters = ['solr.LowerCaseFilterFactory', 'org.apache.lucene.analysis.en.PorterStemFilterFactory'];
    const { analyzer } = build({
      tokenizer: { attributes: { name: 'WHITESPACE' } },
      filters: filters.map((name) => ({ attributes: { class: name } })),
    });
    assert.equal(layout(analyzer.analyze('Dogs')), 'dog');
  });

  it('warns of an unknown class at load and refuses it on use', () => {
    const { analyzer, notices } = build({
      tokenizer: { attributes: { class: 'solr.StandrdTokenizerFactory' }, file: 'schema.xml', line: 7 },
    });
    assert.deepEqual(
      notices.map(({ kind, file, line }) => [kind, file, line]),
      [['unsupported', 'schema.xml', 7]],
    );
    assert.throws(() => analyzer.analyze('x'), {
      status: 400,
      message: /Did you mean "solr.StandardTokenizerFactory"/,
    });
  });

  for (const chain of [
    'standard > icuTransform id=Accents-Any',
    'standard > icuFolding filter=[:ccc=0:]',
    'standard > snowballPorter language=Yiddish',
    'standard > phonetic encoder=com.example.Encoder',
    'standard > delimitedPayload encoder=com.example.Encoder',
    'standard > synonymGraph synonyms=synonyms.txt format=com.example.Parser',
    'standard > protectedTerm protected=words.txt wrappedFilters=openNlpPOS',
    String.raw`standard > patternReplace pattern=\Ga`,
    'simplePattern pattern=<1-9>',
  ]) {
    it(`warns of ${chain} at load and refuses it on use`, () => {
      const notices = [];
      const analyzer = analyzerOf(chain, { notice: (notice) => notices.push(notice) });
      assert.deepEqual(
        notices.map(({ kind }) => kind),
        ['unsupported'],
      );
      assert.throws(() => analyzer.analyze('x'), { status: 400, message: /Remove or replace it/ });
    });
  }

  it('suggests no class that shares only the usual ending', () => {
    const { notices } = build({ tokenizer: { attributes: { class: 'solr.OpenNLPTokenizerFactory' } } });
    assert.doesNotMatch(notices[0].message, /Did you mean/);
  });

  it('ends a word one short where a pattern inserts text after it, as Lucene does', () => {
    const { tokens } = analyzerOf('patternReplace pattern=(?=B) replacement=- >> letter').analyze('aaB');
    assert.deepEqual(
      tokens.map(({ start, end }) => [start, end]),
      [
        [0, 1],
        [2, 3],
      ],
    );
  });

  it('shows a synonym after the word that it is stacked on', () => {
    const { tokens } = analyzerOf('whitespace > synonym synonyms=synonyms.txt').stages('ice cap').at(-1).stream;
    assert.deepEqual(tokens.find(({ text }) => text === 'water').positionHistory, [2, 2]);
  });

  it('names what is wrong with an argument or a file', () => {
    assert.throws(() => analyzerOf('standard > stop ignorecase=true'), /stop: Unknown attribute.*"ignoreCase"/);
    assert.throws(() => analyzerOf('nGram minGramSize=3 maxGramSize=2'), /maxGramSize must be at least 3/);
    assert.throws(() => analyzerOf('pattern pattern=(a'), /"\(" is not closed/);
    assert.throws(() => analyzerOf('standard > synonym synonyms=broken-synonyms.txt'), /broken-synonyms.txt: Line 2/);
  });

  it('only warns of an unknown attribute in a configset for Lucene 4', () => {
    const kinds = [];
    analyzerOf('standard colour=red', { luceneVersion: [4, 3], notice: ({ kind }) => kinds.push(kind) });
    assert.deepEqual(kinds, ['ignored']);
  });

  it('knows whole analyzers', () => {
    const analyze = (className, text) => layout(build({ className }).analyzer.analyze(text));
    assert.equal(analyze('org.apache.lucene.analysis.en.EnglishAnalyzer', "The dog's halos"), '_ dog halo');
    assert.equal(analyze('org.apache.lucene.analysis.de.GermanAnalyzer', 'die Häuser'), '_ haus');
  });

  it('normalizes wildcard terms without splitting or stemming them', () => {
    assert.equal(
      analyzerOf('mapping mapping=mapping.txt >> standard > lowercase > porterStem').normalize('Alpha-Dogs'),
      'alfa-dogs',
    );
  });
});
