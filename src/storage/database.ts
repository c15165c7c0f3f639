import type Sqlite from 'better-sqlite3';
import { messageOf, serverError, SolrError } from '../base/errors.ts';
import { lazyRequire } from '../base/package.ts';
import { refuseNewer } from '../base/stored-format.ts';

export type Database = Sqlite.Database;
export type Statement<Row = unknown> = Sqlite.Statement<unknown[], Row>;

export const sqlite: () => typeof Sqlite = lazyRequire<typeof Sqlite>('better-sqlite3');
export const LOCK_WAIT_MS = 60_000;
const SOLE_LOCK_WAIT_MS = 100;

export interface DatabaseFormat {
  readonly version: number;
  readonly tables: string;
}

export const codeOf = (error: unknown): string => String((error as { code?: unknown }).code);

export function damaged(path: string, what: string): SolrError {
  return serverError(`${path} is damaged: ${what}. Run "sundog verify", and restore a backup.`);
}

/** SQLite's failures that an operator can mend, in words that say how. Any other error stays as it is. */
export function explained(path: string, error: unknown): unknown {
  const code = codeOf(error);
  if (/^SQLITE_(CORRUPT|NOTADB)/.test(code)) return damaged(path, messageOf(error));
  if (!/^SQLITE_(FULL|IOERR_(WRITE|FSYNC|SHMOPEN|SHMSIZE))/.test(code)) return error;
  const cause = code === 'SQLITE_FULL' ? 'the disk is full' : 'the disk is full, over its quota or failing';
  return new SolrError(507, `Cannot write ${path}: ${cause}. Free some space and send the request again.`);
}

export const isDiskFull = (error: unknown): boolean => error instanceof SolrError && error.status === 507;

/**
 * Opens a file in WAL mode, making its tables when it is new, and refuses a format that it does not know.
 * Sharing a file takes a little room on the disk. A sole connection takes none, and shuts out all others.
 */
export function openDatabase(path: string, format: DatabaseFormat, access: 'shared' | 'sole' = 'shared'): Database {
  const database = new (sqlite())(path, { timeout: access === 'sole' ? SOLE_LOCK_WAIT_MS : LOCK_WAIT_MS });
  try {
    if (access === 'sole') database.exec('PRAGMA locking_mode = EXCLUSIVE');
    setUp(database, path, format);
    return database;
  } catch (error) {
    database.close();
    throw explained(path, error);
  }
}

function setUp(database: Database, path: string, format: DatabaseFormat): void {
  const version = Number(database.pragma('user_version', { simple: true }));
  refuseNewer(path, version, format.version);
  if (version === 0) {
    // One statement, since another thread may be making the file at this moment.
    if (database.prepare('SELECT 1 FROM sqlite_schema, pragma_user_version WHERE user_version = 0').get())
      throw serverError(`${path} is the database of another program. Move it, or choose another file.`);
    database.exec(`PRAGMA page_size = 8192; PRAGMA auto_vacuum = INCREMENTAL; PRAGMA synchronous = OFF;
      PRAGMA journal_mode = WAL; BEGIN; ${format.tables}; PRAGMA user_version = ${format.version}; COMMIT`);
  } else if (version !== format.version) {
    throw serverError(
      `${path} has format ${version}, which no release wrote. ` +
        'Serve it with the build that did, and copy the core with "sundog migrate".',
    );
  }
  // Hot pages are cached outside SQLite, so its own cache need only hold the upper levels of its trees.
  database.exec('PRAGMA synchronous = NORMAL; PRAGMA cache_size = -512; PRAGMA journal_size_limit = 16777216');
}
