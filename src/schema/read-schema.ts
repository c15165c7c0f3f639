// Reads schema.xml or managed-schema.
import type { AnalyzerContext } from '../analysis/build-analyzer.ts';
import { badRequest, withPlace } from '../base/errors.ts';
import { didYouMean } from '../base/nearest-name.ts';
import { Params } from '../base/params.ts';
import { atElement, childrenNamed, descend, type XmlElement } from '../config/xml-element.ts';
import type { SchemaContext } from './field-class.ts';
import { declaredProperties, fieldProperties, PROPERTY_NAMES } from './field-properties.ts';
import { IndexSchema } from './index-schema.ts';
import type { CopyRule, Schema, SchemaField, SimilaritySpec } from './model.ts';
import { isPattern } from './name-pattern.ts';
import {
  noteUnknownAttributes,
  readFieldType,
  requiredAttribute,
  similarityOf,
  STORAGE_ATTRIBUTES,
} from './read-field-type.ts';

const FIELD_ATTRIBUTES: readonly string[] = [
  'name',
  'type',
  'default',
  'tokenized',
  ...STORAGE_ATTRIBUTES,
  ...PROPERTY_NAMES,
];
const BM25: SimilaritySpec = { className: 'BM25SimilarityFactory', params: Params.EMPTY };

/** Dissolves the `<types>` and `<fields>` of older schemas. */
export function flattenSchema(root: XmlElement): XmlElement {
  const flatten = (element: XmlElement): XmlElement[] => {
    if (['types', 'fields', 'schema'].includes(element.tag)) return element.children.flatMap(flatten);
    return [element.tag === 'fieldtype' ? { ...element, tag: 'fieldType' } : element];
  };
  if (root.tag !== 'schema') throw badRequest(`${root.file}: the root element must be <schema>, not <${root.tag}>.`);
  return { ...root, children: flatten(root) };
}

function each(root: XmlElement, tag: string, read: (element: XmlElement) => void): void {
  for (const element of childrenNamed(root, tag)) atElement(element, () => read(element));
}

/** Gives the similarity in force for each `<fieldType>`. */
function similarities(root: XmlElement): (type: XmlElement) => SimilaritySpec {
  const element = descend(root, 'similarity');
  const shared = element && atElement(element, () => similarityOf(element));
  if (shared && shared.className !== 'SchemaSimilarityFactory') {
    return (type) => {
      if (!descend(type, 'similarity')) return shared;
      throw badRequest("A type can have its own similarity only if the schema's is solr.SchemaSimilarityFactory.");
    };
  }
  const modelName = shared?.params.get('defaultSimFromFieldType');
  const model = childrenNamed(root, 'fieldType').find((type) => type.attributes.name === modelName);
  const fallback = descend(model, 'similarity');
  if (modelName !== undefined && !fallback) {
    throw badRequest(`defaultSimFromFieldType names "${modelName}", which is not a field type with a similarity.`);
  }
  return (type) => {
    const own = descend(type, 'similarity') ?? fallback;
    return own ? similarityOf(own) : BM25;
  };
}

function readField(element: XmlElement, schema: IndexSchema, isKey: boolean, context: AnalyzerContext): SchemaField {
  const name = requiredAttribute(element, 'name');
  const typeName = requiredAttribute(element, 'type');
  const type = schema.types.get(typeName);
  if (!type) throw badRequest(`Unknown field type "${typeName}".${didYouMean(typeName, schema.types.keys())}`);
  noteUnknownAttributes(element, FIELD_ATTRIBUTES, context);
  const properties = fieldProperties(type.properties, {
    ...(isKey && { required: true }),
    ...declaredProperties(element.attributes),
  });
  const hasFrequencies = properties.indexed && !properties.omitTermFreqAndPositions;
  return {
    ...properties,
    name,
    type,
    defaultValue: element.attributes.default,
    pattern: undefined,
    columnName: type.columnNameOf?.(name, properties) ?? name,
    termOptions: {
      hasFrequencies,
      hasPositions: hasFrequencies && !properties.omitPositions,
      hasNorms: properties.indexed && !properties.omitNorms,
      discountsOverlaps: type.similarity.params.bool('discountOverlaps', true),
      positionGap: type.args.int('positionIncrementGap', 0),
    },
  };
}

