// What `sundog check` finds in a configset.
import { existsSync, readFileSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import type { Notice } from '../base/resources.ts';
import { parseProperties, type Properties } from '../config/properties.ts';
import { CORE_PROPERTIES, readDefinition } from '../core/core-location.ts';
import { declaredPlugins, pluginNotices } from '../handlers/plugin-notices.ts';
import { isSupportedPlugin } from '../handlers/registry.ts';
import type { CoreDefinition } from '../schema/core-definition.ts';
import { declaredProcessors } from '../update/processors/chain.ts';

interface ConfigsetReport {
  readonly directory: string;
  /** How many of each kind of declaration will work. */
  readonly supported: Readonly<Record<string, number>>;
  readonly ignored: readonly Notice[];
  readonly unsupported: readonly Notice[];
}

function load(directory: string, defined: Properties): CoreDefinition {
  const instanceDir = resolve(directory);
  const file = join(instanceDir, CORE_PROPERTIES);
  const properties = {
    name: basename(instanceDir),
    ...(existsSync(file) && parseProperties(readFileSync(file, 'utf8'))),
    ...defined,
  };
  return readDefinition({ home: dirname(instanceDir), instanceDir, properties });
}

/** Throws when the configset does not load at all. */
export function checkConfigset(directory: string, defined: Properties): ConfigsetReport {
  const definition = load(directory, defined);
  const { config, schema, notices, files } = definition;
  const supported: Record<string, number> = {
    fieldType: [...schema.types.values()].filter(({ kind }) => kind !== 'unsupported').length,
    field: schema.fields.size,
    dynamicField: schema.dynamicFields.length,
    copyField: schema.copyRules.length,
  };
  for (const { tag, className } of [...declaredPlugins(config), ...declaredProcessors(config)]) {
    if (isSupportedPlugin(tag, className)) supported[tag] = (supported[tag] ?? 0) + 1;
  }
  return {
    directory: files.directory,
    supported,
    ignored: notices.filter(({ kind }) => kind === 'ignored'),
    unsupported: [...notices.filter(({ kind }) => kind === 'unsupported'), ...pluginNotices(definition)],
  };
}

export function formatReport({ directory, supported, ignored, unsupported }: ConfigsetReport): string {
  const section = (title: string, notices: readonly Notice[]): string[] =>
    notices.length === 0
      ? []
      : ['', title, ...notices.map(({ file, line, message }) => `  ${file}${line ? `:${line}` : ''}: ${message}`)];
  const counts = Object.entries(supported).map(([tag, count]) => `${count} ${tag}${count === 1 ? '' : 's'}`);
  return [
    `${directory} loads.`,
    `Supported: ${counts.join(', ')}.`,
    ...section('Ignored (accepted, and without effect):', ignored),
    ...section('Missing (a request that uses one of these fails, and the rest of the core works):', unsupported),
  ].join('\n');
}
