// Whatever results are sorted by turns a segment's documents into plain numbers, their ranks. Only the best few of
// each segment are turned back into keys, to be compared across segments.
import { compareTerms } from '../base/term-order.ts';
import { Float, type Value } from '../base/values.ts';
import { type Column, MISSING } from '../index/column.ts';
import type { ColumnKey, SchemaField } from '../schema/model.ts';
import type { DocBlock } from './doc-block.ts';
import { columnOf, type Leaf } from './leaf.ts';
import type { Searcher } from './searcher.ts';

/** A missing value is `-Infinity` or `Infinity`, which sort before and after all terms too. */
export type SortKey = ColumnKey;

export interface LeafRanker {
  /** Writes a rank for each document of the block. Within the segment, ranks are in the order of keys. */
  ranks(block: DocBlock, out: Float64Array): void;
  key(rank: number): SortKey;
  /** Set where each rank is its own key, and so holds in all segments. */
  readonly ranksAreKeys?: true;
  /** Where a key, perhaps of another segment, falls among this segment's ranks. */
  rankOf(key: SortKey): number;
}

export interface SortSource {
  readonly needsScores: boolean;
  /** The field, when it sorts by one. */
  readonly field?: SchemaField;
  /** Which of the field's several values it was told to take. */
  readonly selector?: 'min' | 'max';
  /** Does what is common to all segments, and returns what makes each one's ranker. */
  rankers(searcher: Searcher, isDescending: boolean): (leaf: Leaf) => LeafRanker;
  /** A key as an answer shows it. */
  display(key: SortKey): Value;
}

export interface SortClause {
  readonly source: SortSource;
  readonly descending: boolean;
}

export function compareKeys(a: SortKey, b: SortKey): number {
  if (typeof a === 'string') return typeof b === 'string' ? compareTerms(a, b) : -Math.sign(Number(b));
  if (typeof b === 'string') return Math.sign(Number(a));
  return a < b ? -1 : a > b ? 1 : 0;
}

/** Below 0 when `a` comes first in the results. */
export function compareKeyLists(sort: readonly SortClause[], a: readonly SortKey[], b: readonly SortKey[]): number {
  for (let i = 0; i < sort.length; i++) {
    const order = compareKeys(a[i], b[i]);
    if (order !== 0) return sort[i].descending ? -order : order;
  }
  return 0;
}

/** A ranker for keys that are doubles, and so are their own ranks. */
export function numericRanker(ranks: LeafRanker['ranks']): LeafRanker {
  return { ranks, key: (rank) => rank, ranksAreKeys: true, rankOf: Number };
}

export const BY_SCORE: SortSource = {
  needsScores: true,
  rankers: () => () => numericRanker(({ scores, size }, out) => out.set(scores.subarray(0, size))),
  display: (key) => new Float(Number(key)),
};

export const BY_INDEX_ORDER: SortSource = {
  needsScores: false,
  rankers: () => (leaf) =>
    numericRanker(({ docs, size }, out) => {
      for (let i = 0; i < size; i++) out[i] = leaf.base + docs[i];
    }),
  display: Number,
};

export const BEST_FIRST: readonly SortClause[] = [{ source: BY_SCORE, descending: true }];

export function isBestFirst(sort: readonly SortClause[]): boolean {
  return sort.length === 0 || (sort.length === 1 && sort[0].source === BY_SCORE && sort[0].descending);
}

function missingKey(field: SchemaField, isDescending: boolean): number {
  if (field.sortMissingLast) return isDescending ? -Infinity : Infinity;
  if (field.sortMissingFirst) return isDescending ? Infinity : -Infinity;
  const { column, kind, hasTerms } = field.type;
  // Solr sorts a Trie field with several values as terms.
  return column === 'numbers' && kind !== 'enum' && !(hasTerms && field.multiValued) ? 0 : -Infinity;
}

function fieldRanker(column: Column | undefined, missing: number, takesHighest: boolean): LeafRanker {
  if (!column) {
    return {
      ranks: ({ size }, out) => out.fill(0, 0, size),
      key: () => missing,
      rankOf: (key) => compareKeys(key, missing),
    };
  }
  const rankOf = (key: SortKey): number => {
    if (key === missing && missing !== 0) return missing;
    const ordinal = column.ordinalOf(key);
    if (ordinal !== MISSING) return ordinal;
    // Keys that the segment lacks fall between two ordinals, on the right side of the missing value.
    return column.dictionary.ceiling(key) - 0.5 + (missing === 0 ? compareKeys(key, 0) / 4 : 0);
  };
  const missingRank = rankOf(missing);
  return {
    ranks({ docs, size }, out) {
      const single = column.starts ? undefined : column.ordinals;
      for (let i = 0; i < size; i++) {
        const ordinal = single ? single[docs[i]] : takesHighest ? column.last(docs[i]) : column.first(docs[i]);
        out[i] = ordinal === MISSING ? missingRank : ordinal;
      }
    },
    key: (rank) => (rank === missingRank ? missing : column.dictionary.key(rank)),
    rankOf,
  };
}

/** Of several values, an ascending sort takes the lowest and a descending one the highest, unless told which. */
export function byField(
  field: SchemaField,
  selector?: 'min' | 'max',
  columnIn: typeof columnOf = columnOf,
): SortSource {
  return {
    needsScores: false,
    field,
    selector,
    rankers: (_searcher, isDescending) => (leaf) =>
      fieldRanker(columnIn(leaf, field), missingKey(field, isDescending), selector ? selector === 'max' : isDescending),
    display: (key) => (key === Infinity || key === -Infinity ? null : field.type.display(field.type.fromKey(key))),
  };
}