function checkDynamicField({ name, defaultValue, required }: SchemaField, schema: Schema): void {
  if (!isPattern(name)) throw badRequest('The name of a dynamic field needs one asterisk, at its start or its end.');
  if (schema.dynamicFields.some((other) => other.name === name)) throw badRequest('It is declared twice.');
  if (defaultValue !== undefined || required) throw badRequest('A dynamic field cannot be required or have a default.');
}

function addImpliedFields(owner: SchemaField, root: XmlElement, schema: IndexSchema, context: SchemaContext): void {
  for (const attributes of schema.types.get(owner.type.name)?.impliedFields?.(owner) ?? []) {
    const { name } = attributes;
    if (schema.fields.has(name) || schema.dynamicFields.some((other) => other.name === name)) continue;
    const field = withPlace(`Field ${owner.name}`, () => readField({ ...root, attributes }, schema, false, context));
    if (isPattern(name)) schema.dynamicFields.push(field);
    else schema.fields.set(name, field);
  }
}

function readCopyRule(element: XmlElement, schema: Schema): CopyRule {
  const [source, dest] = [requiredAttribute(element, 'source'), requiredAttribute(element, 'dest')];
  const check = (role: string, name: string, needsField: boolean): void => {
    if (name.includes('*') && !isPattern(name)) {
      throw badRequest(`The ${role} "${name}" may have only one asterisk, at its start or its end.`);
    }
    if (needsField && !schema.find(name)) {
      throw badRequest(
        `The ${role} "${name}" is not a field and matches no dynamic field.${didYouMean(name, schema.fields.keys())}`,
      );
    }
  };
  check('source', source, !isPattern(source));
  check('dest', dest, true);
  if (isPattern(dest) && schema.fields.has(source))
    throw badRequest(`The dest "${dest}" is a pattern, so the source must be one too, or a dynamic field.`);
  if (dest === schema.uniqueKey?.name) throw badRequest(`The uniqueKey "${dest}" cannot be the dest of a copyField.`);
  return { source, dest, maxChars: Math.max(0, Params.of(element.attributes).int('maxChars', 0)) };
}

function readUniqueKey(name: string, schema: Schema): SchemaField {
  const field = schema.field(name);
  if (field.defaultValue !== undefined) throw badRequest(`The field "${name}" cannot have a default.`);
  if (field.multiValued && schema.version >= 1.1) throw badRequest(`The field "${name}" cannot be multiValued.`);
  return field;
}

/** `root` is flattened. */
export function readSchema(root: XmlElement, context: SchemaContext): Schema {
  const version = atElement(root, () => Params.of(root.attributes).float('version', 1));
  const schema = new IndexSchema(root.attributes.name ?? '', version);
  const similarityFor = similarities(root);
  const keyName = descend(root, 'uniqueKey')?.text.trim();

  each(root, 'fieldType', (element) => {
    const type = readFieldType(element, schema, similarityFor(element), context);
    if (schema.types.has(type.name)) throw badRequest('It is declared twice.');
    schema.types.set(type.name, type);
  });
  each(root, 'field', (element) => {
    const field = readField(element, schema, element.attributes.name === keyName, context);
    if (schema.fields.has(field.name)) throw badRequest('It is declared twice.');
    schema.fields.set(field.name, field);
  });
  each(root, 'dynamicField', (element) => {
    const field = readField(element, schema, false, context);
    checkDynamicField(field, schema);
    schema.dynamicFields.push(field);
  });
  for (const field of [...schema.fields.values(), ...schema.dynamicFields])
    addImpliedFields(field, root, schema, context);
  schema.dynamicFields.sort((a, b) => b.name.length - a.name.length);

  const check = (field: SchemaField | undefined): void =>
    field && schema.types.get(field.type.name)?.checkField?.(field);
  each(root, 'field', ({ attributes }) => check(schema.fields.get(attributes.name)));
  each(root, 'dynamicField', ({ attributes }) =>
    check(schema.dynamicFields.find(({ name }) => name === attributes.name)),
  );
  each(root, 'uniqueKey', ({ text }) => (schema.uniqueKey = readUniqueKey(text.trim(), schema)));
  each(root, 'copyField', (element) => schema.copyRules.push(readCopyRule(element, schema)));
  each(root, 'defaultSearchField', ({ text }) => (schema.defaultSearchField = text.trim()));
  each(root, 'solrQueryParser', ({ attributes }) => {
    schema.defaultOperator = attributes.defaultOperator?.trim().toUpperCase() === 'AND' ? 'AND' : 'OR';
  });
  return schema;
}
