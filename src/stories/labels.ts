import { guessLanguage } from '../mining/guess-language.ts';
import { languageName, languageNamed } from '../mining/languages.ts';
import { readWord, visitWords } from '../mining/words.ts';
import type { Sparse } from './sparse.ts';
import { wordsOf } from './terms.ts';

const KEYWORDS = 5;

type Weigher = (term: number) => number;

function centralTitle(titles: readonly string[], weightOf: Weigher): string {
  let best = { title: '', fit: -1 };
  for (const title of titles) {
    const terms = [...new Set(wordsOf(title.normalize('NFKC')).map(({ term }) => term))];
    const fit = terms.reduce((sum, term) => sum + weightOf(term), 0) / Math.sqrt(terms.length || 1);
    if (fit > best.fit) best = { title, fit };
  }
  return best.title;
}

function heaviestWords(titles: readonly string[], weightOf: Weigher, codes: Iterable<string>): string[] {
  const languages = Array.from(codes, (code) =>
    languageNamed(languageName(code) ?? guessLanguage(titles.map((title) => [title]))),
  );
  const isTelling = (text: string): boolean =>
    text.length > 1 && languages.every((language) => !['stop', 'number'].includes(readWord(text, language).kind));
  // A word may be several terms, as in scripts without spaces. Spellings with the same terms are one word.
  const words = new Map<string, { text: string; weight: number }>();
  for (const title of titles) {
    visitWords(title, (start, end) => {
      const text = title.slice(start, end).replace(/['’]s$/, '');
      const terms = wordsOf(text.normalize('NFKC')).map(({ term }) => term);
      if (terms.length === 0 || words.has(terms.join()) || !isTelling(text)) return;
      words.set(terms.join(), { text, weight: terms.reduce((sum, term) => sum + weightOf(term), 0) / terms.length });
    });
  }
  const ranked = [...words.values()].sort((a, b) => b.weight - a.weight);
  return ranked.slice(0, KEYWORDS).map(({ text }) => text);
}

/** Names a story from its titles: the one nearest to its centre, and the words that weigh most there. */
export function labelStory(
  titles: readonly string[],
  centre: Sparse,
  languages: Iterable<string>,
): { label: string; keywords: string[] } {
  const weights = new Map(Array.from(centre.terms, (term, i) => [term, centre.weights[i]]));
  const weightOf: Weigher = (term) => weights.get(term) ?? 0;
  return { label: centralTitle(titles, weightOf), keywords: heaviestWords(titles, weightOf, languages) };
}
