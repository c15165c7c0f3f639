import type { Leaf } from '../../search/leaf.ts';
import { cacheKeyOf, ConstantQuery } from '../../search/query.ts';
import { PredicateScorer, type Scorer } from '../../search/scorer.ts';
import type { Searcher } from '../../search/searcher.ts';

/** Matches the documents that pass a test. A segment for which there is no test has no matches. */
export class DocumentTestQuery extends ConstantQuery {
  constructor(
    private readonly description: string,
    /** Whether the description and the segment alone decide the matches. */
    private readonly isCacheable: boolean,
    private readonly testFor: (leaf: Leaf) => ((doc: number) => boolean) | undefined,
  ) {
    super();
  }

  protected scorers(_searcher: Searcher, score: number): (leaf: Leaf) => Scorer | undefined {
    return (leaf) => {
      const test = this.testFor(leaf);
      return test && new PredicateScorer(leaf.maxDoc, score, test);
    };
  }

  override cacheKey(): string | undefined {
    return this.isCacheable ? cacheKeyOf(['test', this.description]) : undefined;
  }

  toString(): string {
    return this.description;
  }
}
