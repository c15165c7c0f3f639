import { crc32 } from 'node:zlib';
import {
  codeOf,
  type Database,
  type DatabaseFormat,
  damaged,
  explained,
  isDiskFull,
  LOCK_WAIT_MS,
  openDatabase,
  type Statement,
} from './database.ts';

export const INDEX_FORMAT = 2;

const FORMAT: DatabaseFormat = {
  version: INDEX_FORMAT,
  tables: `
    CREATE TABLE pages (id INTEGER PRIMARY KEY, checksum INTEGER NOT NULL, data BLOB NOT NULL);
    CREATE TABLE deletions (segment INTEGER PRIMARY KEY, checksum INTEGER NOT NULL, data BLOB NOT NULL);
    CREATE TABLE settings (name TEXT PRIMARY KEY, value TEXT NOT NULL) WITHOUT ROWID`,
};

/** A page's row id is its segment's id times this, plus its number. */
const PAGES_PER_SEGMENT = 2 ** 24;

/** Each setting has a second one, of its name and this, that holds its checksum. */
const CHECKSUM = '.crc32';

type CheckedRow = [checksum: number, data: Buffer];

export interface PageRow {
  readonly number: number;
  readonly data: Uint8Array;
}

/** One thread's connection to a core's index file: the pages of its segments, and its last commit. */
export class IndexStore {
  /** Absent for as long as the disk has had no room for a shared connection. */
  #connection?: Database;
  readonly #statements = new Map<string, Statement>();
  #readPage?: Statement<CheckedRow>;
  #isClosed = false;

  constructor(readonly path: string) {
    this.#connect();
  }

