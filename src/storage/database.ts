import type Sqlite from 'better-sqlite3';
import { serverError } from '../base/errors.ts';
import { lazyRequire } from '../base/package.ts';

export type Database = Sqlite.Database;
export type Statement<Row = unknown> = Sqlite.Statement<unknown[], Row>;

const sqlite = lazyRequire<typeof Sqlite>('better-sqlite3');
const LOCK_WAIT_MS = 60_000;

export interface DatabaseFormat {
  readonly version: number;
  readonly tables: string;
}

/** Opens a file in WAL mode, making its tables when it is new, and refuses a format that it does not know. */
export function openDatabase(path: string, format: DatabaseFormat): Database {
  const database = new (sqlite())(path, { timeout: LOCK_WAIT_MS });
  const version = database.pragma('user_version', { simple: true });
  if (version === 0) {
    database.exec(`PRAGMA page_size = 8192; PRAGMA auto_vacuum = INCREMENTAL; PRAGMA synchronous = OFF;
      PRAGMA journal_mode = WAL; BEGIN; ${format.tables}; PRAGMA user_version = ${format.version}; COMMIT`);
  } else if (version !== format.version) {
    database.close();
    throw serverError(
      `${path} has format ${version}, but this Sundog reads format ${format.version}. Open it with a newer release.`,
    );
  }
  // Hot pages are cached outside SQLite, so its own cache need only hold the upper levels of its trees.
  database.exec('PRAGMA synchronous = NORMAL; PRAGMA cache_size = -512; PRAGMA journal_size_limit = 16777216');
  return database;
}
