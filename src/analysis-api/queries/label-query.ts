import { type Explanation, match } from '../../search/explanation.ts';
import { HitsQuery } from '../../search/queries/hits-query.ts';
import type { Searcher } from '../../search/searcher.ts';
import type { Hit } from '../../search/top-docs.ts';
import type { Features } from '../features/features.ts';

/** Labels that stand for one another, each with its weight. A document scores the best one that it has. */
export type Alternatives = readonly { readonly label: string; readonly weight: number }[];

export interface LabelSearch {
  readonly fields: readonly string[];
  readonly clauses: readonly Alternatives[];
  readonly minMatches: number;
  /** Whether a label counts for more when it is rare and when a document repeats it. */
  readonly weighsFrequency: boolean;
}

export class LabelQuery extends HitsQuery {
  constructor(
    readonly features: Features,
    readonly search: LabelSearch,
  ) {
    super([]);
  }

  get labels(): string[] {
    return this.search.clauses.flat().map(({ label }) => label);
  }

  find(searcher: Searcher): Hit[] {
    const { fields, clauses, minMatches, weighsFrequency } = this.search;
    const totals = new Map<number, { doc: number; score: number; matches: number }>();
    for (const alternatives of clauses) {
      const best = new Map<number, number>();
      for (const { label, weight } of alternatives) {
        const counts = this.features.documentsWith(label, fields);
        const idf = Math.log(1 + searcher.numDocs / counts.size);
        for (const [doc, count] of counts)
          best.set(
            doc,
            Math.max(best.get(doc) ?? -Infinity, weighsFrequency ? (weight * idf * count) / (count + 1) : weight),
          );
      }
      for (const [doc, score] of best) {
        const total = totals.get(doc) ?? { doc, score: 0, matches: 0 };
        totals.set(doc, { doc, score: total.score + score, matches: total.matches + 1 });
      }
    }
    return [...totals.values()].filter(({ matches }) => matches >= minMatches);
  }

  protected explainScore(score: number): Explanation {
    return match(score, `sum over the labels found of ${this}`);
  }

  toString(): string {
    return `labels(${this.labels.join(', ')})`;
  }
}
