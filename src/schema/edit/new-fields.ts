import type { ApiCommand } from '../../config/api-commands.ts';
import type { CoreDefinition } from '../core-definition.ts';
import { editSchema } from './edit-schema.ts';

/** A field that schemaless mode has met in a document. */
export interface NewField {
  readonly name: string;
  readonly type: string;
  /** A `maxChars` of 0 is no limit. */
  readonly copies: readonly { readonly dest: string; readonly maxChars: number }[];
}

/** The files that change. A field that another request has added meanwhile stays as that one made it. */
export function withNewFields(definition: CoreDefinition, fields: readonly NewField[]): ReturnType<typeof editSchema> {
  const commands = fields
    .filter(({ name }) => !definition.schema.find(name))
    .flatMap(({ name, type, copies }): ApiCommand[] => [
      { name: 'add-field', value: { name, type } },
      ...copies.map(({ dest, maxChars }) => ({
        name: 'add-copy-field',
        value: { source: name, dest, maxChars: maxChars || null },
      })),
    ]);
  return commands.length > 0 ? editSchema(definition, commands) : new Map();
}
