// Which fields a processor works on: fieldName, fieldRegex, typeName, typeClass and exclude.
import { JavaPattern } from '../../base/java-regex.ts';
import { NamedList } from '../../base/values.ts';
import { paramsOf } from '../../config/plugin-spec.ts';
import { shortClassName } from '../../config/xml-element.ts';
import type { FieldType, Schema } from '../../schema/model.ts';

export type FieldSelector = (name: string, schema: Schema) => boolean;

export const ALL_FIELDS: FieldSelector = () => true;
export const NO_FIELDS: FieldSelector = () => false;
export const UNKNOWN_FIELDS: FieldSelector = (name, schema) => schema.find(name) === undefined;

const NUMBER_KINDS: readonly string[] = ['int', 'long', 'float', 'double'];
const isNumberOrDate = ({ kind }: FieldType): boolean => kind === 'date' || NUMBER_KINDS.includes(kind);

/** `typeClass` also takes the classes and interfaces that Solr's field types descend from. */
function isOfClass(type: FieldType, name: string): boolean {
  if (name === type.className || name === 'FieldType') return true;
  if (name === 'TextField') return type.kind === 'text';
  if (name === 'StrField') return type.kind === 'string';
  if (name === 'TrieField') return type.className.startsWith('Trie');
  if (name === 'PointField') return isNumberOrDate(type) && type.className.endsWith('PointField');
  if (name === 'NumericFieldType') return isNumberOrDate(type);
  if (name === 'NumericValueFieldType') return NUMBER_KINDS.includes(type.kind);
  if (name === 'DateField') return type.kind === 'date';
  if (name === 'PrimitiveFieldType') return isNumberOrDate(type) || ['string', 'boolean', 'enum'].includes(type.kind);
  return name.toLowerCase() === `${type.kind}valuefieldtype`;
}

/** A field must meet every kind of criterion that is given. */
function criteriaOf(list: NamedList, fallback: FieldSelector): FieldSelector {
  const args = paramsOf(list);
  const criteria: FieldSelector[] = [];
  const add = <T>(wanted: readonly T[], test: (one: T, name: string, type?: FieldType) => boolean): void => {
    if (wanted.length > 0)
      criteria.push((name, schema) => wanted.some((one) => test(one, name, schema.find(name)?.type)));
  };
  const patterns = args.getAll('fieldRegex').map((source) => new JavaPattern(source));
  add(args.getAll('fieldName'), (one, name) => one === name);
  add(patterns, (pattern, name) => pattern.matches(name));
  add(args.getAll('typeName'), (one, _, type) => one === type?.name);
  add(args.getAll('typeClass').map(shortClassName), (one, _, type) => type !== undefined && isOfClass(type, one));
  const isKnown = args.bool('fieldNameMatchesSchemaField');
  add(isKnown === undefined ? [] : [isKnown], (one, _, type) => one === (type !== undefined));
  return criteria.length === 0 ? fallback : (name, schema) => criteria.every((test) => test(name, schema));
}

/** `fallback` applies when `args` have no criterion. */
export function selectorOf(args: NamedList, fallback: FieldSelector): FieldSelector {
  const includes = criteriaOf(args, fallback);
  const exclusions = args
    .getAll('exclude')
    .flatMap((list) => (list instanceof NamedList ? criteriaOf(list, NO_FIELDS) : []));
  if (exclusions.length === 0) return includes;
  return (name, schema) => includes(name, schema) && !exclusions.some((excludes) => excludes(name, schema));
}
