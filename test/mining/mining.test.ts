import assert from 'node:assert/strict';
import fc from 'fast-check';
import { topicGroups } from '../../src/mining/topic-groups.ts';
import { buildCorpus } from '../../src/mining/corpus.ts';
import { compileDictionary } from '../../src/mining/dictionaries.ts';
import { guessLanguage } from '../../src/mining/guess-language.ts';
import { languageNamed } from '../../src/mining/languages.ts';
import { findPhrases, phraseLabel, phraseText } from '../../src/mining/phrases.ts';
import { range } from '../../src/mining/sorted-sets.ts';

const corpusOf = (texts, language = 'English') =>
  buildCorpus(
    texts.map((text) => [['text', text]]),
    languageNamed(language),
  );
const labelsOf = (texts, language?) => {
  const corpus = corpusOf(texts, language);
  return findPhrases(corpus, { maxWords: 4, minDocuments: 2 }).map((phrase) => phraseLabel(corpus, phrase));
};

describe('phrases', () => {
  it('finds what counting every word sequence finds', () => {
    const text = fc.array(fc.constantFrom('comet', 'dust', 'orbit', ','), { maxLength: 10 });
    const property = fc.property(fc.array(text, { maxLength: 6 }), (texts) => {
      const expected = new Map();
      texts.forEach((words, document) => {
        for (const [start, length] of words.flatMap((_, start) => [1, 2, 3].map((length) => [start, length]))) {
          const phrase = words.slice(start, start + length).join(' ');
          if (!phrase.includes(',')) expected.set(phrase, [...new Set([...(expected.get(phrase) ?? []), document])]);
        }
      });
      const corpus = corpusOf(texts.map((words) => words.join(' ')));
      const found = findPhrases(corpus, { maxWords: 3, minDocuments: 2 });
      assert.deepEqual(
        new Map(found.map((phrase) => [phraseText(corpus, phrase), phrase.documents])),
        new Map([...expected].filter(([, documents]) => documents.length >= 2)),
      );
    });
    fc.assert(property, { seed: 1 });
  });

  it('leaves out phrases that are rare in a large input, but not their words', () => {
    const texts = ['solar wind', 'solar wind', ...Array(5000).fill('')];
    assert.deepEqual(labelsOf(texts), ['Solar', 'Wind']);
  });

  it('joins inflections, and has stop words only inside a phrase', () => {
    assert.deepEqual(labelsOf(['the rings of Saturn', 'The ring of Saturn']), ['Rings', 'Rings of Saturn', 'Saturn']);
    assert.deepEqual(labelsOf(['die Planeten', 'der Planet'], 'German'), ['Planeten']);
    assert.deepEqual(labelsOf(['новые кометы', 'о комете'], 'Russian'), ['Кометы']);
    assert.deepEqual(labelsOf(['комета', 'кометою'], 'Ukrainian'), ['Комета']);
  });

  it('finds words in text without spaces', () => {
    assert.ok(labelsOf(['我们研究太阳', '太阳很大'], 'Chinese-Simplified').includes('太阳'));
    assert.ok(labelsOf(['我们研究太阳', '太阳很大']).includes('太阳'));
    assert.deepEqual(labelsOf(['NASAの彗星です', '彗星をNASAが見たのです'], 'Japanese'), ['NASA', '彗星']);
  });

  it('joins traditional with simplified characters, and Korean words whatever their particles', () => {
    assert.deepEqual(labelsOf(['因為太陽', '因为太阳'], 'Chinese-Traditional'), ['太陽']);
    assert.deepEqual(labelsOf(['10월 혜성', '10월 혜성에서'], 'Korean').at(-1), '혜성');
  });

  it('sees through markup and the forms of a character', () => {
    assert.deepEqual(labelsOf(['<em class="hit">Dust</em> &amp; ice', '<em class="hit">Dust</em> &amp; gas']), [
      'Dust',
    ]);
    assert.deepEqual(labelsOf(['café', 'cafe\u0301', 'Mars', 'Ｍａｒｓ']), ['Café', 'Mars']);
  });

  it('writes a label as its language does', () => {
    assert.ok(labelsOf(['in New York', 'New York again']).includes('New York'));
    assert.deepEqual(labelsOf(["Halley's", "Halley's", 'Halley']), ['Halley']);
    assert.ok(labelsOf(["l'étoile polaire", 'L’étoile polaire'], 'French').includes('Étoile polaire'));
  });
});