  /** False when the disk is full. */
  #connect(): boolean {
    try {
      return this.#database.open;
    } catch (error) {
      if (isDiskFull(error)) return false;
      throw error;
    }
  }

  get #database(): Database {
    if (!this.#connection && this.#isClosed) throw new Error(`${this.path} has been closed.`);
    return (this.#connection ??= openDatabase(this.path, FORMAT));
  }

  /** On a full disk each read has the file to itself for a moment. That is slow, but keeps searches going. */
  #readAlone<T>(read: () => T): T {
    for (const giveUpAt = Date.now() + LOCK_WAIT_MS; !this.#connect();) {
      try {
        this.#connection = openDatabase(this.path, FORMAT, 'sole');
        return read();
      } catch (error) {
        if (codeOf(error) !== 'SQLITE_BUSY' || Date.now() > giveUpAt) throw error;
      } finally {
        this.#connection?.close();
        this.#connection = this.#readPage = undefined;
        this.#statements.clear();
      }
    }
    return read();
  }

  #prepared<Row>(sql: string): Statement<Row> {
    let statement = this.#statements.get(sql);
    if (!statement) this.#statements.set(sql, (statement = this.#database.prepare(sql)));
    return statement as Statement<Row>;
  }

  #checked(row: CheckedRow | undefined, what: string): Buffer {
    if (row && crc32(row[1]) === row[0]) return row[1];
    throw damaged(this.path, `${what} ${row ? 'fails its checksum' : 'is missing'}`);
  }

  #atomically(action: () => void): void {
    try {
      this.#prepared('BEGIN IMMEDIATE').run();
      action();
      this.#prepared('COMMIT').run();
    } catch (error) {
      throw explained(this.path, error);
    } finally {
      if (this.#connection?.inTransaction) this.#prepared('ROLLBACK').run();
    }
  }

  readPage(segment: number, page: number): Buffer {
    if (!this.#connection) return this.#readAlone(() => this.readPage(segment, page));
    try {
      this.#readPage ??= this.#prepared<CheckedRow>('SELECT checksum, data FROM pages WHERE id = ?').raw();
      const row = this.#readPage.get(segment * PAGES_PER_SEGMENT + page);
      return this.#checked(row, `page ${page} of segment ${segment}`);
    } catch (error) {
      throw explained(this.path, error);
    }
  }

  writePages(segment: number, pages: readonly PageRow[]): void {
    const insert = this.#prepared('INSERT OR REPLACE INTO pages VALUES (?, ?, ?)');
    this.#atomically(() => {
      for (const { number, data } of pages) insert.run(segment * PAGES_PER_SEGMENT + number, crc32(data), data);
    });
  }

  /** Every segment that has a page, whether or not a commit names it. */
  segmentIds(): number[] {
    const following = this.#prepared<number | null>('SELECT min(id) FROM pages WHERE id >= ?').pluck();
    const ids: number[] = [];
    for (let row = following.get(0); typeof row === 'number';) {
      const id = Math.floor(row / PAGES_PER_SEGMENT);
      ids.push(id);
      row = following.get((id + 1) * PAGES_PER_SEGMENT);
    }
    return ids;
  }

  dropSegments(ids: readonly number[]): void {
    const remove = this.#prepared('DELETE FROM pages WHERE id >= ? AND id < ?');
    this.#atomically(() => {
      for (const id of ids) remove.run(id * PAGES_PER_SEGMENT, (id + 1) * PAGES_PER_SEGMENT);
    });
  }

  readDeletions(segment: number): Buffer {
    if (!this.#connection) return this.#readAlone(() => this.readDeletions(segment));
    const row = this.#prepared<CheckedRow>('SELECT checksum, data FROM deletions WHERE segment = ?').raw().get(segment);
    return this.#checked(row, `the list of deletions of segment ${segment}`);
  }

  setting(name: string): string | undefined {
    if (!this.#connection) return this.#readAlone(() => this.setting(name));
    const select = this.#prepared<[string | null, string | null]>(`SELECT
      (SELECT value FROM settings WHERE name = ?), (SELECT value FROM settings WHERE name = ?)`);
    const [[value, checksum]] = select.raw().all(name, name + CHECKSUM);
    if (checksum === null || (value !== null && checksum === String(crc32(value)))) return value ?? undefined;
    throw damaged(this.path, `the record "${name}" fails its checksum`);
  }

  /** From its next read until it closes, this connection sees the file as it was at that moment. */
  freeze(): void {
    this.#database.exec('BEGIN');
  }

  /** What is wrong with the file's own structure. */
  structuralFaults(): string[] {
    const lines = this.#prepared<string>('PRAGMA quick_check').pluck().all();
    return lines.filter((line) => line !== 'ok');
  }

  /** Changes settings and deletions (null removes them) together, and returns once all pages are on disk. */
  commit(settings: Readonly<Record<string, string>>, deletions: ReadonlyMap<number, Uint8Array | null>): void {
    this.#database.exec('PRAGMA synchronous = FULL');
    try {
      this.#atomically(() => {
        const insert = this.#prepared('INSERT OR REPLACE INTO settings VALUES (?, ?), (?, ?)');
        for (const [name, value] of Object.entries(settings)) {
          insert.run(name, value, name + CHECKSUM, String(crc32(value)));
        }
        for (const [segment, data] of deletions) {
          if (data) this.#prepared('INSERT OR REPLACE INTO deletions VALUES (?, ?, ?)').run(segment, crc32(data), data);
          else this.#prepared('DELETE FROM deletions WHERE segment = ?').run(segment);
        }
      });
    } finally {
      this.#database.exec('PRAGMA synchronous = NORMAL');
    }
  }

  /** Copies the file as it is at one moment, in one step, while others go on writing. */
  async copyTo(path: string): Promise<void> {
    await this.#database.backup(path, { progress: ({ totalPages }) => 2 * totalPages });
  }

  /** Moves everything from the write-ahead log into the file itself, which can then be moved alone. */
  checkpoint(): void {
    try {
      this.#database.exec('PRAGMA wal_checkpoint(TRUNCATE)');
    } catch (error) {
      throw explained(this.path, error);
    }
  }

  /** Gives the space of dropped segments back to the file system. */
  shrink(): void {
    this.#database.exec('PRAGMA incremental_vacuum; PRAGMA wal_checkpoint(PASSIVE)');
  }

  freeMemory(): void {
    this.#database.exec('PRAGMA shrink_memory');
  }

  close(): void {
    this.#isClosed = true;
    this.#connection?.close();
  }
}
