import type { SchemaField } from '../../schema/model.ts';
import { match, noMatch } from '../explanation.ts';
import { cacheKeyOf, Query, type Weight } from '../query.ts';
import type { Searcher, TermStatistics } from '../searcher.ts';
import { explainFrequency, FoundTerm, normsOf, scoringOf } from './scored-terms.ts';

export class TermQuery extends Query {
  constructor(
    readonly field: SchemaField,
    readonly term: string,
    /** Scores as if the term had these statistics. */
    private readonly statistics?: TermStatistics,
  ) {
    super();
  }

  weight(searcher: Searcher, boost: number, needsScores: boolean): Weight {
    const { field } = this;
    const found = new FoundTerm(searcher, field, this.term);
    const scoring = needsScores ? scoringOf(searcher, field, boost, [this.statistics ?? found.statistics]) : undefined;
    return {
      scorer: (leaf) => found.scorer(leaf, scoring, scoring && normsOf(leaf, field)),
      explain: (leaf, doc) => {
        const postings = found.postings(leaf);
        if (postings?.advance(doc) !== doc) return noMatch('no matching term');
        if (!scoring) return match(boost, `${this}`);
        const frequency = match(postings.frequency(), 'freq, occurrences of term within document');
        return explainFrequency(this, scoring, frequency, leaf, doc);
      },
    };
  }

  override cacheKey(): string | undefined {
    return cacheKeyOf(['term', this.field.name, this.term]);
  }

  toString(): string {
    return `${this.field.name}:${this.term}`;
  }
}