describe('guessing the language', () => {
  for (const [language, text] of [
    ['English', 'The tail of a comet points away from the Sun'],
    ['English', 'Los Angeles, El Paso, Des Moines'],
    ['English', ''],
    ['German', 'Der Schweif eines Kometen zeigt von der Sonne weg und ist sehr lang'],
    ['French', 'La queue de cette comète est tournée vers nous et elle brille dans le ciel'],
    ['Russian', 'Хвост кометы направлен от Солнца, и он виден только на закате'],
    ['Japanese', '彗星の尾は太陽と反対の方向に伸びる'],
    ['Chinese-Simplified', '彗星的尾巴背向太阳'],
    ['Korean', '혜성의 꼬리는 태양 반대쪽을 향한다'],
  ]) {
    it(`takes "${text}" for ${language}`, () => assert.equal(guessLanguage([[text]]), language));
  }
});

describe('dictionaries', () => {
  for (const [glob, text, isMatch] of [
    ['data ?', 'Data Mining', true],
    ['data ?', 'data', false],
    ['data ?', 'data mining research', false],
    ['* mining *', 'mining', true],
    ['+ mining', 'mining', false],
    ['"Data" *', 'data mining', false],
    ['"*" star', '* star', true],
    ['* b c', 'a b b c', false],
    ['*? b c', 'a b b c', true],
  ]) {
    it(`glob ${glob} ${isMatch ? 'matches' : 'misses'} ${text}`, () => {
      assert.equal(compileDictionary([{ glob: [glob] }])(text), isMatch);
    });
  }

  it('refuses bad patterns by name', () => {
    for (const glob of ['min*', '"open', '* ?'])
      assert.throws(() => compileDictionary([{ glob: [glob] }]), /glob pattern/);
    assert.throws(() => compileDictionary([{ regexp: ['('] }]), /expression "\("/);
  });

  it('matches expressions anywhere or whole, and exact entries by case', () => {
    assert.ok(compileDictionary([{ regexp: ['ini'] }])('mining'));
    assert.ok(!compileDictionary([{ regexp: ['ini'] }], { regexpScope: 'whole' })('mining'));
    assert.ok(!compileDictionary([{ exact: ['Mining'] }])('mining'));
  });
});

describe('grouping by topic', () => {
  /** Each item has its topic's dimension, with the given weight, and one that its `twins` share. */
  const planted = (count, topicOf, weight, twins) =>
    range(count).map((item) => ({
      indices: [topicOf(item), 100 + Math.floor(item / twins)],
      values: [weight, Math.sqrt(1 - weight ** 2)],
    }));

  it('keeps a loose topic together when each of its documents has a copy', () => {
    const vectors = planted(80, (item) => Math.floor(item / 10), 0.25, 2);
    assert.deepEqual(
      topicGroups(vectors, range(80), 80).map(({ length }) => length),
      Array(8).fill(10),
    );
  });

  it('keeps to the largest size, also from a sample', () => {
    for (const count of [30, 1500]) {
      const groups = topicGroups(
        planted(count, (item) => item % 2, 0.6, 1),
        range(count),
        count / 3,
      );
      assert.equal(Math.max(...groups.map(({ length }) => length)), count / 3);
    }
  });

  it('recovers planted groups, also from a sample', () => {
    for (const count of [20, 2000]) {
      const vectors = planted(count, (item) => item % 4, 0.6, 1);
      const groups = topicGroups(vectors, range(count), count).sort((a, b) => a[0] - b[0]);
      assert.deepEqual(
        groups,
        range(4).map((topic) => range(count).filter((item) => item % 4 === topic)),
      );
    }
  });
});
