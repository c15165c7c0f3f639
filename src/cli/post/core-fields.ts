// What the core's schema says about the names in a file.
import { send, ServerUnavailable } from '../client.ts';
import type { PostOptions } from './options.ts';

/** `guessed` is for a name that the schema lacks: a schemaless core will choose a type by the values. */
type FieldKind = 'integer' | 'decimal' | 'date' | 'boolean' | 'guessed';

export interface Field {
  readonly name: string;
  /** Undefined for text, and when the schema is not shown. */
  readonly kind?: FieldKind;
  readonly isKnown: boolean;
}

type Declaration = { name: string; type?: string; class?: string };
type Schema = Partial<Record<'fields' | 'dynamicFields' | 'fieldTypes', Declaration[]>>;

const KINDS: readonly (readonly [RegExp, FieldKind])[] = [
  [/\.(Trie)?(Int|Long)(Point)?Field$/, 'integer'],
  [/\.(Trie)?(Float|Double)(Point)?Field$/, 'decimal'],
  [/\.(Trie)?Date(Point)?Field$/, 'date'],
  [/\.BoolField$/, 'boolean'],
];

const looseName = (name: string): string => name.toLowerCase().replace(/(?<=.)[\s_-]+(?=.)/g, '');

export class CoreFields {
  readonly #found = new Map<string, Field>();

  constructor(private readonly schema: Schema = {}) {}

  /** Asks the core. One that does not show its schema gets names and values as they are. */
  static async load({ url, credentials }: PostOptions): Promise<CoreFields> {
    const schemaUrl = new URL(url);
    schemaUrl.pathname = url.pathname.replace(/\/update(\/(json|csv|xml)(\/docs)?)?\/?$|\/[^/]*$/, '/schema');
    schemaUrl.search = 'wt=json';
    try {
      return new CoreFields((JSON.parse(await send(schemaUrl, credentials)) as { schema?: Schema }).schema);
    } catch (error) {
      if (error instanceof ServerUnavailable) throw error;
      return new CoreFields();
    }
  }

  /** The field that a heading or key means, whatever its case and spacing. */
  find(written: string): Field {
    let field = this.#found.get(written);
    if (!field) this.#found.set(written, (field = this.#search(written.trim())));
    return field;
  }

  #search(name: string): Field {
    const { fields = [], dynamicFields = [] } = this.schema;
    const similar = fields.filter((field) => looseName(field.name) === looseName(name));
    const declared = similar.length === 1 ? similar[0] : similar.find((field) => field.name === name);
    const spellings = [name.replace(/\s+/g, '_'), name.replace(/\s+/g, '_').toLowerCase()];
    const patterns = dynamicFields.filter((field) => field.name !== '*').sort((a, b) => b.name.length - a.name.length);
    const dynamic = (spelling: string): Declaration | undefined =>
      patterns.find(({ name: glob }) =>
        glob[0] === '*' ? spelling.endsWith(glob.slice(1)) : spelling.startsWith(glob.slice(0, -1)),
      );
    if (declared && (declared.name === name || !dynamic(name))) return this.#field(declared.name, declared);
    for (const spelling of [name, ...spellings]) {
      const pattern = dynamic(spelling);
      if (pattern) return this.#field(spelling, pattern);
    }
    const isGuessed = fields.length > 0 && patterns.length === dynamicFields.length;
    return { name, kind: isGuessed ? 'guessed' : undefined, isKnown: false };
  }

  #field(name: string, { type }: Declaration): Field {
    const typeClass = this.schema.fieldTypes?.find((fieldType) => fieldType.name === type)?.class ?? '';
    return { name, kind: KINDS.find(([pattern]) => pattern.test(typeClass))?.[1], isKnown: true };
  }
}
