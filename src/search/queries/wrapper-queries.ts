// Queries that match what another matches, and change only its scores or how it is computed.
import { formatFloat } from '../../base/value-text.ts';
import type { Leaf } from '../leaf.ts';
import { ConstantQuery, Query, type Weight } from '../query.ts';
import type { Scorer } from '../scorer.ts';
import { DocsScorer } from '../scorers/constant.ts';
import { RescoringScorer } from '../scorers/wrappers.ts';
import type { Searcher } from '../searcher.ts';

export class BoostQuery extends Query {
  constructor(
    readonly query: Query,
    readonly boost: number,
  ) {
    super();
  }

  weight(searcher: Searcher, boost: number, needsScores: boolean): Weight {
    // As in Lucene, what cannot add to a score is not scored.
    if (this.boost === 0 && !(this.query instanceof ConstantQuery))
      return new ConstantScoreQuery(this.query).weight(searcher, 0);
    return this.query.weight(searcher, Math.fround(boost * Math.fround(this.boost)), needsScores);
  }

  override cacheKey(): string | undefined {
    return this.query.cacheKey();
  }

  override children(): readonly Query[] {
    return [this.query];
  }

  toString(): string {
    return `(${this.query})^${formatFloat(this.boost)}`;
  }
}

export class ConstantScoreQuery extends ConstantQuery {
  constructor(readonly query: Query) {
    super();
  }

  protected scorers(searcher: Searcher, score: number): (leaf: Leaf) => Scorer | undefined {
    const weight = this.query.weight(searcher, 1, false);
    return (leaf) => {
      const scorer = weight.scorer(leaf);
      return scorer && new RescoringScorer(scorer, (block) => block.setScores(score), { most: Math.fround(score) });
    };
  }

  override cacheKey(): string | undefined {
    return this.query.cacheKey();
  }

  override children(): readonly Query[] {
    return [this.query];
  }

  toString(): string {
    return `ConstantScore(${this.query})`;
  }
}

/** Solr's `filter(...)`: the matches come from the filter cache, and score 0. */
export class CachedQuery extends ConstantScoreQuery {
  override weight(searcher: Searcher): Weight {
    return super.weight(searcher, 0);
  }

  protected override scorers(searcher: Searcher, score: number): (leaf: Leaf) => Scorer | undefined {
    const { parts } = searcher.cachedDocSet(this.query);
    return (leaf) => new DocsScorer(parts[leaf.index], score);
  }

  override toString(): string {
    return `filter(${this.query})`;
  }
}
