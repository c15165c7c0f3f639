import type { Sparse } from './sparse.ts';
import { wordsOf } from './terms.ts';

const KEYWORDS = 5;

/** Names a story from its titles: the one nearest to its centre, and the words that weigh most there. */
export function labelStory(titles: readonly string[], centre: Sparse): { label: string; keywords: string[] } {
  const weights = new Map(Array.from(centre.terms, (term, i) => [term, centre.weights[i]]));
  const weightOf = (term: number): number => weights.get(term) ?? 0;
  const spellings = new Map<number, string>();
  let best = { label: '', fit: -1 };
  for (const title of titles) {
    const words = new Map(wordsOf(title.normalize('NFKC')).map(({ term, text }) => [term, text]));
    let total = 0;
    for (const [term, text] of words) {
      total += weightOf(term);
      if (text.length > 1 && !spellings.has(term)) spellings.set(term, text);
    }
    const fit = total / Math.sqrt(words.size || 1);
    if (fit > best.fit) best = { label: title, fit };
  }
  const keywords = [...spellings].sort(([a], [b]) => weightOf(b) - weightOf(a)).slice(0, KEYWORDS);
  return { label: best.label, keywords: keywords.map(([, text]) => text) };
}
