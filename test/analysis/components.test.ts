import assert from 'node:assert/strict';
import { analyzerOf, layout } from './support.ts';

const EXAMPLES = [
  ['standard', "It's 3.5 km, e.g. a_b wi-fi", "It's 3.5 km e.g a_b wi fi"],
  ['standard', '幻日 カタカナ 무리 👩‍🔬🇳🇴', '幻 日 カタカナ 무리 👩‍🔬 🇳🇴'],
  ['standard maxTokenLength=3', 'parhelion', 'par hel ion'],
  ['classic > classic', "I.B.M. Ann's R&D x-15 a@example.org", 'IBM Ann R&D x-15 a@example.org'],
  [
    'uax29UrlEmail',
    'see https://example.org/a?b=1 or mailto:a@example.org',
    'see https://example.org/a?b=1 or mailto a@example.org',
  ],
  ['whitespace', 'a\u00a0b c', 'a\u00a0b c'],
  ['lowercase', 'Sun2Dog', 'sun dog'],
  ['nGram', 'a😀b', 'a a😀 😀 😀b b'],
  ['pathHierarchy', '/a/b', '/a//a/b'],
  ['pathHierarchy delimiter=. reverse=true skip=1', 'a.b.c', 'a.b./b.'],
  ['pattern pattern=(\\w)=(\\d) group=2', 'a=1 b=2', '1 2'],
  ['simplePattern pattern=a|ab|[0-9]{2}', 'ab a 123', 'ab a 12'],
  ['simplePatternSplit pattern=[,;]+', 'a,;b,', 'a b'],
  ['htmlStrip >> whitespace', 's<b>u</b>n<p>dog&amp;<script>x</script><!-- y --> 1 < 2', 'sun dog& 1 < 2'],
  ['mapping mapping=mapping.txt >> whitespace', 'phæ\u00adton', 'faeton'],
  ['patternReplace pattern=(\\d)-(\\d) replacement=$2$1 >> keyword', '1-2', '21'],
  ['whitespace > lowercase', 'İZ ΟΔΟΣ', 'iz οδοσ'],
  ['whitespace > porterStem', 'ponies hoping relational sky controlling', 'poni hope relat sky control'],
  ['whitespace > stop', 'the sun and a dog', '_ sun _ _ dog'],
  ['whitespace > stop enablePositionIncrements=false', 'the sun and a dog', 'sun dog'],
  ['whitespace > stop words=snowball.txt format=snowball', 'sun dog halo', '_ _ halo'],
  ['whitespace > managedStop managed=sky > managedSynonymGraph managed=sky', 'halo Sun x', 'ring _ x'],
  ['whitespace > keywordRepeat > porterStem > removeDuplicates', 'dogs sun', 'dogs/dog sun'],
  ['whitespace > stemmerOverride dictionary=stems.txt > porterStem', 'mice', 'mouse'],
  ['whitespace > asciiFolding preserveOriginal=true', 'Ærø x', 'AEro/Ærø x'],
  ['whitespace > elision > decimalDigit > capitalization', "l'arc ٤٢", 'Arc 42'],
  ['whitespace > edgeNGram minGramSize=2 maxGramSize=3', 'a halo', '_ ha/hal'],
  ['whitespace > edgeNGram maxGramSize=2 side=back', 'halo', 'o/lo'],
  ['whitespace > reversedWildcard', 'dog', '\u0001god/dog'],
  ['whitespace > dictionaryCompoundWord dictionary=words.txt', 'sundog', 'sundog/sun/dog'],
  ['whitespace > hyphenationCompoundWord hyphenator=hyphens.xml', 'sundog', 'sundog/sun/dog'],
  ['whitespace > patternCaptureGroup pattern=([A-Z][a-z]+)', 'SunDog', 'SunDog/Sun/Dog'],
  ['whitespace > patternTyping patternFile=typing.txt > typeAsSynonym ignore=word', '22km x', '22km/distance_22 x'],
  [
    'whitespace > protectedTerm protected=words.txt wrappedFilters=truncate truncate.prefixLength=1',
    'red sun',
    'r sun',
  ],
  ['whitespace > synonymGraph synonyms=synonyms.txt', 'a sun dog', 'a parhelion:2/sun dog'],
  ['whitespace > synonymGraph synonyms=synonyms.txt expand=false', 'parhelion ice', 'sun dog frost:2/frozen water'],
  ['whitespace > synonymGraph synonyms=wordnet.txt format=wordnet', 'halo', "sun's/halo:2 ring"],
  ['whitespace > synonym synonyms=synonyms.txt', 'ice age', 'frost/frozen age/water'],
  ['whitespace > wordDelimiterGraph catenateWords=1', "Sun-Dog's22 x", 'SunDogs:3/Sun Dog s 22 x'],
  ['whitespace > wordDelimiterGraph types=character-types.txt', "$5 Ann's", '$5 Ann'],
  ['whitespace > wordDelimiter catenateAll=1 preserveOriginal=1', 'wi-fi x', 'wi-fi/wi/wifi fi x'],
  ['whitespace > stop > shingle', 'sun and dog', 'sun/sun _:2 _ dog:2 dog'],
  ['whitespace > fixedShingle', 'a b c', 'a b b c'],
  ['whitespace > commonGrams', 'the sun', 'the/the_sun:2 sun'],
  ['whitespace > commonGramsQuery', 'red sun of ice', 'red sun_of of_ice'],
  ['whitespace > hyphenatedWords', 'par- helion x-', 'parhelion x-'],
  ['whitespace > fingerprint', 'b a b', 'a b'],
  [
    'whitespace > synonymGraph synonyms=synonyms.txt > concatenateGraph tokenSeparator=+',
    'ice x',
    'frost+x/frozen+water+x',
  ],
  ['whitespace > limitTokenCount maxTokenCount=2 > length min=2 max=3', 'a bb cc', '_ bb'],
  ['whitespace > dateRecognizer datePattern=yyyy-MM-dd', 'on 2020-02-01', '_ 2020-02-01'],
];

