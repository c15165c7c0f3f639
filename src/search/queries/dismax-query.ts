import { formatFloat } from '../../base/value-text.ts';
import { match, noMatch } from '../explanation.ts';
import { cacheKeyOf, Query, type Weight } from '../query.ts';
import { unionOf } from '../scorers/unions.ts';
import type { Searcher } from '../searcher.ts';
import { asOperand } from './boolean-query.ts';

/** Scores the best of its queries, plus `tie` times the others. */
export class DisMaxQuery extends Query {
  constructor(
    readonly queries: readonly Query[],
    readonly tie: number,
  ) {
    super();
  }

  weight(searcher: Searcher, boost: number, needsScores: boolean): Weight {
    const weights = this.queries.map((query) => query.weight(searcher, boost, needsScores));
    if (weights.length === 1) return weights[0];
    const tie = Math.fround(this.tie);
    return {
      scorer(leaf) {
        const scorers = weights.map((weight) => weight.scorer(leaf)).filter((scorer) => scorer !== undefined);
        return scorers.length > 0 ? unionOf(scorers, { minMatches: 1, tie }, needsScores) : undefined;
      },
      explain(leaf, doc) {
        const details = weights.map((weight) => weight.explain(leaf, doc)).filter(({ isMatch }) => isMatch);
        if (details.length === 0) return noMatch('No matching clause');
        const best = Math.max(...details.map(({ value }) => value));
        const others = details.reduce((sum, { value }) => sum + value, 0) - best;
        const description = tie === 0 ? 'max of:' : `max plus ${formatFloat(tie)} times others of:`;
        return match(best + others * tie, description, details);
      },
    };
  }

  override cacheKey(): string | undefined {
    return cacheKeyOf(['dismax', ...this.queries]);
  }

  override children(): readonly Query[] {
    return this.queries;
  }

  toString(): string {
    return `(${this.queries.map(asOperand).join(' | ')})${this.tie === 0 ? '' : `~${formatFloat(this.tie)}`}`;
  }
}
