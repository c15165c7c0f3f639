// The schema as `show=schema` has it.
import type { Analyzer } from '../../../analysis/analyzer.ts';
import { matchesGlob } from '../../../base/glob.ts';
import { compareTerms } from '../../../base/term-order.ts';
import { NamedList, type Value, type ValueObject } from '../../../base/values.ts';
import { descend } from '../../../config/xml-element.ts';
import type { CoreDefinition } from '../../../schema/core-definition.ts';
import type { FieldType, Schema, SchemaField } from '../../../schema/model.ts';
import { isTokenized } from '../../schema/describe-schema.ts';
import { schemaFlags } from './flags.ts';

function byName<T extends { name: string }>(items: Iterable<T>, describe: (item: T) => Value): Map<string, Value> {
  return new Map([...items].sort((a, b) => compareTerms(a.name, b.name)).map((item) => [item.name, describe(item)]));
}

function describeField(field: SchemaField, schema: Schema): ValueObject {
  const { name, type, required, defaultValue, termOptions } = field;
  const dests = schema.copyRules.filter(({ source }) => matchesGlob(source, name)).map(({ dest }) => dest);
  return {
    type: type.name,
    flags: schemaFlags(field),
    required: required || undefined,
    default: defaultValue,
    uniqueKey: name === schema.uniqueKey?.name || undefined,
    positionIncrementGap: termOptions.positionGap || undefined,
    copyDests: dests,
    copySources: schema.copyRules.filter(({ dest }) => dest === name).map(({ source }) => source),
  };
}

/** A factory lies in the package of the class that it makes, but for the managed ones. */
function factoryName({ className, stage }: Analyzer['steps'][number]): string {
  const place = className.startsWith('Managed') ? 'org.apache.solr.rest.schema.analysis.' : stage.replace(/[^.]*$/, '');
  return place + className;
}

function describeAnalyzer({ steps }: Analyzer, { kind }: FieldType, luceneMatchVersion: string): ValueObject {
  const at = steps.findIndex(({ className }) => className.includes('Tokenizer'));
  if (at < 0)
    return { className: `org.apache.solr.schema.${kind === 'boolean' ? 'BoolField$1' : 'FieldType$DefaultAnalyzer'}` };
  const describe = (step: Analyzer['steps'][number]): ValueObject => ({
    className: factoryName(step),
    args: { luceneMatchVersion, ...step.attributes },
  });
  const byClass = (some: Analyzer['steps']): Value | undefined =>
    some.length > 0
      ? new NamedList(
          some.map((step) => [step.className, describe(step)]),
          true,
        )
      : undefined;
  return {
    className: 'org.apache.solr.analysis.TokenizerChain',
    charFilters: byClass(steps.slice(0, at)),
    tokenizer: describe(steps[at]),
    filters: byClass(steps.slice(at + 1)),
  };
}

function describeType(type: FieldType, schema: Schema, luceneVersion: string): ValueObject {
  const users = [...schema.fields.values(), ...schema.dynamicFields].filter((field) => field.type.name === type.name);
  const { className, params } = type.similarity;
  const isPlainBm25 = className.startsWith('BM25') && params.entries.size === 0;
  return {
    fields: users.length > 0 ? users.map(({ name }) => name) : null,
    tokenized: isTokenized(type),
    className: `org.apache.solr.schema.${type.className}`,
    indexAnalyzer: describeAnalyzer(type.indexAnalyzer, type, luceneVersion),
    queryAnalyzer: describeAnalyzer(type.queryAnalyzer, type, luceneVersion),
    similarity: isPlainBm25 ? {} : { className },
  };
}

const DEFAULT_SIMILARITY: ValueObject = {
  className: 'org.apache.solr.search.similarities.SchemaSimilarityFactory$SchemaSimilarity',
  details: 'SchemaSimilarity. Default: BM25(k1=1.2,b=0.75)',
};

export function schemaView({ schema, schemaSource, config }: CoreDefinition): ValueObject {
  const similarity = descend(schemaSource.root, 'similarity')?.attributes.class;
  return {
    fields: byName(schema.fields.values(), (field) => describeField(field, schema)),
    dynamicFields: byName(schema.dynamicFields, (field) => describeField(field, schema)),
    uniqueKeyField: schema.uniqueKey?.name ?? null,
    defaultSearchField: schema.defaultSearchField,
    similarity: similarity === undefined ? DEFAULT_SIMILARITY : { className: similarity },
    types: byName(schema.types.values(), (type) => describeType(type, schema, `${config.luceneVersion.join('.')}.0`)),
  };
}
