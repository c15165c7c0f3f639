// Ranges of numbers as Lucene prints them: points with inclusive ends, and doc values as the integers that they are kept as.
import { formatDouble, formatFloat, textOf } from '../../base/value-text.ts';
import type { ColumnKey, SchemaField } from '../../schema/model.ts';
import { formatRange, type Range } from './multi-term-query.ts';

interface Encoding {
  readonly least: ColumnKey;
  readonly most: ColumnKey;
  /** Neighbouring values have neighbouring ranks. */
  rank(key: ColumnKey): bigint;
  format(rank: bigint): string;
}

function integers(bits: bigint): Encoding {
  return { least: -(1n << (bits - 1n)), most: (1n << (bits - 1n)) - 1n, rank: BigInt, format: String };
}

function decimals(bits: 32 | 64): Encoding {
  const flipNegative = (word: bigint): bigint => (word < 0 ? word ^ ((1n << BigInt(bits - 1)) - 1n) : word);
  return {
    least: -Infinity,
    most: Infinity,
    rank: (key) =>
      flipNegative(
        bits === 32
          ? BigInt(new Int32Array(Float32Array.of(Number(key)).buffer)[0])
          : new BigInt64Array(Float64Array.of(Number(key)).buffer)[0],
      ),
    format: (rank) =>
      bits === 32
        ? formatFloat(new Float32Array(Int32Array.of(Number(flipNegative(rank))).buffer)[0])
        : formatDouble(new Float64Array(BigInt64Array.of(flipNegative(rank)).buffer)[0]),
  };
}

function encodingOf(kind: string): Encoding {
  if (kind === 'float' || kind === 'double') return decimals(kind === 'float' ? 32 : 64);
  return integers(kind === 'int' ? 32n : 64n);
}

/** The range's text, and the class that Solr shows around it, if any. */
export function describeNumberRange(field: SchemaField, range: Range<ColumnKey>): { text: string; className?: string } {
  const { name, type } = field;
  if (!type.className.endsWith('PointField')) {
    const show = (key: ColumnKey): string =>
      type.kind === 'date' ? `${key}` : textOf(type.display(type.fromKey(key)));
    return { text: `${name}:${formatRange(range, show)}` };
  }
  const { least, most, rank, format } = encodingOf(type.kind);
  const lower = range.lower === undefined ? rank(least) : rank(range.lower) + BigInt(!range.includesLower);
  const upper = range.upper === undefined ? rank(most) : rank(range.upper) - BigInt(!range.includesUpper);
  const points = `${name}:[${format(lower)} TO ${format(upper)}]`;
  const open = type.kind === 'int' ? integers(64n) : undefined;
  const values = `${name}:[${range.lower === undefined ? (open?.least ?? lower) : lower} TO ${range.upper === undefined ? (open?.most ?? upper) : upper}]`;
  if (!field.indexed) return { text: values, className: 'SortedNumericDocValuesRangeQuery' };
  if (!field.docValues) return { text: points, className: '' };
  return {
    text: `IndexOrDocValuesQuery(indexQuery=${points}, dvQuery=${values})`,
    className: 'IndexOrDocValuesQuery',
  };
}
