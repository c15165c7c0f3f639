// Every registered component enrols itself here. One that needs arguments must be given them below.
import assert from 'node:assert/strict';
import fc from 'fast-check';
import { CHAR_FILTER_TABLE, FILTER_TABLE, TOKENIZER_TABLE } from '../../src/analysis/registry.ts';
import { analyzerOf, resources } from './support.ts';

const DELIMITER_OPTIONS = ['', 'catenateAll=1 preserveOriginal=1', 'catenateWords=1 generateWordParts=0'];
const ARGUMENTS = {
  codepointCount: ['min=2 max=5'],
  delimitedPayload: ['encoder=identity'],
  dictionaryCompoundWord: ['dictionary=words.txt'],
  hunspellStem: ['dictionary=tiny.dic affix=tiny.aff'],
  hyphenationCompoundWord: ['hyphenator=hyphens.xml'],
  keepWord: ['words=words.txt'],
  length: ['min=2 max=5'],
  limitTokenCount: ['maxTokenCount=4'],
  limitTokenOffset: ['maxStartOffset=12'],
  limitTokenPosition: ['maxTokenPosition=4'],
  managedStop: ['managed=sky'],
  managedSynonym: ['managed=sky'],
  managedSynonymGraph: ['managed=sky'],
  mapping: ['mapping=mapping.txt'],
  minHash: ['bucketCount=2'],
  numericPayload: ['payload=1 typeMatch=word'],
  pattern: ['pattern=\\W', 'pattern=(\\w)\\w group=1'],
  patternCaptureGroup: ['pattern=(\\w\\w)'],
  patternReplace: ['pattern=[aeiou] replacement=$0$0', 'pattern=\\s*', 'pattern=\\b replacement=+'],
  patternTyping: ['patternFile=typing.txt'],
  phonetic: ['encoder=Metaphone'],
  icuTransform: ['id=Any-Lower'],
  protectedTerm: ['protected=words.txt wrappedFilters=stop,shingle'],
  shingle: ['', 'outputUnigrams=false maxShingleSize=3'],
  simplePattern: ['pattern=[a-z]+'],
  simplePatternSplit: ['pattern=[^a-z]'],
  synonym: ['synonyms=synonyms.txt'],
  synonymGraph: ['synonyms=synonyms.txt'],
  type: ['types=token-types.txt'],
  wordDelimiter: DELIMITER_OPTIONS,
  wordDelimiterGraph: DELIMITER_OPTIONS,
};
/** These load large dictionaries, and have tests of their own. */
const HEAVY = /^(japanese|korean|hmmChinese|morfologik|stempelPolishStem|beiderMorse)$/;
const HUNSPELL_FILES = { 'tiny.dic': '1\ndog/S\n', 'tiny.aff': 'SFX S Y 1\nSFX S 0 s .\n' };
const WORDS =
  "sun dog sundog parhelion ice halo the of Wi-Fi PowerShot500 Ann's -- 3.5 22km co- /a/b <b> &amp; phæ 幻日 ｶﾀ 😀 İß".split(
    ' ',
  );

const text = (name) => HUNSPELL_FILES[name] ?? resources.text(name);
const context = { resources: { ...resources, text, bytes: (name) => Buffer.from(text(name)) } };
const texts = fc.array(fc.constantFrom(...WORDS), { maxLength: 7 }).map((words) => words.join(' '));

function stepsOf({ factories }) {
  return factories
    .filter(({ name }) => !HEAVY.test(name))
    .flatMap(({ name }) => (ARGUMENTS[name] ?? ['']).map((options) => `${name} ${options}`.trim()));
}

function chainsOf(filters) {
  const some = (steps, maxLength) => fc.array(fc.constantFrom(...steps), { maxLength });
  return fc
    .tuple(some(stepsOf(CHAR_FILTER_TABLE), 2), fc.constantFrom(...stepsOf(TOKENIZER_TABLE)), some(filters, 4))
    .map(([charFilters, tokenizer, chosen]) => [...charFilters, [tokenizer, ...chosen].join(' > ')].join(' >> '));
}

function assertValid({ className, stream }, length) {
  stream?.tokens.forEach(({ start, end, positionIncrement, positionLength }, index) => {
    assert.ok(start >= 0 && start <= end && end <= length, `${className} gave offsets ${start} to ${end}`);
    assert.ok(positionIncrement >= (index === 0 ? 1 : 0), `${className} gave increment ${positionIncrement}`);
    assert.ok(positionLength >= 1, `${className} gave position length ${positionLength}`);
  });
}

/** The terms at each position that has any. */
function termsByPosition({ tokens }) {
  const terms = {};
  let position = -1;
  for (const token of tokens) (terms[(position += token.positionIncrement)] ??= []).push(token.text);
  return terms;
}

describe('random analysis chains', () => {
  it('keep offsets and positions valid at every stage', () => {
    const property = fc.property(
      chainsOf(stepsOf(FILTER_TABLE)),
      fc.array(texts, { minLength: 3, maxLength: 3 }),
      (chain, samples) => {
        const analyzer = analyzerOf(chain, context);
        for (const sample of samples) for (const stage of analyzer.stages(sample)) assertValid(stage, sample.length);
      },
    );
    fc.assert(property, { seed: 1, numRuns: 2000 });
  });

  it('give the same terms word by word as they do for a whole text', () => {
    const wordwise = stepsOf(FILTER_TABLE).filter((step) => analyzerOf(`whitespace > ${step}`, context).wordPath);
    const property = fc.property(chainsOf(wordwise), texts, (chain, sample) => {
      const analyzer = analyzerOf(chain, context);
      fc.pre(analyzer.wordPath !== undefined);
      const { prepare, scan, termsOf } = analyzer.wordPath;
      const prepared = prepare(sample);
      const spans = new Int32Array(2 * prepared.length + 2);
      const words = Array.from({ length: scan(prepared, spans) }, (_, i) =>
        prepared.slice(spans[2 * i], spans[2 * i + 1]),
      );
      const filled = words.map((word, position) => [position, termsOf(word)]).filter(([, terms]) => terms.length > 0);
      assert.deepEqual(Object.fromEntries(filled), termsByPosition(analyzer.analyze(sample)));
    });
    fc.assert(property, { seed: 2, numRuns: 500 });
  });
});
