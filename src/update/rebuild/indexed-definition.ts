// The index remembers the definition that it was built with, so that it can serve on while the configset differs.
import type { Properties } from '../../config/properties.ts';
import { type CoreDefinition, LOADER_PROPERTIES } from '../../schema/core-definition.ts';
import type { Schema, SchemaField } from '../../schema/model.ts';
import { type PackedDefinition, packDefinition, unpackDefinition } from '../../schema/packed-definition.ts';
import { ROOT_FIELD } from '../prepare-document.ts';

export const DEFINITION_SETTING = 'definition';

interface StoredDefinition {
  readonly files: [name: string, base64: string | null][];
  readonly properties: Properties;
}

/** Those that the definition can be loaded again with. The rest may hold passwords, which must not go into backups. */
function neededProperties({ files, properties }: PackedDefinition): Properties {
  // Without zero bytes, ASCII reads the same in UTF-16.
  const text = Buffer.concat([...files.values()].filter((bytes) => bytes !== null))
    .toString('latin1')
    .replaceAll('\0', '');
  const isNeeded = (name: string): boolean =>
    LOADER_PROPERTIES.includes(name) ||
    /[^ -~]/.test(name) ||
    [':', '}'].some((end) => text.includes(`\${${name}${end}`));
  return Object.fromEntries(Object.entries(properties).filter(([name]) => isNeeded(name)));
}

export function definitionText(definition: CoreDefinition): string {
  const packed = packDefinition(definition);
  const files = [...packed.files].map(([name, bytes]) => [name, bytes && Buffer.from(bytes).toString('base64')]);
  return JSON.stringify({ files, properties: neededProperties(packed) });
}

export function definitionOfText(text: string, directory: string): CoreDefinition {
  const { files, properties } = JSON.parse(text) as StoredDefinition;
  const decoded = new Map(
    files.map(([name, base64]) => [name, base64 === null ? null : Buffer.from(base64, 'base64')]),
  );
  return unpackDefinition({ directory, files: decoded, properties });
}

function fieldSignature(field: SchemaField): unknown[] {
  const { name, type, indexed, docValues, stored, multiValued, termOptions } = field;
  return [name, type.indexSignature(), indexed, docValues, stored, multiValued, termOptions];
}

function copySignature(schema: Schema, name: string): string {
  return JSON.stringify(schema.copyTargets(name).map(({ field, maxChars }) => [fieldSignature(field), maxChars]));
}

/** Those of the given input fields that the two schemas would index differently. */
export function changedFields(before: Schema, after: Schema, names: ReadonlySet<string>): string[] {
  if (names.size === 0) return [];
  const changed = [...names].filter((name) => {
    const [old, now] = [before.find(name), after.find(name)];
    // What a removed field left in the index can no longer be reached, and does no harm.
    const isRedefined =
      now !== undefined && JSON.stringify(fieldSignature(now)) !== JSON.stringify(old && fieldSignature(old));
    return isRedefined || copySignature(before, name) !== copySignature(after, name);
  });
  if (before.uniqueKey?.name !== after.uniqueKey?.name) changed.push(after.uniqueKey?.name ?? 'uniqueKey');
  if (before.fields.has(ROOT_FIELD) !== after.fields.has(ROOT_FIELD)) changed.push(ROOT_FIELD);
  return changed;
}
