import type { Bitset } from '../index/bitset.ts';
import type { Column } from '../index/column.ts';
import type { Segment } from '../index/segment.ts';
import type { SchemaField } from '../schema/model.ts';

/** A segment as one snapshot sees it. */
export interface Leaf {
  readonly segment: Segment;
  /** Its place in `Searcher.leaves`. */
  readonly index: number;
  /** Added to the segment's document numbers, it gives the snapshot's. */
  readonly base: number;
  readonly maxDoc: number;
  readonly deleted: Bitset | undefined;
  readonly deletedCount: number;
}

/** A field's values by document; undefined when no document of the segment has one. Text gives its terms. */
export function columnOf({ segment }: Leaf, field: SchemaField): Column | undefined {
  return field.type.column === 'numbers'
    ? segment.numberColumn(field.columnName)
    : segment.termColumn(field.columnName);
}
