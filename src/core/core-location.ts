// Where a core's files are, and how its configset is read and changed.
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { badRequest } from '../base/errors.ts';
import { systemProperties } from '../base/system-properties.ts';
import { isWithin } from '../config/allowed-places.ts';
import { ConfigDirectory } from '../config/config-directory.ts';
import { formatProperties, parseProperties } from '../config/properties.ts';
import { readSolrXml } from '../config/solr-xml.ts';
import { type CoreDefinition, loadDefinition } from '../schema/core-definition.ts';

export const CORE_PROPERTIES = 'core.properties';

export interface CoreLocation {
  readonly home: string;
  readonly instanceDir: string;
  /** Those of core.properties, with `name` always set. */
  readonly properties: Readonly<Record<string, string>>;
}

export type FileChanges = ReadonlyMap<string, string | Uint8Array | null>;

export function checkCoreName(name: string): void {
  if (/^(?!-)[\w.-]+$/.test(name) && !/^\.+$/.test(name)) return;
  throw badRequest(
    `Invalid core name "${name}": use letters, digits, periods, underscores and hyphens, and no hyphen first.`,
  );
}

/** `path` made absolute. It must lie within `directory`. */
function resolveWithin(directory: string, path: string, what: string): string {
  const absolute = resolve(directory, path);
  if (isWithin(directory, absolute)) return absolute;
  throw badRequest(`${what} "${path}" must lie inside ${directory}.`);
}

/** The cores under solr.xml's `coreRootDirectory` or the home, and those that only an old solr.xml lists. */
export function findCores(home: string): CoreLocation[] {
  const { settings, cores } = readSolrXml(home);
  const found = discoverCores(home, resolve(home, settings.get('coreRootDirectory', '')));
  const listed = cores.map(({ instanceDir = '', ...properties }) => ({
    home,
    instanceDir: resolve(home, instanceDir),
    properties: { ...properties, name: properties.name || basename(instanceDir) },
  }));
  return [...listed.filter((core) => !found.some(({ instanceDir }) => instanceDir === core.instanceDir)), ...found];
}

/** Every directory from here down that has a core.properties. Cores do not nest. */
function discoverCores(home: string, directory: string): CoreLocation[] {
  const file = join(directory, CORE_PROPERTIES);
  if (directory !== home && existsSync(file)) {
    const properties = parseProperties(readFileSync(file, 'utf8'));
    return [
      { home, instanceDir: directory, properties: { ...properties, name: properties.name || basename(directory) } },
    ];
  }
  return readdirSync(directory, { withFileTypes: true })
    .filter(
      (entry) =>
        entry.isDirectory() || (entry.isSymbolicLink() && existsSync(join(directory, entry.name, CORE_PROPERTIES))),
    )
    .flatMap(({ name }) => discoverCores(home, join(directory, name)));
}

export function configSetDirectory(home: string, name: string): string {
  const shared = readSolrXml(home).settings.get('configSetBaseDir');
  if (shared) return resolveWithin(resolve(home, shared), name, 'configSet');
  return resolveWithin(home, resolve(home, 'configsets', name), 'configSet');
}

function configDirectory({ home, instanceDir, properties }: CoreLocation): string {
  const { configSet } = properties;
  const base = configSet ? configSetDirectory(home, configSet) : instanceDir;
  if (configSet && !existsSync(base))
    throw badRequest(`Could not load configuration from directory ${base}: it is missing.`);
  return existsSync(join(base, 'conf')) || !existsSync(join(base, 'solrconfig.xml')) ? join(base, 'conf') : base;
}

/** Reads the configset from disk, as it would be with `changes`. */
export function readDefinition(location: CoreLocation, changes: FileChanges = new Map()): CoreDefinition {
  const { home, instanceDir, properties } = location;
  const implicit: Record<string, string> = { 'solr.core.instanceDir': instanceDir };
  for (const [key, value] of Object.entries({ dataDir: 'data/', ...properties })) implicit[`solr.core.${key}`] = value;
  const files = new Map(
    [...changes].map(([name, data]) => [name, typeof data === 'string' ? Buffer.from(data) : data]),
  );
  return loadDefinition(new ConfigDirectory(configDirectory(location), files), {
    ...systemProperties,
    ...implicit,
    ...properties,
    // The home decides what imports may do, so no core can claim another.
    'solr.solr.home': home,
  });
}

/** Writes a file so that a crash leaves either the old contents or the new. */
export function replaceFile(path: string, data: string | Uint8Array, mode?: number): void {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(`${path}.new`, data, { flush: true, mode });
  renameSync(`${path}.new`, path);
}

export function writeCoreProperties({ instanceDir, properties }: CoreLocation): void {
  replaceFile(join(instanceDir, CORE_PROPERTIES), formatProperties(properties));
}

export function writeChanges(directory: string, changes: FileChanges): void {
  for (const [name, data] of changes) {
    const path = resolveWithin(directory, name, 'The file');
    if (data === null) rmSync(path, { force: true });
    else replaceFile(path, data);
  }
}
