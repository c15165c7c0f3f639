// Random documents, and the slow, obvious way to search them.
import { seededRandom } from '../../src/base/random.ts';

export function generator(seed) {
  const random = seededRandom(seed);
  const below = (limit) => Math.floor(random() * limit);
  const word = () => `w${Math.floor(300 ** random()).toString(5)}`;
  const words = (count) => Array.from({ length: count }, word);
  const document = (id) => ({
    id: String(id),
    text: [words(1 + below(20)).join(' ')],
    ...(below(5) > 0 && { n_i: below(100) - 50 }),
    ...(below(5) > 0 && { kind_s: `k${below(7)}` }),
    ...(below(2) > 0 && { sizes_is: [below(20), below(20)] }),
  });
  return { below, word, words, document };
}

const splitTexts = new WeakMap();

export function wordsOf(document) {
  if (!splitTexts.has(document)) splitTexts.set(document, document.text[0].split(' '));
  return splitTexts.get(document);
}

export function occurrences(words, phrase) {
  if (!words.includes(phrase[0])) return 0;
  return words.filter((_, start) => phrase.every((word, i) => words[start + i] === word)).length;
}

/** BM25 over texts short enough for their norms to be exact. */
export function bm25(documents) {
  const texts = documents.map(wordsOf);
  const averageLength = texts.reduce((sum, words) => sum + words.length, 0) / texts.length;
  const docFreq = new Map();
  for (const words of texts) for (const word of new Set(words)) docFreq.set(word, (docFreq.get(word) ?? 0) + 1);
  const idf = (word) => Math.log(1 + (texts.length - docFreq.get(word) + 0.5) / (docFreq.get(word) + 0.5));
  return (index, phrase) => {
    const frequency = occurrences(texts[index], phrase);
    if (frequency === 0) return undefined;
    const weight = phrase.reduce((sum, word) => sum + idf(word), 0);
    return (weight * frequency) / (frequency + 1.2 * (0.25 + (0.75 * texts[index].length) / averageLength));
  };
}

/** Edits, where swapping two neighbours is one. */
export function editDistance(a, b) {
  const rows = [Array.from({ length: b.length + 1 }, (_, j) => j)];
  for (let i = 1; i <= a.length; i++) {
    rows[i] = [i];
    for (let j = 1; j <= b.length; j++) {
      const swap = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1] ? rows[i - 2][j - 2] + 1 : Infinity;
      rows[i][j] = Math.min(rows[i - 1][j] + 1, rows[i][j - 1] + 1, rows[i - 1][j - 1] + (a[i - 1] !== b[j - 1]), swap);
    }
  }
  return rows[a.length][b.length];
}
