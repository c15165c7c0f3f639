import type { Params } from '../../base/params.ts';
import type { Explanation } from '../explanation.ts';
import type { FieldStatistics, TermStatistics } from '../searcher.ts';

/** The norm of a field that omits norms: a length of 1. */
export const NO_NORM = 1;

/** Scores one term or phrase. Its arithmetic rounds to floats where Lucene's does, since ties depend on it. */
export interface TermScoring {
  score(frequency: number, norm: number): number;
  /** No score is higher where the frequency is at most, and length over frequency at least, as given. */
  bound(maxFrequency: number, minSpacing: number): number;
  explain(frequency: Explanation, norm: number): Explanation;
}

export interface Similarity {
  /** `terms` has one entry for a term, and one for each word of a phrase. */
  scoring(boost: number, field: FieldStatistics, terms: readonly TermStatistics[]): TermScoring;
}

export type SimilarityFactory = (params: Params) => Similarity;
