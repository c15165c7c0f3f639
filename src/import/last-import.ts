// dataimport.properties, which says when each entity was last imported.
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { badRequest } from '../base/errors.ts';
import { formatProperties, parseProperties } from '../config/properties.ts';
import type { CoreDefinition } from '../schema/core-definition.ts';
import type { DataConfig } from './data-config.ts';
import { formatLocalTime } from './local-time.ts';
import { Permissions } from './permissions.ts';

const KEY = 'last_index_time';

export class LastImport {
  readonly #path: string;
  readonly #keys: readonly string[];
  readonly #format: string | undefined;

  constructor(handlerName: string, { propertyWriter, entities }: DataConfig, definition: CoreDefinition) {
    const { directory, filename = handlerName.replace(/^\//, '').replaceAll('/', '_'), dateFormat } = propertyWriter;
    if (/[\\/]/.test(filename)) throw badRequest('The filename of <propertyWriter> cannot hold a directory.');
    const name = filename.replace(/(\.properties)?$/, '.properties');
    const permissions = new Permissions(definition);
    // Cores that share a configset must not share their times.
    const isOwn = directory === undefined && !definition.properties.configSet;
    this.#path = isOwn
      ? join(definition.files.directory, name)
      : permissions.path(join(directory ?? 'conf', name), 'The file');
    this.#keys = [KEY, ...entities.map((entity) => `${entity.name}.${KEY}`)];
    this.#format = dateFormat;
  }

  /** As variables, for an import that starts at `now`. */
  variables(now: Date): [string, string][] {
    const times = { ...this.#all(new Date(0)), ...this.#read(), index_start_time: formatLocalTime(now, this.#format) };
    return Object.entries(times).map(([key, time]) => [`dataimporter.${key}`, time]);
  }

  save(startedAt: Date): void {
    mkdirSync(dirname(this.#path), { recursive: true });
    writeFileSync(`${this.#path}.new`, formatProperties({ ...this.#read(), ...this.#all(startedAt) }), { flush: true });
    renameSync(`${this.#path}.new`, this.#path);
  }

  #all(time: Date): Record<string, string> {
    return Object.fromEntries(this.#keys.map((key) => [key, formatLocalTime(time, this.#format)]));
  }

  #read(): Record<string, string> {
    return existsSync(this.#path) ? parseProperties(readFileSync(this.#path, 'utf8')) : {};
  }
}
