import { hashTerm, type TermCounts } from './terms.ts';
import { sparse, type Sparse } from './sparse.ts';

const CELLS = 1 << 21;
const FULL = 0xffff;
/** The pseudo-term that every article has, whose count is the number of articles. */
const ANY = 0;
/** How many articles of a language it takes before its own counts outweigh those of the whole stream. */
const PRIOR_ARTICLES = 10;

const cellOf = (term: number, language: number): number => (term ^ language) & (CELLS - 1);
const languageKey = (lang: string): number => hashTerm(0, `lang:${lang}`);

/** In how many articles each term occurred, over the stream and by language, in a table of fixed size. */
export class Frequencies {
  constructor(readonly counts: Uint16Array = new Uint16Array(CELLS)) {}

  /** The cells that one article raises. */
  static cellsOf(lang: string, views: readonly TermCounts[]): Int32Array {
    const language = languageKey(lang);
    const cells = [cellOf(ANY, 0), cellOf(ANY, language)];
    for (const view of views) for (const term of view.keys()) cells.push(cellOf(term, 0), cellOf(term, language));
    return Int32Array.from(cells);
  }

  raise(cells: Int32Array): void {
    const { counts } = this;
    for (const cell of cells) {
      // Halving keeps the ratios, and lets the past fade.
      if (counts[cell] === FULL) for (let i = 0; i < CELLS; i++) counts[i] >>= 1;
      counts[cell]++;
    }
  }

  /** TF-IDF weights. A word that is common in the article's language is light, however rare the language. */
  weigh(lang: string, terms: TermCounts): Sparse {
    const { counts } = this;
    const language = languageKey(lang);
    const articles = counts[cellOf(ANY, 0)] + PRIOR_ARTICLES;
    const inLanguage = counts[cellOf(ANY, language)] + PRIOR_ARTICLES;
    const sorted = Int32Array.from(terms.keys()).sort();
    const weights = new Float32Array(sorted.length);
    sorted.forEach((term, i) => {
      const overall = (counts[cellOf(term, 0)] + 1) / articles;
      const share = (Math.max(0, counts[cellOf(term, language)] - 1) + PRIOR_ARTICLES * overall) / inLanguage;
      weights[i] = (1 + Math.log(terms.get(term) ?? 1)) * Math.max(0.01, -Math.log(share));
    });
    return sparse(sorted, weights);
  }
}
