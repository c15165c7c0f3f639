// How the checkers that look for similar words measure and order them.
import type { Params } from '../../base/params.ts';
import { jaroWinklerSimilarity, levenshteinSimilarity, nGramSimilarity } from '../../base/string-similarity.ts';
import { compareTerms } from '../../base/term-order.ts';
import { chosenClass } from '../suggest/suggesters.ts';
import type { Correction } from './model.ts';

export interface ScoredCorrection extends Correction {
  readonly score: number;
}

type Measure = (a: string, b: string) => number;
type Order = (a: ScoredCorrection, b: ScoredCorrection) => number;

/** 1 less the edits per character of the shorter word, where swapping two neighbours is one edit. */
function swappingSimilarity(first: string, second: string): number {
  const [a, b] = [Array.from(first), Array.from(second)];
  const rows = [Array.from({ length: b.length + 1 }, (_, j) => j)];
  for (let i = 0; i < a.length; i++) {
    const row = [i + 1];
    for (let j = 0; j < b.length; j++) {
      const swapped = i > 0 && j > 0 && a[i] === b[j - 1] && a[i - 1] === b[j] ? rows[i - 1][j - 1] + 1 : Infinity;
      row.push(Math.min(row[j] + 1, rows[i][j + 1] + 1, rows[i][j] + Number(a[i] !== b[j]), swapped));
    }
    rows.push(row);
  }
  return Math.fround(1 - Math.fround(rows[a.length][b.length] / Math.min(a.length, b.length)));
}

const MEASURES: ReadonlyMap<string, Measure> = new Map<string, Measure>([
  ['internal', swappingSimilarity],
  ['LuceneLevenshteinDistance', swappingSimilarity],
  ['LevenshteinDistance', levenshteinSimilarity],
  ['LevensteinDistance', levenshteinSimilarity],
  ['JaroWinklerDistance', jaroWinklerSimilarity],
  ['NGramDistance', nGramSimilarity],
]);

const byScore: Order = (a, b) => b.score - a.score || b.frequency - a.frequency || compareTerms(a.text, b.text);
const byFrequency: Order = (a, b) => b.frequency - a.frequency || byScore(a, b);

const ORDERS: ReadonlyMap<string, Order> = new Map([
  ['', byScore],
  ['score', byScore],
  ['SuggestWordScoreComparator', byScore],
  ['freq', byFrequency],
  ['SuggestWordFrequencyComparator', byFrequency],
]);

export function readSimilarity(args: Params, fallback: string): { measure: Measure; order: Order; accuracy: number } {
  return {
    measure: chosenClass(MEASURES, args, 'distanceMeasure', fallback),
    order: chosenClass(ORDERS, args, 'comparatorClass', 'score'),
    accuracy: Math.fround(args.float('accuracy', 0.5)),
  };
}
