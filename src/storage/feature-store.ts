import { type Database, type DatabaseFormat, openDatabase } from './database.ts';

const FORMAT: DatabaseFormat = {
  version: 1,
  // A reader may open the file in the moment in which learning makes it.
  tables: `CREATE TABLE IF NOT EXISTS models (id TEXT PRIMARY KEY, contents BLOB NOT NULL);
    CREATE TABLE IF NOT EXISTS segments (key TEXT PRIMARY KEY, model TEXT NOT NULL, contents BLOB NOT NULL)`,
};

/** What has been learned of a core: one model, and the features that it gave to each immutable segment. */
export class FeatureStore {
  readonly #database: Database;

  constructor(path: string) {
    this.#database = openDatabase(path, FORMAT);
  }

  modelId(): string | undefined {
    return this.#value('SELECT id FROM models');
  }

  model(): { id: string; contents: Buffer } | undefined {
    return this.#database.prepare<[], { id: string; contents: Buffer }>('SELECT id, contents FROM models').get();
  }

  segment(model: string, key: string): Buffer | undefined {
    return this.#value('SELECT contents FROM segments WHERE model = ? AND key = ?', model, key);
  }

  /** Replaces everything at once, so that readers see the old model or the new one. */
  replace(model: string, contents: Uint8Array, segments: Iterable<readonly [string, Uint8Array]>): void {
    const write = this.#database.transaction(() => {
      this.#database.exec('DELETE FROM models; DELETE FROM segments');
      this.#database.prepare('INSERT INTO models VALUES (?, ?)').run(model, contents);
      for (const [key, features] of segments) this.addSegment(model, key, features);
    });
    write.immediate();
    this.#database.pragma('incremental_vacuum');
  }

  /** Does nothing when the model has been replaced meanwhile. */
  addSegment(model: string, key: string, contents: Uint8Array): void {
    this.#database
      .prepare('INSERT OR REPLACE INTO segments SELECT ?, id, ? FROM models WHERE id = ?')
      .run(key, contents, model);
  }

  keepSegments(model: string, keys: readonly string[]): void {
    this.#database
      .prepare('DELETE FROM segments WHERE model = ? AND key NOT IN (SELECT value FROM json_each(?))')
      .run(model, JSON.stringify(keys));
  }

  close(): void {
    this.#database.close();
  }

  #value<T>(sql: string, ...values: string[]): T | undefined {
    return this.#database
      .prepare<string[], T>(sql)
      .pluck()
      .get(...values);
  }
}
