import { IntList } from '../../index/int-list.ts';

/** Many lists of numbers in two arrays. Row `n` runs from `starts[n]` to `starts[n + 1]`. */
export interface Rows {
  readonly starts: Int32Array;
  readonly values: Int32Array;
}

export const rowCount = ({ starts }: Rows): number => starts.length - 1;
export const rowOf = ({ starts, values }: Rows, row: number): Int32Array =>
  values.subarray(starts[row], starts[row + 1]);

/** `fill` appends the values of one row. */
export function buildRows(count: number, fill: (row: number, values: IntList) => void): Rows {
  const starts = new Int32Array(count + 1);
  const values = new IntList();
  for (let row = 0; row < count; row++) {
    fill(row, values);
    starts[row + 1] = values.length;
  }
  return { starts, values: values.view().slice() };
}

export function append(list: IntList, values: Int32Array): void {
  list.reserve(values.length);
  list.values.set(values, list.length);
  list.length += values.length;
}

/** For each value below `size`, the rows that have it, in order and once for each occurrence. */
export function invert(rows: Rows, size: number): Rows {
  const starts = new Int32Array(size + 1);
  for (const value of rows.values) starts[value + 1]++;
  for (let value = 0; value < size; value++) starts[value + 1] += starts[value];
  const next = starts.slice();
  const values = new Int32Array(rows.values.length);
  for (let row = 0; row < rowCount(rows); row++) for (const value of rowOf(rows, row)) values[next[value]++] = row;
  return { starts, values };
}

export interface Frequencies {
  /** By value: how often it occurs. */
  readonly tf: Int32Array;
  /** By value: how many rows have it. */
  readonly df: Int32Array;
}

/** Counts the values below `size` in the rows `chosen`, or in all. */
export function frequencies(rows: Rows, size: number, chosen?: Iterable<number>): Frequencies {
  const [tf, df, lastRow] = [new Int32Array(size), new Int32Array(size), new Int32Array(size).fill(-1)];
  for (const row of chosen ?? rows.starts.subarray(1).keys()) {
    for (let at = rows.starts[row]; at < rows.starts[row + 1]; at++) {
      const value = rows.values[at];
      tf[value]++;
      if (lastRow[value] !== row) df[value]++;
      lastRow[value] = row;
    }
  }
  return { tf, df };
}

export function countsOf<T>(values: Iterable<T>, counts: Map<T, number> = new Map()): Map<T, number> {
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  return counts;
}
