import type { DocSet } from './doc-set.ts';
import { Query } from './query.ts';
import type { Searcher } from './searcher.ts';
import type { SortClause } from './sort.ts';

/** Documents that a post filter must prefer, as elevation asks. */
export interface Favourites {
  /** Puts them first. */
  readonly order: SortClause;
  /** Those that pass whenever they match. */
  readonly kept: DocSet;
}

/** A filter that decides by all that the query and the other filters match, as collapsing does. */
export abstract class PostFilter extends Query {
  /** The documents that it lets through, of those that `query` matches within `filter`. */
  abstract select(searcher: Searcher, query: Query, filter: DocSet | undefined, favourites?: Favourites): DocSet;
}
