// Queries whose matches are known without searching.
import type { DocSet } from '../doc-set.ts';
import type { Leaf } from '../leaf.ts';
import { ConstantQuery } from '../query.ts';
import type { Scorer } from '../scorer.ts';
import { AllScorer, DocsScorer } from '../scorers/constant.ts';
import type { Searcher } from '../searcher.ts';

export class MatchAllQuery extends ConstantQuery {
  protected scorers(_searcher: Searcher, score: number): (leaf: Leaf) => Scorer {
    return (leaf) => new AllScorer(leaf.maxDoc, score);
  }

  override cacheKey(): string {
    return '*:*';
  }

  toString(): string {
    return '*:*';
  }
}

export class MatchNoneQuery extends ConstantQuery {
  constructor(readonly reason: string = '') {
    super();
  }

  protected scorers(): () => undefined {
    return () => undefined;
  }

  override cacheKey(): string {
    return 'none';
  }

  toString(): string {
    return `MatchNoDocsQuery("${this.reason}")`;
  }
}

/** Matches a set. It is good only for the snapshot that the set came from. */
export class DocSetQuery extends ConstantQuery {
  constructor(readonly docs: DocSet) {
    super();
  }

  protected scorers(_searcher: Searcher, score: number): (leaf: Leaf) => Scorer {
    return (leaf) => new DocsScorer(this.docs.parts[leaf.index], score);
  }

  toString(): string {
    return `DocSetQuery(${this.docs.size} documents)`;
  }
}
