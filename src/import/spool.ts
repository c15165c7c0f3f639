import { randomUUID } from 'node:crypto';
import { closeSync, openSync, readSync, unlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { deserialize, serialize } from 'node:v8';
import type { Change } from './model.ts';

/** Holds an import's changes on disk until all of them have been read. Its file has no name, so a crash leaves nothing. */
export class Spool {
  readonly #file: number;
  readonly #sizes: number[] = [];

  constructor(directory: string) {
    const path = join(directory, `import-${randomUUID()}`);
    this.#file = openSync(path, 'w+');
    unlinkSync(path);
  }

  append(changes: readonly Change[]): void {
    const bytes = serialize(changes);
    writeFileSync(this.#file, bytes);
    this.#sizes.push(bytes.length);
  }

  *batches(): Generator<Change[]> {
    let position = 0;
    for (const size of this.#sizes) {
      const bytes = Buffer.allocUnsafe(size);
      position += readSync(this.#file, bytes, 0, size, position);
      yield deserialize(bytes) as Change[];
    }
  }

  close(): void {
    closeSync(this.#file);
  }
}
