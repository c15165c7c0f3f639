import assert from 'node:assert/strict';
import { stemmerFor } from '../../src/analysis/languages/stemmers.ts';
import { analyzerOf, layout } from './support.ts';

const FILES = {
  'kept.txt': 'halos\n',
  'sky.aff':
    'SET UTF-8\nNEEDAFFIX !\nPFX R Y 1\nPFX R 0 re .\nSFX S Y 2\nSFX S y ies [^aeiou]y\nSFX S 0 s [^y]\nSFX E Y 1\nSFX E 0 er/S .\n',
  'sky.dic': '4\nsky/S\nlight/RSE\nflurr/!E\nmice st:mouse\n',
  'japanese.txt': '# A comment\n幻日観測,幻日 観測,ゲンジツ カンソク,カスタム名詞\n',
  'broken.txt': '幻日観測,幻日 観測,ゲンジツ,カスタム名詞\n',
  'korean.txt': '무리해관측 무리해 관측\n',
};
const resources = {
  exists: (name) => name in FILES,
  text: (name) => FILES[name],
  bytes: (name) => Buffer.from(FILES[name]),
};
const analyze = (chain, text) => analyzerOf(chain, { resources }).analyze(text);

function examples(title, start, rows) {
  describe(title, () => {
    for (const [steps, text, expected] of rows) {
      it(`${steps}: ${text}`, () => assert.equal(layout(analyze(start + steps, text)), expected));
    }
  });
}

examples('stemmers', 'whitespace > ', [
  ['snowballPorter protected=kept.txt', 'shining halos', 'shine halos'],
  ['snowballPorter language=German', 'erlebnisse sonnen', 'erlebnis sonn'],
  ['snowballPorter language=German2', 'woelkchen', 'wolkch'],
  ['snowballPorter language=Estonian', 'pilvedes', 'pilve'],
  ['snowballPorter language=Lithuanian', 'debesys', 'debes'],
  ['englishMinimalStem', 'skies clouds glass', 'sky cloud glass'],
  ['kStem', 'years months passed stepping trying', 'years month pass step try'],
  ['kStem', 'skies glowed brightness', 'sky glow brightness'],
  ['kStem', 'has his after classes losses carried reported', 'has his after class loss carry report'],
  ['arabicStem', 'والنجوم', 'نجوم'],
  ['brazilianStem', 'iluminação', 'ilumin'],
  ['bulgarianStem', 'облаците', 'облак'],
  ['czechStem', 'mrakům', 'mrak'],
  ['finnishLightStem', 'taivaalla', 'taiv'],
  ['frenchLightStem', 'cristaux', 'cristal'],
  ['galicianStem', 'nubes', 'nub'],
  ['germanLightStem', 'stürmen', 'sturm'],
  ['germanStem', 'größer', 'gross'],
  ['greekLowercase > greekStem', 'Ουρανός', 'ουραν'],
  ['hindiStem', 'बादलों', 'बादल'],
  ['hungarianLightStem', 'csillagokban', 'csillag'],
  ['indonesianStem', 'menyinari', 'sinar'],
  ['indonesianStem stemDerivational=false', 'menyinarinya', 'menyinari'],
  ['latvianStem', 'mākoņu', 'mākon'],
  ['norwegianLightStem variant=nn', 'stormane', 'storm'],
  ['portugueseStem', 'brilhavam', 'brilh'],
  ['russianLightStem', 'облаками', 'облак'],
  ['spanishLightStem', 'luces', 'luz'],
  ['stempelPolishStem', 'chmurami chmury', 'chmur chmur'],
  ['hunspellStem dictionary=sky.dic affix=sky.aff', 'skies skys relighters mice flurrer', 'sky skys light mouse flurr'],
  ['hunspellStem dictionary=sky.dic affix=sky.aff ignoreCase=true', 'sKIES', 'sky'],
]);

examples('normalizers', 'whitespace > ', [
  ['germanNormalization', 'bloecke quer heiß', 'blocke quer heiss'],
  ['turkishLowercase > apostrophe', "IRMAK İzmir'de", 'ırmak izmir'],
  ['irishLowercase', 'nÉan', 'n-éan'],
  ['serbianNormalization haircut=regular', 'киша', 'kiša'],
  ['decimalDigit', '٢٢ ४६', '22 46'],
  ['cjkWidth', 'ｶﾞﾗｽ ＳＵＮ', 'ガラス SUN'],
  ['icuFolding', 'Ærø Straße ﬁrn', 'aero strasse firn'],
  ['icuFolding filter=[^ñ]', 'Niñá', 'niña'],
  ['icuNormalizer2', 'ＨÉLIO', 'hélio'],
  ['icuTransform id=Cyrillic-Latin', 'Солнце', 'Solnce'],
  ['icuTransform id=Russian-Latin/BGN', 'Объезд', 'Obʺyezd'],
  ['icuTransform id=de-ASCII', 'Ärger-ÖL-süß', 'Aerger-OEL-suess'],
  ['icuTransform id=Any-Latin', '한국어', 'hangug-eo'],
  ['icuTransform id=NFD;[:Mn:]Remove;NFC', 'parhélie', 'parhelie'],
  ['icuTransform id=Hiragana-Katakana direction=reverse', 'ハロー', 'はろお'],
  ['icuTransform id=Traditional-Simplified', '太陽', '太阳'],
]);

