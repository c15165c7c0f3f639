// A JSON facet request is parsed once into functions, which are then called for each bucket that holds them.
import type { Value } from '../../base/values.ts';
import type { Docs } from '../facets/docs.ts';

export interface Bucket {
  readonly docs: Docs;
  /** Absent for the bucket of all matches. */
  readonly parent?: Bucket;
  /** Set on `allBuckets`, whose documents repeat and which has no facets. */
  readonly isAllBuckets?: boolean;
  /** Those of any documents that meet this bucket's own condition, such as having its term. */
  select(docs: Docs): Docs;
  /** How many of any documents belong here, where `select` would be slow or, as for all matches, selects everything. */
  count?(docs: Docs): number;
}

/** Those of `docs` that meet the conditions of the bucket and of all the buckets around it. */
export function selectAlongPath(bucket: Bucket | undefined, docs: Docs): Docs {
  return bucket ? selectAlongPath(bucket.parent, bucket.select(docs)) : docs;
}

/** An undefined value is left out of the answer. Buckets are sorted by the rank. */
export type Aggregation = (bucket: Bucket) => { readonly value: Value | undefined; readonly rank: number };

/** What a `facet` object asks of each bucket. */
export interface Contents {
  readonly aggregations: ReadonlyMap<string, Aggregation>;
  /** False when a bucket's count is all there is to tell. */
  readonly needsDocs: boolean;
  /** Whether an empty bucket gets more than its count. */
  readonly processesEmpty: boolean;
  /** Whether a facet at any depth may find documents that the bucket lacks, and so runs even if it is empty. */
  readonly canWiden: boolean;
  /** Adds the count, the aggregations and the facets. */
  describe(bucket: Bucket, answer?: Map<string, Value>): Map<string, Value>;
}

/** `domain` is the documents of `parent`, after any change of domain. */
export type Facet = (domain: Docs, parent: Bucket) => Value;
