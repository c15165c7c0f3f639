import { compareTerms } from '../../base/term-order.ts';
import type { SchemaField } from '../../schema/model.ts';
import { Query, type Weight } from '../query.ts';
import type { Searcher } from '../searcher.ts';
import { type SimilarTerm, similarTerms } from '../similar-terms.ts';
import { BooleanQuery } from './boolean-query.ts';
import { blend } from './synonym-query.ts';
import { TermQuery } from './term-query.ts';
import { BoostQuery } from './wrapper-queries.ts';

export const MAX_EDITS = 2;
export const DEFAULT_EXPANSIONS = 50;

/** Matches the terms nearest to a word. They share their statistics, so that a rare misspelling gains nothing. */
export class FuzzyQuery extends Query {
  constructor(
    readonly field: SchemaField,
    readonly term: string,
    readonly maxEdits: number = MAX_EDITS,
    readonly prefixLength: number = 0,
    readonly maxExpansions: number = DEFAULT_EXPANSIONS,
    readonly transpositions: boolean = true,
  ) {
    super();
  }

  /** The terms that it stands for in this snapshot. */
  expand(searcher: Searcher): SimilarTerm[] {
    const found = similarTerms(searcher, this.field.name, this.term, this);
    if (found.length > this.maxExpansions) {
      found.sort((a, b) => b.similarity - a.similarity || compareTerms(a.term, b.term)).length = this.maxExpansions;
    }
    return found.sort((a, b) => compareTerms(a.term, b.term));
  }

  weight(searcher: Searcher, boost: number, needsScores: boolean): Weight {
    const terms = this.expand(searcher);
    const statistics = blend(terms);
    const queries = terms.map(
      ({ term, similarity }) => new BoostQuery(new TermQuery(this.field, term, statistics), Math.max(0, similarity)),
    );
    return BooleanQuery.anyOf(queries).weight(searcher, boost, needsScores);
  }

  toString(): string {
    return `${this.field.name}:${this.term}~${this.maxEdits}`;
  }
}
