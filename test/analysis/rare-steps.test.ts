import assert from 'node:assert/strict';
import { analyzerOf, layout } from './support.ts';

describe('the Kraaij-Pohlmann stemmer', () => {
  const stems = (text) => layout(analyzerOf('whitespace > snowballPorter language=Kp').analyze(text));

  it('lengthens the vowel of a syllable that it closes, unless that is unstressed', () => {
    assert.equal(stems('lopen maken lezen aardappelen'), 'loop maak lees aardappel');
  });

  it('removes diminutives and the marks of participles', () => {
    assert.equal(stems('lijstjes gordijntjes boompje gewerkt opgebeld'), 'lijs gordijn boom werk opbel');
  });
});

describe('Snowball stemmers', () => {
  it('leave doubled digits alone', () => {
    for (const language of ['Danish', 'Finnish']) {
      assert.equal(
        layout(analyzerOf(`whitespace > snowballPorter language=${language}`).analyze('kamera500')),
        'kamera500',
      );
    }
  });
});

describe('the Wikipedia tokenizer', () => {
  it('types words by their markup, and keeps their offsets', () => {
    const text = "== Halos == A '''sun dog''' is [[Ice|icy]]<br/> [http://a.example/x Sky] [[Category:Optics]]";
    const stream = analyzerOf('wikipedia').analyze(text);
    assert.equal(layout(stream), 'Halos A sun dog is Ice icy http://a.example/x/Sky Optics');
    assert.equal(stream.tokens.map(({ type }) => type).join(' '), 'h <ALPHANUM> b b <ALPHANUM> il il elu el c');
    for (const token of stream.tokens) assert.equal(text.slice(token.start, token.end), token.text);
  });

  it('reads unclosed markup as text', () => {
    assert.equal(layout(analyzerOf('wikipedia').analyze("[[sun '''dog {{halo")), 'sun dog halo');
  });
});

describe('settings without effect', () => {
  for (const [chain, setting] of [
    ['japanese nBestCost=2000', 'nBestCost'],
    ['korean outputUnknownUnigrams=true', 'outputUnknownUnigrams'],
    ['keyword > beiderMorse languageSet=polish', 'languageSet'],
    ['keyword > morfologik dictionary=own.dict', 'dictionary'],
    ['keyword > snowballPorter language=Lovins', 'Lovins'],
  ]) {
    it(`reports ${setting}`, () => {
      const notices = [];
      analyzerOf(chain, { notice: (notice) => notices.push(notice) });
      assert.equal(notices.length, 1);
      assert.match(notices[0].message, new RegExp(`"${setting}" has no effect`));
    });
  }
});

describe('words beside other scripts and signs', () => {
  const cases = [
    ['icu', 'Sundog™ ©2024 ©️', 'Sundog 2024 ©️'],
    ['icu', 'halo:ring', 'halo ring'],
    ['thai', "Wi-Fi's 3.5 ไทย", "Wi-Fi's 3.5 ไทย"],
    ['whitespace > wordDelimiterGraph', 'm² ½', 'm'],
    ['whitespace > wordDelimiterGraph types=character-types.txt', 'm² ½', 'm ² ½'],
    ['whitespace > phonetic encoder=DoubleMetaphone inject=false', 'éléphants', 'LFNT'],
    [
      'whitespace > phonetic encoder=MatchRatingApproachEncoder inject=false',
      "O'Sullivan Christopherson",
      'OSLVN CHRRSN',
    ],
    ['whitespace > suggestStop', 'to the', '_ the'],
    ['whitespace > suggestStop', 'the sun to ', '_ sun'],
  ];
  for (const [chain, text, terms] of cases) {
    it(`${chain} reads "${text}"`, () => assert.equal(layout(analyzerOf(chain).analyze(text)), terms));
  }
});

describe('hyphenated compounds', () => {
  const parts = (options) =>
    layout(
      analyzerOf(`keyword > hyphenationCompoundWord hyphenator=syllables.xml dictionary=parts.txt ${options}`).analyze(
        'aabbccdd',
      ),
    );

  it('can leave out parts that lie within or across others', () => {
    assert.equal(parts('noSubMatches=true'), 'aabbccdd/aabb/bbcc/dd');
    assert.equal(parts('noOverlappingMatches=true'), 'aabbccdd/aabb/dd');
  });
});
