import { readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { badRequest, messageOf } from '../base/errors.ts';
import type { Resources } from '../base/resources.ts';

/** New contents by file name; null stands for a file that is not there. */
export type FileChanges = ReadonlyMap<string, Uint8Array | null>;

const ABSENT: readonly (string | undefined)[] = ['ENOENT', 'ENOTDIR', 'EISDIR'];

/** The one spelling of a name inside a config directory. Any other name is a 400. */
export function resourceName(name: string): string {
  const normal = posix.normalize(name.replaceAll('\\', '/'));
  if (/^(\/|\.\.(\/|$)|[a-z][\w+.-]*:)|\0/i.test(normal)) {
    throw badRequest(`"${name}" is outside the config directory. Move the file into it and use a relative name.`);
  }
  return normal;
}

/**
 * A configset's files. It remembers what it has read or found missing, so that another thread can build the very same
 * definition whatever happens on disk, and so that an edit can be tried before it is written.
 */
export class ConfigDirectory implements Resources {
  readonly #files: Map<string, Uint8Array | null>;

  constructor(
    readonly directory: string,
    recorded?: FileChanges,
  ) {
    this.#files = new Map(recorded);
  }

  recorded(): Map<string, Uint8Array | null> {
    return new Map(this.#files);
  }

  /** The directory as it would be after `changes`. Nothing is written. */
  with(changes: FileChanges): ConfigDirectory {
    return new ConfigDirectory(this.directory, new Map([...this.#files, ...changes]));
  }

  exists(name: string): boolean {
    return this.#read(name) !== null;
  }

  bytes(name: string): Uint8Array {
    const bytes = this.#read(name);
    if (!bytes) throw badRequest(`Can't find resource '${name}' in the config directory ${this.directory}.`);
    return bytes;
  }

  text(name: string): string {
    return new TextDecoder().decode(this.bytes(name)).replace(/\r\n?/g, '\n');
  }

  #read(name: string): Uint8Array | null {
    const key = resourceName(name);
    let bytes = this.#files.get(key);
    if (bytes !== undefined) return bytes;
    try {
      bytes = new Uint8Array(readFileSync(join(this.directory, key)));
    } catch (error) {
      if (!ABSENT.includes((error as NodeJS.ErrnoException).code)) {
        throw badRequest(`Cannot read ${name}: ${messageOf(error)}`);
      }
      bytes = null;
    }
    this.#files.set(key, bytes);
    return bytes;
  }
}
