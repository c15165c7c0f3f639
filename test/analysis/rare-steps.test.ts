import assert from 'node:assert/strict';
import type { Analyzer } from '../../src/analysis/analyzer.ts';
import type { Notice } from '../../src/base/resources.ts';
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
    ['whitespace > phonetic encoder=Caverphone1 inject=false', 'Thompson Ryan enough', 'TMPSN1 RYN111 ANF111'],
    ['whitespace > icuTransform id=Latin-Cyrillic', 'Moskva ŽUK MacŜerʹ', 'Москва ЖУК МацЩерь'],
    ['whitespace > snowballPorter language=Finnish', 'u.s.a', 'u.s.a'],
    ['whitespace > isoLatin1Accent', 'Œuvre naïve Łódź', 'OEuvre naive Łodź'],
    ['whitespace > russianLowerCase', 'Москва', 'москва'],
    ['japanese > japaneseReadingForm useRomaji=true', '九 週', 'kyū shū'],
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

describe("Solr 4's tokenizers and filters", () => {
  const terms = (chain: string, text: string): string => layout(analyzerOf(chain).analyze(text));

  it('split Chinese into sentences and then into words, as the later tokenizer does at once', () => {
    const text = '我们喜欢太阳。 Sun dogs, too';
    assert.equal(analyzerOf('smartChineseSentence').analyze(text).tokens.length, 3);
    const words = analyzerOf('smartChineseSentence > smartChineseWordToken').analyze(text);
    assert.deepEqual(
      words.tokens.map(({ text, start }) => [text, start]),
      analyzerOf('hmmChinese')
        .analyze(text)
        .tokens.map(({ text, start }) => [text, start]),
    );
  });

  it('keep digits in Russian words and vowel marks in Arabic ones', () => {
    assert.equal(terms('russianLetter', 'Ту-154м, да'), 'Ту 154м да');
    assert.equal(terms('arabicLetter', 'شَمْس 12 قمر'), 'شَمْس قمر');
  });

  it('make terms that sort by a language', () => {
    for (const filter of ['collationKey language=sv', 'icuCollationKey locale=sv']) {
      const key = (word: string): string => terms(`keyword > ${filter} strength=primary`, word);
      assert.equal(key('Sol'), key('sol'));
      assert.ok(key('är') > key('zon') && key('Zon') > key('is'));
    }
  });
});

describe('rule files of the ICU tokenizer', () => {
  const tokenizer = (rules: string, notices: string[] = []): Analyzer =>
    analyzerOf('icu rulefiles=Latn:latin.rbbi', {
      resources: { text: () => rules },
      notice: ({ message }: Notice) => notices.push(message),
    });

  it('find the words of their script, and type them by status', () => {
    const rules = String.raw`!!forward; # Only blanks part words.
      $Blank = [\p{Whitespace}]; $Ink = [^$Blank];
      $Blank; $Ink* [:Letter:] $Ink* {200}; $Ink* [0-9] $Ink* {100}; '+'+ {1};`;
    const { tokens } = tokenizer(rules).analyze('c++ sun-dog 22° ++ ? из-за');
    assert.equal(
      tokens.map(({ text, type }) => text + type).join(' '),
      'c++<ALPHANUM> sun-dog<ALPHANUM> 22°<NUM> ++<OTHER> из<ALPHANUM> за<ALPHANUM>',
    );
  });

  it('give way to the standard rules, with a notice, where they need more than patterns', () => {
    const notices: string[] = [];
    assert.equal(layout(tokenizer('!!chain; [a-z]+ {200};', notices).analyze('Sun-dog')), 'Sun dog');
    assert.match(notices.join(), /in place of latin.rbbi: !!chain/);
    tokenizer('$A = $B; $B = $A; $A {200};', notices);
    assert.match(notices.join(), /\$B is not defined/);
  });
});

describe('patterns', () => {
  it('know the blocks of Unicode by any spelling', () => {
    const pattern = String.raw`\p{InSuperscriptsAndSubscripts}|\p{InCURRENCY_SYMBOLS}|\p{block=Greek}|\p{InSpecials}`;
    const analyzer = analyzerOf(`keyword > patternReplace pattern=${pattern} replacement=_`);
    assert.equal(layout(analyzer.analyze('aⁿ€αя\ufffd')), 'a___я_');
  });
});
