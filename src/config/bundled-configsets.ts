// The configsets that come with Sundog, put together from the package's conf/, schema/ and analysis/ folders.
import { copyFileSync, cpSync, existsSync, mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { packagePath } from '../base/package.ts';

export type BundledConfigset = 'example' | '_default';

const SOURCES: Readonly<Record<BundledConfigset, { config: string; schema: string }>> = {
  example: { config: 'solrconfig.xml', schema: 'managed-schema.xml' },
  _default: { config: 'default-solrconfig.xml', schema: 'default-schema.xml' },
};

export function writeBundledConfigset(name: BundledConfigset, confDirectory: string): void {
  mkdirSync(confDirectory, { recursive: true });
  cpSync(packagePath('analysis'), confDirectory, { recursive: true });
  copyFileSync(packagePath('conf', SOURCES[name].config), join(confDirectory, 'solrconfig.xml'));
  copyFileSync(packagePath('schema', SOURCES[name].schema), join(confDirectory, 'managed-schema.xml'));
}

/** `source` names a bundled configset, or a directory that has solrconfig.xml or `conf/`. */
export function copyConfigset(source: string, confDirectory: string): void {
  if (source === '_default' || source === 'example') return writeBundledConfigset(source, confDirectory);
  if (!existsSync(source)) throw new Error(`There is no configset directory ${source}.`);
  const files = existsSync(join(source, 'conf')) ? join(source, 'conf') : source;
  cpSync(files, confDirectory, { recursive: true, dereference: true });
}
