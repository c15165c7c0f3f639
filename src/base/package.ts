import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

// This file runs from dist/ when bundled and from src/base/ in tests.
const ROOT: string = fileURLToPath(new URL(import.meta.url.endsWith('.ts') ? '../..' : '..', import.meta.url));

/** A path inside the installed package. */
export function packagePath(...parts: string[]): string {
  return join(ROOT, ...parts);
}

/** The built form of `NAME.worker.ts`, wherever under src/ that file is. */
export function workerPath(name: string): string {
  return packagePath('dist', `${name}.worker.js`);
}

export const VERSION: string = (JSON.parse(readFileSync(packagePath('package.json'), 'utf8')) as { version: string })
  .version;

/** The Solr release whose behaviour Sundog follows. */
export const SOLR_VERSION = '9.10.1';
export const LUCENE_VERSION = '9.12.3';

const requireModule: NodeJS.Require = createRequire(import.meta.url);

/** Computes a value on first use. */
export function lazy<T>(create: () => T): () => T {
  let made: { value: T } | undefined;
  return () => (made ??= { value: create() }).value;
}

/** Loads a dependency on first use, so that start-up and every thread's memory pay only for what runs. */
export function lazyRequire<T>(name: string): () => T {
  return lazy(() => requireModule(name) as T);
}

/** A data file of a dependency, relative to the directory of the module that `specifier` resolves to. */
export function dependencyPath(specifier: string, file: string): string {
  return join(requireModule.resolve(specifier), '..', file);
}
