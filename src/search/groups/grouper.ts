// A grouper numbers groups in the order in which it meets them, so that what is kept for each is dense.
import { textOf } from '../../base/value-text.ts';
import { type Column, MISSING } from '../../index/column.ts';
import { scratchZeros } from '../../index/scratch.ts';
import type { SchemaField } from '../../schema/model.ts';
import { type DocBlock, numberArrays, Pool, WINDOW } from '../doc-block.ts';
import { ALL_EXIST, type LeafValues, valueAt, type ValueSource } from '../functions/value-source.ts';
import { columnOf, type Leaf } from '../leaf.ts';
import { snapshotColumn } from '../ordinals.ts';
import type { Searcher } from '../searcher.ts';

export const NO_GROUP = -1;

/** Documents without a value are left out, form one group, or are each a group. */
export type NullPolicy = 'ignore' | 'collapse' | 'expand';

export const groupArrays: Pool<Int32Array> = new Pool(() => new Int32Array(WINDOW));

export abstract class Grouper {
  /** How many groups it has met. */
  size = 0;
  #nullGroup: number = NO_GROUP;

  constructor(private readonly nullPolicy: NullPolicy) {}

  /** Writes the group of each document of the block, or `NO_GROUP`. */
  abstract assign(leaf: Leaf, block: DocBlock, out: Int32Array): void;

  isNullGroup(group: number): boolean {
    return group === this.#nullGroup;
  }

  /** The group of a document without a value. */
  withoutValue(): number {
    if (this.nullPolicy === 'expand') return this.size++;
    if (this.nullPolicy === 'collapse' && this.#nullGroup === NO_GROUP) this.#nullGroup = this.size++;
    return this.#nullGroup;
  }
}

/** Groups by a field's value; of several, by the lowest. */
export class FieldGrouper extends Grouper {
  readonly #column: Column;
  /** By ordinal: the group plus one, so that a fresh array needs no filling. */
  readonly #groups: Int32Array;

  constructor(searcher: Searcher, field: SchemaField, nullPolicy: NullPolicy) {
    super(nullPolicy);
    this.#column = snapshotColumn(searcher, field);
    this.#groups = scratchZeros(this.#column.dictionary.size);
  }

  /** `doc` is the snapshot's number for the document. */
  groupOf(doc: number): number {
    const ordinal = this.#column.first(doc);
    return ordinal === MISSING ? this.withoutValue() : (this.#groups[ordinal] ||= ++this.size) - 1;
  }

  assign({ base }: Leaf, { docs, size }: DocBlock, out: Int32Array): void {
    const groups = this.#groups;
    const { ordinals, starts } = this.#column;
    for (let i = 0; i < size; i++) {
      const ordinal = starts ? MISSING : ordinals[base + docs[i]];
      const known = ordinal === MISSING ? 0 : groups[ordinal];
      out[i] = known > 0 ? known - 1 : this.groupOf(base + docs[i]);
    }
  }
}

/** Groups neighbours in the index that share a value. It needs nothing but each segment's own column. */
export class BlockGrouper extends Grouper {
  #leaf?: Leaf;
  #ordinal: number = MISSING;
  #group: number = NO_GROUP;

  constructor(
    private readonly field: SchemaField,
    nullPolicy: NullPolicy,
  ) {
    super(nullPolicy);
  }

  assign(leaf: Leaf, { docs, size }: DocBlock, out: Int32Array): void {
    if (leaf !== this.#leaf) [this.#leaf, this.#ordinal] = [leaf, MISSING];
    const column = columnOf(leaf, this.field);
    for (let i = 0; i < size; i++) {
      const ordinal = column ? column.first(docs[i]) : MISSING;
      if (ordinal !== MISSING && ordinal !== this.#ordinal) this.#group = this.size++;
      this.#ordinal = ordinal;
      out[i] = ordinal === MISSING ? this.withoutValue() : this.#group;
    }
  }
}

export class FunctionGrouper extends Grouper {
  readonly #valuesOf: (leaf: Leaf) => LeafValues;
  readonly #groups = new Map<number | string, number>();

  constructor(
    searcher: Searcher,
    private readonly source: ValueSource,
  ) {
    super('collapse');
    this.#valuesOf = source.bind(searcher);
  }

  assign(leaf: Leaf, block: DocBlock, out: Int32Array): void {
    const values = this.#valuesOf(leaf);
    const { docs, size } = block;
    if (this.source.type === 'string') {
      for (let i = 0; i < size; i++) {
        const value = valueAt(this.source, values, docs[i]);
        out[i] = value === null ? this.withoutValue() : this.#groupOf(textOf(value));
      }
      return;
    }
    const [numbers, exists] = [numberArrays.borrow(), numberArrays.borrow()];
    values.numbers(block, numbers);
    (values.exists ?? ALL_EXIST)(block, exists);
    for (let i = 0; i < size; i++) out[i] = exists[i] === 0 ? this.withoutValue() : this.#groupOf(numbers[i]);
    numberArrays.giveBack(numbers);
    numberArrays.giveBack(exists);
  }

  #groupOf(key: number | string): number {
    let group = this.#groups.get(key);
    if (group === undefined) this.#groups.set(key, (group = this.size++));
    return group;
  }
}
