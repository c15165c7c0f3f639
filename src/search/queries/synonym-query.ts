import { compareTerms } from '../../base/term-order.ts';
import { formatFloat } from '../../base/value-text.ts';
import type { SchemaField } from '../../schema/model.ts';
import type { DocBlock } from '../doc-block.ts';
import { match, noMatch } from '../explanation.ts';
import type { Leaf } from '../leaf.ts';
import { cacheKeyOf, Query, scoreOf, type Weight } from '../query.ts';
import type { Scorer } from '../scorer.ts';
import { DisjunctionScorer } from '../scorers/disjunction.ts';
import { RescoringScorer } from '../scorers/wrappers.ts';
import type { Searcher, TermStatistics } from '../searcher.ts';
import { NO_NORM, type TermScoring } from '../similarity/similarity.ts';
import { explainFrequency, FoundTerm, normsOf, scoringOf } from './scored-terms.ts';

export interface BoostedTerm {
  readonly term: string;
  readonly boost: number;
}

/** Statistics under which several terms count as one. */
export function blend(terms: readonly TermStatistics[]): TermStatistics {
  return {
    docFreq: terms.reduce((most, { docFreq }) => Math.max(most, docFreq), 0),
    totalTermFreq: terms.reduce((sum, { totalTermFreq }) => sum + totalTermFreq, 0),
  };
}

function weightedFrequency(boost: number): TermScoring {
  return { score: (frequency) => frequency * boost, bound: () => Infinity, explain: (frequency) => frequency };
}

/** Scores several terms as if they were one. */
export class SynonymQuery extends Query {
  readonly terms: readonly BoostedTerm[];

  constructor(
    readonly field: SchemaField,
    terms: readonly BoostedTerm[],
  ) {
    super();
    this.terms = terms.toSorted((a, b) => compareTerms(a.term, b.term));
  }

  weight(searcher: Searcher, boost: number, needsScores: boolean): Weight {
    const { field, terms } = this;
    const found = terms.map(({ term }) => new FoundTerm(searcher, field, term));
    const statistics = blend(found.map((term) => term.statistics));
    const scoring = needsScores ? scoringOf(searcher, field, boost, [statistics]) : undefined;
    const frequencies = (leaf: Leaf): Scorer | undefined => {
      const scorers = found.flatMap((term, i) => term.scorer(leaf, scoring && weightedFrequency(terms[i].boost)) ?? []);
      return scorers.length > 1 ? new DisjunctionScorer(scorers, { minMatches: 1 }) : scorers.at(0);
    };
    return {
      scorer(leaf) {
        const scorer = frequencies(leaf);
        if (!scorer || !scoring) return scorer;
        const norms = normsOf(leaf, field);
        const rescore = ({ docs, scores, size }: DocBlock): void => {
          for (let i = 0; i < size; i++) scores[i] = scoring.score(scores[i], norms ? norms[docs[i]] : NO_NORM);
        };
        return new RescoringScorer(scorer, rescore, { most: scoring.bound(Infinity, 0) });
      },
      explain: (leaf, doc) => {
        const frequency = scoreOf(frequencies(leaf), doc);
        if (frequency === undefined) return noMatch('no matching term');
        if (!scoring) return match(boost, `${this}`);
        return explainFrequency(this, scoring, match(frequency, `termFreq=${formatFloat(frequency)}`), leaf, doc);
      },
    };
  }

  override cacheKey(): string | undefined {
    return cacheKeyOf(['synonym', this.field.name, ...this.terms.map(({ term }) => term)]);
  }

  toString(): string {
    const terms = this.terms.map(
      ({ term, boost }) => `${this.field.name}:${term}${boost === 1 ? '' : `^${formatFloat(boost)}`}`,
    );
    return `Synonym(${terms.join(' ')})`;
  }
}
