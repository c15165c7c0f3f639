import { BoundedMap } from '../base/bounded-map.ts';
import { badRequest } from '../base/errors.ts';
import { didYouMean } from '../base/nearest-name.ts';
import type { CopyRule, CopyTarget, Schema, SchemaField } from './model.ts';
import { isPattern, wildPart } from './name-pattern.ts';
import type { DeclaredType } from './read-field-type.ts';

/** Names come from requests, so what is remembered of them is bounded. */
const MOST_NAMES_REMEMBERED = 20_000;

/** A schema as it is filled in by `readSchema`. Everyone else sees it as a read-only `Schema`. */
export class IndexSchema implements Schema {
  uniqueKey?: SchemaField;
  defaultSearchField?: string;
  defaultOperator?: 'AND' | 'OR';
  readonly types = new Map<string, DeclaredType>();
  readonly fields = new Map<string, SchemaField>();
  readonly dynamicFields: SchemaField[] = [];
  readonly copyRules: CopyRule[] = [];
  readonly #instances = new BoundedMap<string, SchemaField>(MOST_NAMES_REMEMBERED);
  readonly #targets = new BoundedMap<string, readonly CopyTarget[]>(MOST_NAMES_REMEMBERED);

  constructor(
    readonly name: string,
    readonly version: number,
  ) {}

  find(name: string): SchemaField | undefined {
    return this.fields.get(name) ?? this.#instances.get(name) ?? this.#instantiate(name);
  }

  field(name: string): SchemaField {
    const field = this.find(name);
    if (!field) throw badRequest(`undefined field ${name}.${didYouMean(name, this.fields.keys())}`);
    return field;
  }

  copyTargets(name: string): readonly CopyTarget[] {
    return this.#targets.get(name) ?? this.#targets.keep(name, this.#findTargets(name));
  }

  #instantiate(name: string): SchemaField | undefined {
    const prototype = this.dynamicFields.find((field) => wildPart(field.name, name) !== undefined);
    if (!prototype) return undefined;
    const columnName = this.types.get(prototype.type.name)?.columnNameOf?.(name, prototype) ?? name;
    return this.#instances.keep(name, { ...prototype, name, columnName, pattern: prototype.name });
  }

  /** Rules with patterns come first, as in Solr. */
  #findTargets(name: string): CopyTarget[] {
    const byPattern: CopyTarget[] = [];
    const byName: CopyTarget[] = [];
    for (const { source, dest, maxChars } of this.copyRules) {
      if (source === name) byName.push({ field: this.field(dest.replace('*', '')), maxChars });
      const part = source !== name && isPattern(source) ? wildPart(source, name) : undefined;
      if (part !== undefined) byPattern.push({ field: this.field(dest.replace('*', () => part)), maxChars });
    }
    return [...byPattern, ...byName];
  }
}