describe('analysis components', () => {
  for (const [chain, text, expected] of EXAMPLES) {
    it(`${chain}: ${text}`, () => assert.equal(layout(analyzerOf(chain).analyze(text)), expected));
  }

  it('flattens side paths onto one another', () => {
    const files = { text: () => 'sun dog, mock sun\n' };
    const chain = 'whitespace > synonymGraph synonyms=any';
    assert.equal(layout(analyzerOf(chain, { resources: files }).analyze('sun dog x')), 'mock/sun:2 sun:2 dog x');
    assert.equal(
      layout(analyzerOf(`${chain} > flattenGraph`, { resources: files }).analyze('sun dog x')),
      'mock/sun sun/dog x',
    );
  });

  it('gives offsets in the text from before the char filters', () => {
    const text = '<p>phæton</p> &lt;dog';
    const { tokens } = analyzerOf('htmlStrip >> mapping mapping=mapping.txt >> standard').analyze(text);
    assert.deepEqual(
      tokens.map(({ start, end }) => text.slice(start, end)),
      ['phæton', 'dog'],
    );
  });

  it('reads payloads, frequencies and boosts', () => {
    const first = (filter, text) => analyzerOf(`whitespace > ${filter}`).analyze(text).tokens[0];
    assert.deepEqual([...first('delimitedPayload encoder=float', 'a|1').payload], [0x3f, 0x80, 0, 0]);
    assert.equal(first('delimitedTermFrequency', 'a|3').termFrequency, 3);
    assert.equal(first('delimitedBoost', 'a|0.5').boost, 0.5);
    assert.throws(() => first('delimitedPayload encoder=integer', 'a|x'), /whole number.*"x"/);
  });

  it('gives the same MinHash to the same set of words', () => {
    const hash = (text) => layout(analyzerOf('whitespace > minHash bucketCount=4').analyze(text));
    assert.equal(hash('sun dog halo'), hash('halo dog sun dog'));
    assert.notEqual(hash('sun dog halo'), hash('ice'));
  });
});
