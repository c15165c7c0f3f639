import { type Explanation, match, noMatch } from '../explanation.ts';
import type { Leaf } from '../leaf.ts';
import { cacheKeyOf, Query, type Weight } from '../query.ts';
import type { Scorer } from '../scorer.ts';
import { ConjunctionScorer } from '../scorers/conjunction.ts';
import { unionOf } from '../scorers/unions.ts';
import type { Searcher } from '../searcher.ts';

export type Occur = 'must' | 'should' | 'mustNot' | 'filter';

export interface Clause {
  readonly occur: Occur;
  readonly query: Query;
}

const SIGNS: Readonly<Record<Occur, string>> = { must: '+', should: '', mustNot: '-', filter: '#' };

/** As in Lucene, one with only `mustNot` clauses matches nothing. */
export class BooleanQuery extends Query {
  constructor(
    readonly clauses: readonly Clause[],
    readonly minShouldMatch: number = 0,
  ) {
    super();
  }

  static anyOf(queries: readonly Query[]): BooleanQuery {
    return new BooleanQuery(queries.map((query) => ({ occur: 'should', query })));
  }

  weight(searcher: Searcher, boost: number, needsScores: boolean): Weight {
    const { clauses, minShouldMatch } = this;
    const only = clauses.length === 1 ? clauses[0] : undefined;
    if ((only?.occur === 'must' && minShouldMatch === 0) || (only?.occur === 'should' && minShouldMatch <= 1)) {
      return only.query.weight(searcher, boost, needsScores);
    }
    const weights = clauses.map(({ occur, query }) =>
      query.weight(searcher, boost, needsScores && (occur === 'must' || occur === 'should')),
    );
    return {
      scorer: (leaf) => this.#scorer(weights, leaf, needsScores),
      explain: (leaf, doc) => this.#explain(weights.map((weight) => weight.explain(leaf, doc))),
    };
  }

  #scorer(weights: readonly Weight[], leaf: Leaf, needsScores: boolean): Scorer | undefined {
    const scorers: Record<Occur, Scorer[]> = { must: [], should: [], mustNot: [], filter: [] };
    for (let i = 0; i < weights.length; i++) {
      const { occur } = this.clauses[i];
      const scorer = weights[i].scorer(leaf);
      if (scorer) scorers[occur].push(scorer);
      else if (occur === 'must' || occur === 'filter') return undefined;
    }
    const { must, should, mustNot, filter } = scorers;
    const minMatches = Math.max(this.minShouldMatch, must.length + filter.length === 0 ? 1 : 0);
    if (should.length < minMatches) return undefined;
    const union = (): Scorer => unionOf(should, { minMatches: Math.max(minMatches, 1) }, needsScores);
    let optional: Scorer | undefined;
    if (should.length === minMatches) must.push(...should);
    else if (minMatches > 0) must.push(union());
    else if (needsScores) optional = union();
    if (must.length === 1 && filter.length + mustNot.length === 0 && !optional) return must[0];
    if (!needsScores) return new ConjunctionScorer({ scoring: [], filters: must.concat(filter), excluded: mustNot });
    return new ConjunctionScorer({ scoring: must, filters: filter, excluded: mustNot, optional });
  }

  #explain(explanations: readonly Explanation[]): Explanation {
    const details: Explanation[] = [];
    const matched: Record<Occur, number> = { must: 0, should: 0, mustNot: 0, filter: 0 };
    let hasFailed = false;
    for (const [i, explanation] of explanations.entries()) {
      const { occur, query } = this.clauses[i];
      if (explanation.isMatch) matched[occur]++;
      if (occur === 'mustNot' ? explanation.isMatch : occur !== 'should' && !explanation.isMatch) {
        hasFailed = true;
        const reason = occur === 'mustNot' ? 'match on prohibited' : 'no match on required';
        details.push(noMatch(`${reason} clause (${query})`, [explanation]));
      } else if (occur === 'filter') {
        details.push(match(0, 'match on required clause, product of:', [match(0, '# clause'), explanation]));
      } else if (explanation.isMatch) details.push(explanation);
    }
    if (hasFailed) return noMatch('Failure to meet condition(s) of required/prohibited clause(s)', details);
    if (details.length === 0) return noMatch('No matching clauses', details);
    if (matched.should < this.minShouldMatch) {
      return noMatch(`Failure to match minimum number of optional clauses: ${this.minShouldMatch}`, details);
    }
    return match(
      details.reduce((sum, { value }) => sum + value, 0),
      'sum of:',
      details,
    );
  }

  override cacheKey(): string | undefined {
    return cacheKeyOf(['boolean', this.minShouldMatch, ...this.clauses.flatMap(({ occur, query }) => [occur, query])]);
  }

  override children(): readonly Query[] {
    return this.clauses.filter(({ occur }) => occur !== 'mustNot').map(({ query }) => query);
  }

  toString(): string {
    const text = this.clauses.map(({ occur, query }) => SIGNS[occur] + asOperand(query)).join(' ');
    return this.minShouldMatch > 0 ? `(${text})~${this.minShouldMatch}` : text;
  }
}

/** A query's text inside another's. */
export function asOperand(query: Query): string {
  return query instanceof BooleanQuery ? `(${query})` : `${query}`;
}
