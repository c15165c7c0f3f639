import { rmSync } from 'node:fs';
import { crc32 } from 'node:zlib';
import { type Database, type DatabaseFormat, damaged, explained, openDatabase, type Statement } from './database.ts';

const FORMAT: DatabaseFormat = {
  version: 1,
  tables: 'CREATE TABLE batches (position INTEGER PRIMARY KEY, checksum INTEGER NOT NULL, entries BLOB NOT NULL)',
};

type Batch = [position: number, checksum: number, entries: Buffer];

/** The updates since the last hard commit. It is a file apart from the index, so that merges never hold it up. */
export class LogStore {
  readonly #database: Database;
  readonly #insert: Statement;
  readonly #following: Statement<Batch>;
  readonly #clear: Statement;

  constructor(readonly path: string) {
    this.#database = openDatabase(path, FORMAT);
    this.#database.exec('PRAGMA wal_autocheckpoint = 4000');
    this.#insert = this.#database.prepare('INSERT INTO batches VALUES (?, ?, ?)');
    this.#following = this.#database
      .prepare<unknown[], Batch>('SELECT * FROM batches WHERE position > ? ORDER BY position LIMIT 1')
      .raw();
    this.#clear = this.#database.prepare('DELETE FROM batches');
  }

  /** Reads a log that a writer may be using, and returns the number of its batches. */
  static check(path: string): number {
    const store = new LogStore(path);
    try {
      let count = 0;
      for (const batches = store.after(0); !batches.next().done;) count++;
      return count;
    } finally {
      store.#database.close();
    }
  }

  /** Once this returns, the batch survives the death of the process. */
  append(position: number, entries: Buffer): void {
    this.#write(this.#insert, position, crc32(entries), entries);
  }

  *after(position: number): Generator<[position: number, entries: string]> {
    for (let row = this.#following.get(position); row; row = this.#following.get(row[0])) {
      const [batch, checksum, bytes] = row;
      if (crc32(bytes) !== checksum) throw damaged(this.path, `batch ${batch} fails its checksum`);
      yield [batch, bytes.toString()];
    }
  }

  clear(): void {
    this.#write(this.#clear);
  }

  #write(statement: Statement, ...values: unknown[]): void {
    try {
      statement.run(...values);
    } catch (error) {
      throw explained(this.path, error);
    }
  }

  /** An empty log leaves no file, which tells the next start that there is nothing to replay. */
  close(): void {
    if (!this.#database.open) return;
    const isEmpty = this.#following.get(0) === undefined;
    this.#database.close();
    if (isEmpty) rmSync(this.path, { force: true });
  }
}
