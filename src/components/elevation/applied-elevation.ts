import type { SortClause } from '../../search/sort.ts';

/** What elevation did to a search, for those that mark, group or collapse its documents. */
export interface AppliedElevation {
  /** The elevated documents. A higher priority comes first. */
  readonly priorities: ReadonlyMap<number, number>;
  /** Puts the elevated documents first. */
  readonly order: SortClause;
  /** The documents that `markExcludes` left in. */
  readonly excluded: ReadonlySet<number>;
  /** Changes another sort as the search's own was changed. */
  sorted(sort: readonly SortClause[]): readonly SortClause[];
}