examples('phonetic filters', 'whitespace > ', [
  ['phonetic encoder=Soundex', 'Ashcraft 22', 'A261/Ashcraft 22'],
  ['phonetic encoder=RefinedSoundex inject=false', 'Braz', 'B1905'],
  ['phonetic encoder=Metaphone inject=false', 'Knight', 'NT'],
  ['phonetic encoder=Caverphone inject=false', 'Stevenson', 'STFNSN1111'],
  ['phonetic encoder=Nysiis inject=false', 'Macintosh', 'MCANT'],
  ['phonetic encoder=ColognePhonetic inject=false', 'Breschnew', '17863'],
  ['doubleMetaphone', 'social', 'social/SSL/SXL'],
  ['daitchMokotoffSoundex inject=false', 'Peters', '734000/739400'],
  ['beiderMorse', 'Maier Meyer', 'mDr mDr'],
]);

examples('scripts without spaces', '', [
  ['standard > cjkBigram', '幻日環 sun 日', '幻日 日環 sun 日'],
  ['standard > cjkBigram outputUnigrams=true', '幻日', '幻/幻日:2 日'],
  ['standard > cjkWidth > cjkBigram', 'ｶﾞｽ雲', 'ガス ス雲'],
  ['thai', 'แมวกินปลา', 'แมว กิน ปลา'],
  ['icu', 'sunсолнце แมวกิน', 'sun солнце แมว กิน'],
  ['hmmChinese', '我们喜欢太阳。', '我们 喜欢 太阳 ,'],
  ['korean > koreanPartOfSpeechStop > koreanReadingForm', '하늘에서 太陽을', '하늘 _ 태양'],
  ['korean userDictionary=korean.txt', '무리해관측은', '무리해 관측 은'],
  ['japanese > japaneseBaseForm > japanesePartOfSpeechStop', '空を見た', '空 _ 見る'],
  ['japanese mode=normal', '日本経済新聞', '日本経済新聞'],
  ['japanese discardCompoundToken=false', '日本経済新聞', '日本/日本経済新聞:3 経済 新聞'],
  ['japanese userDictionary=japanese.txt > japaneseReadingForm useRomaji=true', '幻日観測', 'genjitsu kansoku'],
  ['japanese > japaneseNumber', '三万二千五十', '32050'],
  ['japanese > japaneseKatakanaStem', 'レーダー', 'レーダ'],
  ['japaneseIterationMark >> keyword', '日々みすゞ', '日日みすず'],
  ['persian >> whitespace', 'ابر\u200cها', 'ابر ها'],
]);

describe('language analysis', () => {
  it('keeps offsets in the original text when a char filter changes its length', () => {
    const offsets = (chain, text) => analyze(chain, text).tokens.map(({ start, end }) => [start, end]);
    assert.deepEqual(offsets('cjkWidth >> whitespace', 'ｶﾞｽ ice'), [
      [0, 3],
      [4, 7],
    ]);
    assert.deepEqual(offsets('icuNormalizer2 >> whitespace', 'ﬁrn ice'), [
      [0, 3],
      [4, 7],
    ]);
  });

  it('loses nothing of a text longer than the segmenter sees at once', () => {
    const text = 'แมวกินปลา'.repeat(200);
    assert.equal(
      analyze('thai', text)
        .tokens.map((token) => token.text)
        .join(''),
      text,
    );
  });

  it('names what is wrong with a setting', () => {
    assert.throws(() => analyze('whitespace > snowballPorter language=Klingon', 'a'), /Klingon.*english/);
    assert.throws(() => analyze('whitespace > phonetic encoder=Morse', 'a'), /Soundex.*Morse/);
    assert.throws(() => analyze('whitespace > icuTransform id=Latin-Runic', 'a'), /Latin-Runic/);
    assert.throws(() => analyze('whitespace > icuFolding filter=[a', 'a'), /not a Unicode set/);
    assert.throws(() => analyze('japanese userDictionary=broken.txt', 'a'), /Line 1/);
  });

  it('finds a stemmer by the name of its language', () => {
    assert.equal(stemmerFor('English')('shining'), 'shine');
    assert.equal(stemmerFor('Klingon'), undefined);
  });
});
