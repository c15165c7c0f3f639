// A configset as a whole: in memory, in a directory, and in a ZIP file.
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { unzipSync, zipSync } from 'fflate';
import { badRequest, messageOf, SolrError } from '../base/errors.ts';
import { type BundledConfigset, writeBundledConfigset } from '../config/bundled-configsets.ts';
import { resourceName } from '../config/config-directory.ts';
import { type FileChanges, writeChanges } from '../core/core-location.ts';

export type ConfigFiles = ReadonlyMap<string, Uint8Array>;

export const DEFAULT_CONFIGSET = '_default';
/** Ends the name of the copy of `_default` that a collection gets when it names no configset. */
export const AUTOCREATED = '.AUTOCREATED';
const LARGEST_CONFIGSET_BYTES = 2 ** 27;

export function readFiles(directory: string): ConfigFiles {
  const names = existsSync(directory) ? readdirSync(directory, { recursive: true, encoding: 'utf8' }) : [];
  const files = names.filter((name) => statSync(join(directory, name)).isFile());
  return new Map(files.map((name) => [resourceName(name), readFileSync(join(directory, name))]));
}

/** Makes the directory hold just these files, and touches only those that differ. */
export function writeFiles(directory: string, files: ConfigFiles): void {
  const present = readFiles(directory);
  const changes = new Map<string, Uint8Array | null>();
  for (const name of present.keys()) if (!files.has(name)) changes.set(name, null);
  for (const [name, bytes] of files) {
    const old = present.get(name);
    if (!old || Buffer.compare(old, bytes) !== 0) changes.set(name, bytes);
  }
  writeChanges(directory, changes);
}

export function withChanges(files: ConfigFiles, changes: FileChanges): ConfigFiles {
  const changed = new Map(files);
  for (const [name, data] of changes) {
    if (data === null) changed.delete(name);
    else changed.set(name, typeof data === 'string' ? Buffer.from(data) : data);
  }
  return changed;
}

export function inScratchDirectory<T>(work: (directory: string) => T): T {
  const directory = mkdtempSync(join(tmpdir(), 'sundog-configset-'));
  try {
    return work(directory);
  } finally {
    rmSync(directory, { recursive: true, force: true });
  }
}

export function bundledFiles(name: BundledConfigset): ConfigFiles {
  return inScratchDirectory((directory) => {
    writeBundledConfigset(name, directory);
    return readFiles(directory);
  });
}

export const zip = (files: ConfigFiles): Uint8Array => zipSync(Object.fromEntries(files), { level: 1 });

export function unzip(bytes: Uint8Array): ConfigFiles {
  let total = 0;
  const filter = ({ name, originalSize }: { name: string; originalSize: number }): boolean => {
    if ((total += originalSize) <= LARGEST_CONFIGSET_BYTES) return !name.endsWith('/');
    throw new SolrError(413, `The configset is over the limit of ${LARGEST_CONFIGSET_BYTES} bytes when unpacked.`);
  };
  try {
    return new Map(Object.entries(unzipSync(bytes, { filter })).map(([name, data]) => [resourceName(name), data]));
  } catch (error) {
    if (error instanceof SolrError) throw error;
    throw badRequest(`The body is no ZIP file (${messageOf(error)}). Zip the contents of the conf directory.`);
  }
}
