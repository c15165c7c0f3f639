// Queries answered from a field's column: values become ordinals once, and documents are tested against those.
import { textOf } from '../../base/value-text.ts';
import { type Column, MISSING, type Ordinals } from '../../index/column.ts';
import type { ColumnKey, SchemaField } from '../../schema/model.ts';
import type { DocBlock } from '../doc-block.ts';
import { columnOf, type Leaf } from '../leaf.ts';
import { cacheKeyOf, ConstantQuery } from '../query.ts';
import { PredicateScorer, type ScorePart, type Scorer, TestingScorer, wholePart } from '../scorer.ts';
import { AllScorer } from '../scorers/constant.ts';
import type { Searcher } from '../searcher.ts';
import { PrefixQuery, type Range } from './multi-term-query.ts';
import { describeNumberRange } from './number-range-text.ts';

/** The ordinals from the first up to, but not including, the second. */
export function ordinalRange(column: Column, range: Range<ColumnKey>): [from: number, to: number] {
  const { dictionary } = column;
  const boundary = (key: ColumnKey, isAfter: boolean): number =>
    dictionary.ceiling(key) + (isAfter && column.ordinalOf(key) !== MISSING ? 1 : 0);
  return [
    range.lower === undefined ? 0 : boundary(range.lower, !range.includesLower),
    range.upper === undefined ? dictionary.size : boundary(range.upper, range.includesUpper),
  ];
}

class OrdinalRangeScorer extends TestingScorer {
  readonly isRepeatable = true;

  constructor(
    maxDoc: number,
    private readonly score: number,
    private readonly ordinals: Ordinals,
    private readonly from: number,
    private readonly to: number,
  ) {
    super(maxDoc);
  }

  keep(block: DocBlock): void {
    const { docs, size } = block;
    const { ordinals, from, to } = this;
    let kept = 0;
    for (let i = 0; i < size; i++) {
      const doc = (docs[kept] = docs[i]);
      // The sign bit is set when the ordinal is in range, which spares a branch that cannot be predicted.
      kept += ((from - 1 - ordinals[doc]) & (ordinals[doc] - to)) >>> 31;
    }
    block.size = kept;
    block.setScores(this.score);
  }

  parts(): readonly ScorePart[] {
    return [wholePart(this, Math.fround(this.score))];
  }
}

function anyOrdinalScorer(leaf: Leaf, score: number, column: Column, accepts: (ordinal: number) => boolean): Scorer {
  const { starts, ordinals } = column;
  if (!starts) return new PredicateScorer(leaf.maxDoc, score, (doc) => accepts(ordinals[doc]));
  return new PredicateScorer(leaf.maxDoc, score, (doc) => {
    for (let i = starts[doc]; i < starts[doc + 1]; i++) if (accepts(ordinals[i])) return true;
    return false;
  });
}

const keyText = ({ type }: SchemaField, key: ColumnKey): string => textOf(type.display(type.fromKey(key)));

export class ColumnRangeQuery extends ConstantQuery {
  constructor(
    readonly field: SchemaField,
    readonly range: Range<ColumnKey>,
  ) {
    super();
  }

  protected scorers(_searcher: Searcher, score: number): (leaf: Leaf) => Scorer | undefined {
    return (leaf) => {
      const column = columnOf(leaf, this.field);
      if (!column) return undefined;
      const [from, to] = ordinalRange(column, this.range);
      if (from >= to) return undefined;
      if (!column.starts) return new OrdinalRangeScorer(leaf.maxDoc, score, column.ordinals, from, to);
      return anyOrdinalScorer(leaf, score, column, (ordinal) => ordinal >= from && ordinal < to);
    };
  }

  override cacheKey(): string | undefined {
    const { lower, upper, includesLower, includesUpper } = this.range;
    return cacheKeyOf(['values between', this.field.name, lower, upper, includesLower, includesUpper]);
  }

  toString(): string {
    return describeNumberRange(this.field, this.range).text;
  }
}

export class ColumnSetQuery extends ConstantQuery {
  constructor(
    readonly field: SchemaField,
    readonly keys: readonly ColumnKey[],
  ) {
    super();
  }

  protected scorers(_searcher: Searcher, score: number): (leaf: Leaf) => Scorer | undefined {
    return (leaf) => {
      const column = columnOf(leaf, this.field);
      if (!column) return undefined;
      // Shifted by one, so that a missing value has a place too.
      const isWanted = new Uint8Array(column.dictionary.size + 1);
      for (const key of this.keys) isWanted[column.ordinalOf(key) + 1] = 1;
      isWanted[MISSING + 1] = 0;
      return anyOrdinalScorer(leaf, score, column, (ordinal) => isWanted[ordinal + 1] === 1);
    };
  }

  override cacheKey(): string | undefined {
    return cacheKeyOf(['any value', this.field.name, ...this.keys]);
  }

  toString(): string {
    return `${this.field.name}:{${this.keys.map((key) => keyText(this.field, key)).join(' ')}}`;
  }
}

/** Matches the documents that have anything in the index under the field's name. */
export class ExistsQuery extends ConstantQuery {
  constructor(readonly field: SchemaField) {
    super();
  }

  protected scorers(searcher: Searcher, score: number): (leaf: Leaf) => Scorer | undefined {
    const { name } = this.field;
    const anyTerm = new PrefixQuery(this.field, '').weight(searcher, score);
    return (leaf) => {
      const { segment, maxDoc } = leaf;
      const terms = segment.terms(name);
      if (terms?.entry.docCount === maxDoc) return new AllScorer(maxDoc, score);
      const norms = terms?.norms();
      if (norms) return new PredicateScorer(maxDoc, score, (doc) => norms[doc] !== 0);
      const numbers = segment.numberColumn(name);
      if (numbers) return new PredicateScorer(maxDoc, score, (doc) => numbers.first(doc) !== MISSING);
      const starts = segment.bytesColumn(name)?.docStarts;
      return starts ? new PredicateScorer(maxDoc, score, (doc) => starts[doc] < starts[doc + 1]) : anyTerm.scorer(leaf);
    };
  }

  override cacheKey(): string | undefined {
    return cacheKeyOf(['exists', this.field.name]);
  }

  toString(): string {
    return `FieldExistsQuery [field=${this.field.name}]`;
  }
}
