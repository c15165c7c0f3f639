// A schema in the shape that the Schema API shows.
import { compareTerms } from '../../base/term-order.ts';
import { Float, type Value, type ValueObject } from '../../base/values.ts';
import { argumentsOf, paramsOf } from '../../config/plugin-spec.ts';
import { childrenNamed, descend, type XmlElement } from '../../config/xml-element.ts';
import type { CoreDefinition } from '../../schema/core-definition.ts';
import { declaredProperties, PROPERTY_NAMES } from '../../schema/field-properties.ts';
import type { FieldProperties, FieldType, SchemaField } from '../../schema/model.ts';
import { isPattern } from '../../schema/name-pattern.ts';
import { paramsValue } from '../exchange.ts';

const FIELD_ONLY_PROPERTIES: readonly string[] = ['termPayloads', 'required', 'useDocValuesAsStored'];
/** Solr shows these as if a NestPathField's declaration had them. */
const NEST_PATH_SETTINGS: ValueObject = {
  maxCharsForDocValues: '-1',
  omitNorms: true,
  omitTermFreqAndPositions: true,
  stored: false,
  multiValued: false,
};

const asDeclared = (element: XmlElement | undefined): ValueObject =>
  element ? { ...element.attributes, ...declaredProperties(element.attributes) } : {};

export function isTokenized({ kind }: FieldType): boolean {
  return kind === 'text' || kind === 'collation';
}

/** Every property, but for the two about missing values, which are shown only when set. */
function allProperties(properties: FieldProperties, type: FieldType, leftOut: readonly string[] = []): ValueObject {
  const names = PROPERTY_NAMES.filter(
    (name) => !leftOut.includes(name) && (properties[name] || !name.startsWith('sortMissing')),
  );
  return { ...Object.fromEntries(names.map((name) => [name, properties[name]])), tokenized: isTokenized(type) };
}

function describeAnalyzer(element: XmlElement | undefined): ValueObject | undefined {
  if (!element) return undefined;
  const steps = (tag: string): Value[] | undefined =>
    descend(element, tag) && childrenNamed(element, tag).map(({ attributes }) => attributes);
  return {
    class: element.attributes.class,
    charFilters: steps('charFilter'),
    tokenizer: descend(element, 'tokenizer')?.attributes,
    filters: steps('filter'),
  };
}

function describeSimilarity(element: XmlElement | undefined): ValueObject | undefined {
  return (
    element && { class: element.attributes.class, ...Object.fromEntries(paramsValue(paramsOf(argumentsOf(element)))) }
  );
}

function textDefaults({ kind, args, autoGeneratePhraseQueries }: FieldType): ValueObject {
  if (kind !== 'text') return {};
  const style = args.get('synonymQueryStyle', 'as_same_term').toUpperCase();
  return {
    // Solr shows a declared setting as the text that it was.
    autoGeneratePhraseQueries: args.get('autoGeneratePhraseQueries') ?? autoGeneratePhraseQueries,
    enableGraphQueries: args.bool('enableGraphQueries', true),
    synonymQueryStyle: `org.apache.solr.parser.SolrQueryParserBase$SynonymQueryStyle:${style}`,
  };
}

const sortedByName = <T extends { name: string }>(items: Iterable<T>): T[] =>
  [...items].sort((a, b) => compareTerms(a.name, b.name));

export class SchemaDescription {
  readonly #elements: ReadonlyMap<string, XmlElement>;

  constructor(
    private readonly definition: CoreDefinition,
    private readonly showsDefaults: boolean,
  ) {
    this.#elements = new Map(
      definition.schemaSource.root.children.map((child) => [`${child.tag} ${child.attributes.name}`, child]),
    );
  }

  /** A declared field, a dynamic field, or a field made from one. */
  field(field: SchemaField): ValueObject {
    const { name, type, pattern, defaultValue } = field;
    const element = this.#elements.get(`field ${name}`) ?? this.#elements.get(`dynamicField ${pattern ?? name}`);
    const properties = this.showsDefaults ? allProperties(field, type) : asDeclared(element);
    return { ...{ name, type: type.name, default: defaultValue, ...properties }, name, dynamicBase: pattern };
  }

  type(type: FieldType): ValueObject {
    const element = this.#elements.get(`fieldType ${type.name}`);
    const analyzer = (...uses: (string | undefined)[]): ValueObject | undefined =>
      describeAnalyzer(childrenNamed(element, 'analyzer').findLast(({ attributes }) => uses.includes(attributes.type)));
    const [indexAnalyzer, queryAnalyzer] = [analyzer('index', undefined), analyzer('query')];
    return {
      ...(type.className === 'NestPathField' && NEST_PATH_SETTINGS),
      ...Object.fromEntries(
        Object.entries(asDeclared(element)).filter(
          ([name]) => !(this.showsDefaults && FIELD_ONLY_PROPERTIES.includes(name)),
        ),
      ),
      ...(this.showsDefaults && {
        ...textDefaults(type),
        ...allProperties(type.properties, type, FIELD_ONLY_PROPERTIES),
      }),
      similarity: describeSimilarity(descend(element, 'similarity')),
      // A PreAnalyzedField brings its own index analysis. In other types a lone query analyzer serves for both.
      ...(queryAnalyzer && (indexAnalyzer ?? type.className === 'PreAnalyzedField')
        ? { indexAnalyzer, queryAnalyzer }
        : { analyzer: indexAnalyzer ?? queryAnalyzer }),
      multiTermAnalyzer: analyzer('multiterm'),
    };
  }

  fields(): Value[] {
    return sortedByName(this.definition.schema.fields.values()).map((field) => this.field(field));
  }

  types(): Value[] {
    return sortedByName(this.definition.schema.types.values()).map((type) => this.type(type));
  }

  /** Rules from one field to a declared one come first, in order of name. */
  copyFields(): { source: string; dest: string; maxChars: number | undefined }[] {
    const { copyRules, fields } = this.definition.schema;
    const rules = copyRules.map(({ source, dest, maxChars }) => ({ source, dest, maxChars: maxChars || undefined }));
    const plain = rules.filter(({ source, dest }) => !isPattern(source) && fields.has(dest));
    plain.sort((a, b) => compareTerms(a.source, b.source) || compareTerms(a.dest, b.dest));
    return [...plain, ...rules.filter((rule) => !plain.includes(rule))];
  }

  similarity(): ValueObject | undefined {
    return describeSimilarity(descend(this.definition.schemaSource.root, 'similarity'));
  }

  whole(): ValueObject {
    const { name, version, uniqueKey, defaultSearchField, defaultOperator, dynamicFields } = this.definition.schema;
    return {
      name,
      version: new Float(version),
      uniqueKey: uniqueKey?.name,
      defaultSearchField,
      solrQueryParser: defaultOperator && { defaultOperator },
      similarity: this.similarity(),
      fieldTypes: this.types(),
      fields: this.fields(),
      dynamicFields: dynamicFields.map((field) => this.field(field)),
      copyFields: this.copyFields(),
    };
  }
}
