// A core's schema, as the Schema API describes it.
import { type Query, solr } from './api.ts';

/** A field, a dynamic field or a type, with the attributes that it declares. */
export interface Declaration {
  readonly name: string;
  readonly type?: string;
  readonly class?: string;
  readonly [attribute: string]: unknown;
}

export interface CopyRule {
  readonly source: string;
  readonly dest: string;
  readonly maxChars?: number;
}

interface Declared {
  readonly uniqueKey?: string;
  readonly fields: readonly Declaration[];
  readonly dynamicFields: readonly Declaration[];
  readonly fieldTypes: readonly Declaration[];
  readonly copyFields: readonly CopyRule[];
}

interface Field extends Declaration {
  readonly type: string;
  readonly dynamicBase?: string;
}

export interface Schema extends Declared {
  /** The declared fields and those that documents made from a pattern, with every default filled in. */
  readonly allFields: readonly Field[];
}

export async function loadSchema(core: string, signal: AbortSignal): Promise<Schema> {
  const read = <T>(path: string, query?: Query): Promise<T> => solr(`${core}/${path}`, query, { signal });
  const [{ schema }, { fields }, { dynamicFields }, luke] = await Promise.all([
    read<{ schema: Declared }>('schema'),
    read<{ fields: Field[] }>('schema/fields', { showDefaults: true }),
    read<{ dynamicFields: Field[] }>('schema/dynamicfields', { showDefaults: true }),
    read<{ fields: Record<string, Pick<Field, 'dynamicBase'>> }>('admin/luke', { numTerms: 0 }),
  ]);
  const made = Object.entries(luke.fields).flatMap(([name, { dynamicBase }]) =>
    dynamicFields
      .filter((pattern) => pattern.name === dynamicBase)
      .map((pattern) => ({ ...pattern, name, dynamicBase })),
  );
  return { ...schema, allFields: [...fields, ...made].sort((a, b) => a.name.localeCompare(b.name)) };
}

export const namesOf = (declarations: readonly Declaration[]): string[] => declarations.map(({ name }) => name);

/** The fields whose type's class matches. */
export function fieldsOfClass({ allFields, fieldTypes }: Schema, className: RegExp): Field[] {
  const types = new Set(namesOf(fieldTypes.filter((type) => className.test(type.class ?? ''))));
  return allFields.filter(({ type }) => types.has(type));
}

export const textFields = (schema: Schema): Field[] =>
  fieldsOfClass(schema, /TextField$/).filter(({ indexed }) => indexed);
