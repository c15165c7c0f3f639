import { textOf } from '../base/value-text.ts';
import { formatLocalTime } from './local-time.ts';

export type Scalar = string | number | bigint | boolean | Date | Uint8Array;
export type Cell = Scalar | Scalar[] | null | undefined;

export const valuesOf = (cell: Cell): Scalar[] =>
  (Array.isArray(cell) ? cell.flat() : [cell]).filter(
    (value): value is Scalar => value !== null && value !== undefined,
  );

/** As a template shows it. */
export function cellText(cell: Cell): string {
  if (cell instanceof Date) return formatLocalTime(cell, `yyyy-MM-dd HH:mm:ss${cell.getMilliseconds() ? '.SSS' : ''}`);
  if (cell instanceof Uint8Array) return Buffer.from(cell).toString();
  return Array.isArray(cell) ? cell.map(cellText).join(',') : textOf(cell ?? '');
}

/** Databases change the case of column names, so case does not count here. */
export class Row {
  readonly #cells = new Map<string, readonly [column: string, cell: Cell]>();

  constructor(cells: Iterable<readonly [string, Cell]> = []) {
    for (const [column, cell] of cells) this.set(column, cell);
  }

  get(column: string): Cell {
    return this.#cells.get(column.toLowerCase())?.[1];
  }

  set(column: string, cell: Cell): void {
    this.#cells.set(column.toLowerCase(), [column, cell]);
  }

  isSet(flag: string): boolean {
    return cellText(this.get(flag)) === 'true';
  }

  [Symbol.iterator](): Iterator<readonly [string, Cell]> {
    return this.#cells.values();
  }
}
