import { formatFloat, textOf } from '../../base/value-text.ts';
import { asList } from '../../base/values.ts';
import type { SegmentVectors } from '../../index/vectors/segment-vectors.ts';
import type { VectorField } from '../../schema/types/vector.ts';
import type { DocSet, SegmentDocs } from '../doc-set.ts';
import { type Explanation, match } from '../explanation.ts';
import { HitsQuery } from '../queries/hits-query.ts';
import type { Query } from '../query.ts';
import type { Searcher } from '../searcher.ts';
import type { Hit } from '../top-docs.ts';

export interface VectorSearch {
  readonly field: VectorField;
  readonly target: Uint8Array;
  readonly filters: readonly Query[];
}

abstract class VectorQuery extends HitsQuery {
  constructor(protected readonly search: VectorSearch) {
    super(search.filters);
  }

  /** Reports the matches of one segment. */
  protected abstract searchSegment(
    vectors: SegmentVectors,
    allowed: SegmentDocs,
    add: (doc: number, closeness: number) => void,
  ): void;

  protected score(closeness: number): number {
    const { vectorSimilarity, options } = this.search.field.type;
    return Math.fround(vectorSimilarity.score(closeness, options));
  }

  find({ leaves, deadline }: Searcher, { parts }: DocSet): Hit[] {
    const { name, type } = this.search.field;
    const hits: Hit[] = [];
    for (const { segment, index, base } of leaves) {
      const vectors = parts[index].size > 0 ? segment.vectors(name, type.options) : undefined;
      if (vectors)
        this.searchSegment(vectors, parts[index], (doc, closeness) =>
          hits.push({ doc: base + doc, score: this.score(closeness) }),
        );
      deadline.check();
    }
    return hits;
  }

  protected describeTarget(): string {
    const { field, target } = this.search;
    return `${field.name}[${textOf(asList(field.type.display(target))[0])},...]`;
  }
}

/** The `limit` documents with the most similar vectors. `width` is that of the walk through each segment's graph. */
export class NearestQuery extends VectorQuery {
  constructor(
    search: VectorSearch,
    readonly limit: number,
    readonly width: number,
  ) {
    super(search);
  }

  protected searchSegment(
    vectors: SegmentVectors,
    allowed: SegmentDocs,
    add: (doc: number, closeness: number) => void,
  ): void {
    for (const { node, closeness } of vectors.nearest(this.search.target, allowed, this.limit, this.width))
      add(node, closeness);
  }

  override find(searcher: Searcher, allowed: DocSet): Hit[] {
    return super
      .find(searcher, allowed)
      .sort((a, b) => b.score - a.score || a.doc - b.doc)
      .slice(0, this.limit);
  }

  protected explainScore(score: number): Explanation {
    return match(score, `within top ${this.limit} docs`);
  }

  get className(): string {
    return this.search.field.type.options.elementBytes === 1 ? 'KnnByteVectorQuery' : 'KnnFloatVectorQuery';
  }

  toString(): string {
    return `${this.className}:${this.describeTarget()}[${this.limit}]`;
  }
}

/** All documents whose vectors score at least `threshold`. */
export class SimilarQuery extends VectorQuery {
  constructor(
    search: VectorSearch,
    readonly threshold: number,
  ) {
    super(search);
  }

  protected searchSegment(
    vectors: SegmentVectors,
    allowed: SegmentDocs,
    add: (doc: number, closeness: number) => void,
  ): void {
    vectors.scan(this.search.target, allowed, (doc, closeness) => {
      if (this.score(closeness) >= this.threshold) add(doc, closeness);
    });
  }

  protected explainScore(score: number): Explanation {
    return match(score, 'Score above threshold');
  }

  toString(): string {
    return `VectorSimilarityQuery:${this.describeTarget()}[${formatFloat(this.threshold)}]`;
  }
}
