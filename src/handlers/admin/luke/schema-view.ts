// The schema as `show=schema` has it.
import type { Analyzer } from '../../../analysis/analyzer.ts';
import { matchesGlob } from '../../../base/glob.ts';
import { compareTerms } from '../../../base/term-order.ts';
import type { Value, ValueObject } from '../../../base/values.ts';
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

function describeAnalyzer({ steps }: Analyzer): ValueObject {
  const described = steps.map(({ className, attributes }) => ({ className, args: attributes }));
  const at = described.findIndex(({ className }) => className.includes('Tokenizer'));
  if (at < 0) return { className: 'org.apache.solr.schema.FieldType$DefaultAnalyzer' };
  const byClass = (some: typeof described): Value | undefined =>
    some.length > 0 ? new Map(some.map((step) => [step.className, step])) : undefined;
  return {
    className: 'org.apache.solr.analysis.TokenizerChain',
    charFilters: byClass(described.slice(0, at)),
    tokenizer: described[at],
    filters: byClass(described.slice(at + 1)),
  };
}

function describeType(type: FieldType, schema: Schema): ValueObject {
  const users = [...schema.fields.values(), ...schema.dynamicFields].filter((field) => field.type.name === type.name);
  const { className, params } = type.similarity;
  const isPlainBm25 = className.startsWith('BM25') && params.entries.size === 0;
  return {
    fields: users.length > 0 ? users.map(({ name }) => name) : null,
    tokenized: isTokenized(type),
    className: `org.apache.solr.schema.${type.className}`,
    indexAnalyzer: describeAnalyzer(type.indexAnalyzer),
    queryAnalyzer: describeAnalyzer(type.queryAnalyzer),
    similarity: isPlainBm25 ? {} : { className },
  };
}

export function schemaView(schema: Schema): ValueObject {
  return {
    fields: byName(schema.fields.values(), (field) => describeField(field, schema)),
    dynamicFields: byName(schema.dynamicFields, (field) => describeField(field, schema)),
    uniqueKeyField: schema.uniqueKey?.name ?? null,
    defaultSearchField: schema.defaultSearchField,
    types: byName(schema.types.values(), (type) => describeType(type, schema)),
  };
}
