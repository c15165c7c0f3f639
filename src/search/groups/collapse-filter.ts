import { badRequest } from '../../base/errors.ts';
import type { SchemaField } from '../../schema/model.ts';
import type { DocSet } from '../doc-set.ts';
import { type Favourites, PostFilter } from '../post-filter.ts';
import type { Query, Weight } from '../query.ts';
import type { Searcher } from '../searcher.ts';
import { BEST_FIRST, type SortClause } from '../sort.ts';
import { BlockGrouper, FieldGrouper, type NullPolicy } from './grouper.ts';
import { Heads } from './heads.ts';
import { SnapshotOrder } from './snapshot-order.ts';

export interface CollapseOptions {
  readonly field: SchemaField;
  readonly nullPolicy: NullPolicy;
  /** Whether the documents of each group lie together in the index. */
  readonly isByBlock: boolean;
  /** The first document in this order stands for its group. */
  readonly sort: readonly SortClause[];
  /** How that order was asked for. */
  readonly selector: { readonly type: string; readonly text: string };
  /** Solr's guess at the number of groups. It is only shown. */
  readonly size: number;
}

/** Lets one document of each group through. */
export class CollapseFilter extends PostFilter {
  constructor(readonly options: CollapseOptions) {
    super();
  }

  select(searcher: Searcher, query: Query, filter: DocSet | undefined, favourites?: Favourites): DocSet {
    const { field, nullPolicy, isByBlock, sort } = this.options;
    const grouper = isByBlock ? new BlockGrouper(field, nullPolicy) : new FieldGrouper(searcher, field, nullPolicy);
    const order = favourites ? [favourites.order, ...(sort.length > 0 ? sort : BEST_FIRST)] : sort;
    const heads = new Heads(grouper, new SnapshotOrder(searcher, order), false);
    searcher.search(query, [heads], { filter });
    const selected = heads.docSet(searcher.leaves);
    if (!favourites) return selected;
    return selected.union(searcher.docSet(query, filter?.intersect(favourites.kept) ?? favourites.kept));
  }

  weight(): Weight {
    throw badRequest('{!collapse} works only as a whole fq, not as q or inside another query.');
  }

  toString(): string {
    const { field, nullPolicy, selector, size } = this.options;
    const head = `GroupHeadSelector(selectorText=${selector.text}, type=${selector.type.toUpperCase()})`;
    return `CollapsingPostFilter(field=${field.name}, nullPolicy=${nullPolicy}, ${head}, size=${size})`;
  }
}
