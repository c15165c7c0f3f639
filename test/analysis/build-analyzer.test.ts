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
