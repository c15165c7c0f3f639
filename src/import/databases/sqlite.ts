import { narrowInteger } from '../../base/values.ts';
import { type Cell, cellText, Row } from '../row.ts';
import type { Bound, Driver } from './model.ts';

function sqliteValue(value: Bound): Bound {
  if (value instanceof Date) return cellText(value);
  // A number would be bound as a real, and 1.0 does not equal the text '1'.
  return typeof value === 'boolean' || Number.isSafeInteger(value) ? BigInt(value as number) : value;
}

export const sqlite: Driver = {
  placeholder: () => '?',
  async connect({ url, allowedPath }) {
    const { default: Database } = await import('better-sqlite3');
    const path = allowedPath(url.replace(/^sqlite:(file:)?|\?.*$/g, ''));
    const database = new Database(path, { readonly: true, fileMustExist: true }).defaultSafeIntegers();
    return {
      *rows({ sql, values }) {
        for (const record of database.prepare<Bound[], Record<string, Cell>>(sql).iterate(...values.map(sqliteValue)))
          yield new Row(
            Object.entries(record).map(([column, cell]) => [
              column,
              typeof cell === 'bigint' ? narrowInteger(cell) : cell,
            ]),
          );
      },
      close: () => database.close(),
    };
  },
};
