import assert from 'node:assert/strict';
import fc from 'fast-check';
import { averageLinkGroups } from '../../src/mining/average-link.ts';
import { buildCorpus } from '../../src/mining/corpus.ts';
import { compileDictionary } from '../../src/mining/dictionaries.ts';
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

  it('joins inflections, and has stop words only inside a phrase', () => {
    assert.deepEqual(labelsOf(['the rings of Saturn', 'The ring of Saturn']), ['Rings', 'Rings of Saturn', 'Saturn']);
    assert.deepEqual(labelsOf(['die Planeten', 'der Planet'], 'German'), ['Planeten']);
    assert.deepEqual(labelsOf(['новые кометы', 'о комете'], 'Russian'), ['Кометы']);
  });

  it('finds words in text without spaces', () => {
    assert.ok(labelsOf(['我们研究太阳', '太阳很大'], 'Chinese-Simplified').includes('太阳'));
  });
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

describe('average-link grouping', () => {
  it('recovers planted groups, also from a sample', () => {
    for (const count of [20, 2000]) {
      const vectors = range(count).map((item) => ({ indices: [item % 4, 4 + item], values: [0.6, 0.8] }));
      const groups = averageLinkGroups(vectors, range(count), count).sort((a, b) => a[0] - b[0]);
      assert.deepEqual(
        groups,
        range(4).map((topic) => range(count).filter((item) => item % 4 === topic)),
      );
    }
  });
});
