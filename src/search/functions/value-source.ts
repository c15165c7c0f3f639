// A function of a document. It is computed for a block of documents at a time, one operand after another.
import { badRequest } from '../../base/errors.ts';
import { textOf } from '../../base/value-text.ts';
import { Double, Float, Long, type Value } from '../../base/values.ts';
import type { SchemaField } from '../../schema/model.ts';
import { blocks, type DocBlock, numberArrays } from '../doc-block.ts';
import { type Explanation, match } from '../explanation.ts';
import type { Leaf } from '../leaf.ts';
import { cacheKeyOf } from '../query.ts';
import type { Searcher } from '../searcher.ts';
import type { Bounds } from './bounds.ts';

export type ValueType = 'int' | 'long' | 'float' | 'double' | 'boolean' | 'date' | 'string' | 'vector';

/** Writes one number for each document of the block, at the document's place in the block. */
export type BlockReader = (block: DocBlock, out: Float64Array) => void;

/** A function's values in one segment. Blocks may come in any order. */
export interface LeafValues {
  /** A missing value is 0 and true is 1. For text it is a 400. */
  readonly numbers: BlockReader;
  /** 1 where the document has a value, and else 0. Left out when all have one. */
  readonly exists?: BlockReader;
  /** One document's value, or null. Left out when `numbers` and the source's type say it all. */
  readonly value?: (doc: number) => Value;
  /** Where known, it lets a search skip the documents that cannot rank. */
  readonly bounds?: Bounds;
}

export interface ValueSource {
  readonly type: ValueType;
  /** Lucene's description, with the operands in their places. */
  readonly parts: readonly (string | ValueSource)[];
  /** Set when it is just a field's value. */
  readonly field?: SchemaField;
  /** Which of the field's several values it takes. */
  readonly selector?: 'min' | 'max';
  /** The coordinates, when it is a point. */
  readonly components?: readonly ValueSource[];
  /** Set when it is the same for all documents. */
  readonly constant?: Value;
  /** True when a document's value depends on other segments, which rules out caching by segment. */
  readonly isGlobal?: boolean;
  /** Does what is common to all segments, and returns what gives each one's values. */
  bind(searcher: Searcher): (leaf: Leaf) => LeafValues;
}

/** The `parts` of `name(a,b,…)`. */
export function call(name: string, operands: readonly (string | ValueSource)[]): (string | ValueSource)[] {
  return [`${name}(`, ...operands.flatMap((operand, i) => (i === 0 ? [operand] : [',', operand])), ')'];
}

/** A source whose values in a segment follow from those of its operands. */
export function derived(
  type: ValueType,
  parts: ValueSource['parts'],
  operands: readonly ValueSource[],
  combine: (values: readonly LeafValues[]) => LeafValues,
): ValueSource {
  return {
    type,
    parts,
    bind(searcher) {
      const bound = operands.map((operand) => operand.bind(searcher));
      return (leaf) => combine(bound.map((valuesOf) => valuesOf(leaf)));
    },
  };
}

export function describe({ parts }: ValueSource): string {
  return parts.map((part) => (typeof part === 'string' ? part : describe(part))).join('');
}

/** As `Query.cacheKey`. */
export function sourceCacheKey({ parts, isGlobal }: ValueSource): string | undefined {
  const keys = parts.map((part) => (typeof part === 'string' ? part : sourceCacheKey(part)));
  return isGlobal || keys.includes(undefined) ? undefined : cacheKeyOf(keys);
}

/** The `numbers` of a source that has none. */
export function noNumbers(description: string): BlockReader {
  return () => {
    throw badRequest(`${description} is not a number, so it cannot be used in arithmetic, as a score or to sort.`);
  };
}

/** A reader that works one document at a time. */
export function perDocument(compute: (doc: number) => number): BlockReader {
  return ({ docs, size }, out) => {
    for (let i = 0; i < size; i++) out[i] = compute(docs[i]);
  };
}

export const ALL_EXIST: BlockReader = ({ size }, out) => void out.fill(1, 0, size);

/** Updates the first `size` numbers of `out` from those of `other`. */
export type Merge = (out: Float64Array, other: Float64Array, size: number) => void;

/** Reads the first operand, and merges each further one into it. */
export function folded([first, ...rest]: readonly BlockReader[], merge: Merge): BlockReader {
  return (block, out) => {
    first(block, out);
    const other = numberArrays.borrow();
    for (const read of rest) {
      read(block, other);
      merge(out, other, block.size);
    }
    numberArrays.giveBack(other);
  };
}

export const BOTH: Merge = (out, other, size) => {
  for (let i = 0; i < size; i++) out[i] &= other[i];
};

export const EITHER: Merge = (out, other, size) => {
  for (let i = 0; i < size; i++) out[i] |= other[i];
};

export function allExist(values: readonly LeafValues[]): BlockReader | undefined {
  const readers = values.flatMap(({ exists }) => exists ?? []);
  return readers.length > 1 ? folded(readers, BOTH) : readers.at(0);
}

export function anyExists(values: readonly LeafValues[]): BlockReader | undefined {
  const readers = values.flatMap(({ exists }) => exists ?? []);
  return readers.length === values.length ? folded(readers, EITHER) : undefined;
}

/** What a reader gives for one document of the segment. */
export function numberAt(read: BlockReader, doc: number): number {
  const block = blocks.borrow();
  const out = numberArrays.borrow();
  block.setOnly(doc);
  read(block, out);
  blocks.giveBack(block);
  numberArrays.giveBack(out);
  return out[0];
}

export function typedNumber(type: ValueType, number: number): Value {
  if (type === 'float') return new Float(number);
  if (type === 'double') return new Double(number);
  if (type === 'long') return new Long(number);
  if (type === 'date') return new Date(number);
  return type === 'boolean' ? number !== 0 : number;
}

/** One document's value as an answer shows it, or null. */
export function valueAt({ type }: ValueSource, { value, exists, numbers }: LeafValues, doc: number): Value {
  if (value) return value(doc);
  return exists && numberAt(exists, doc) === 0 ? null : typedNumber(type, numberAt(numbers, doc));
}

export function textAt(source: ValueSource, values: LeafValues, doc: number): string | undefined {
  const value = valueAt(source, values, doc);
  return value === null ? undefined : textOf(value);
}

/** Gives values by the snapshot's document numbers, in any order, as `fl` needs them. */
export function documentValues(source: ValueSource, searcher: Searcher): (doc: number) => Value {
  const valuesOf = source.bind(searcher);
  const byLeaf: LeafValues[] = [];
  return (doc) => {
    const leaf = searcher.leafOf(doc);
    return valueAt(source, (byLeaf[leaf.index] ??= valuesOf(leaf)), doc - leaf.base);
  };
}

/** The description, with the value of each field that it reads. */
export function explainValue(source: ValueSource, searcher: Searcher, leaf: Leaf, doc: number): Explanation {
  const withValues = (part: string | ValueSource): string => {
    if (typeof part === 'string') return part;
    if (part.constant !== undefined || part.parts.length > 1) return part.parts.map(withValues).join('');
    return `${describe(part)}=${textAt(part, part.bind(searcher)(leaf), doc) ?? 0}`;
  };
  return match(numberAt(source.bind(searcher)(leaf).numbers, doc), withValues(source));
}
