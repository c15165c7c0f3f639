// /admin/luke: what is in the index, by field or for one document.
import { badRequest, notFound } from '../../../base/errors.ts';
import type { Params } from '../../../base/params.ts';
import { compareTerms, sortTerms } from '../../../base/term-order.ts';
import { textOf } from '../../../base/value-text.ts';
import { NamedList, type Value, type ValueObject } from '../../../base/values.ts';
import type { FieldValue, SchemaField } from '../../../schema/model.ts';
import { fieldTokens, indexedTexts } from '../../../search/field-tokens.ts';
import { TermQuery } from '../../../search/queries/term-query.ts';
import type { CoreView, HandlerFactory } from '../../handler.ts';
import { indexInfo } from '../index-info.ts';
import { flagKey, schemaFlags, storedFlags } from './flags.ts';
import { schemaView } from './schema-view.ts';
import { termSummary } from './term-summary.ts';

const STYLES: readonly string[] = ['all', 'doc', 'schema', 'index'];
const NOTE = 'Counts of documents include deleted ones, until a merge drops them.';
/** Fields that are only stored have no list of their own, so this many documents of each segment are looked at. */
const SAMPLED_DOCUMENTS = 200;

function fieldsInIndex({ searcher, definition: { schema } }: CoreView): SchemaField[] {
  const names = new Set<string>();
  for (const { segment, base, maxDoc } of searcher.leaves) {
    for (const fields of [segment.termFields, segment.numberFields, segment.bytesFields]) {
      for (const name of fields.keys()) names.add(name);
    }
    for (let doc = 0; doc < maxDoc; doc += Math.ceil(maxDoc / SAMPLED_DOCUMENTS)) {
      // The names are all that is wanted, so no value is decoded.
      searcher.stored(base + doc, (name) => !names.add(name));
    }
  }
  // A column of Sundog's own has a control character in its name, and a catch-all pattern would match it.
  return [...names].sort(compareTerms).flatMap((name) => (/\p{Cc}/u.test(name) ? [] : (schema.find(name) ?? [])));
}

async function describeFields(params: Params, view: CoreView): Promise<Map<string, Value>> {
  const asked = params.getAll('fl').flatMap((list) => list.split(/[,\s]+/));
  const topCount = params.int('numTerms', 10);
  const showsFlags = params.bool('includeIndexFieldFlags', true);
  const fields = new Map<string, Value>();
  for (const field of fieldsInIndex(view)) {
    const { name, type, pattern } = field;
    if (asked.length > 0 && !asked.includes(name) && !asked.includes('*')) continue;
    const docs = field.indexed && type.hasTerms ? view.searcher.fieldStatistics(name).docCount : 0;
    const flags = field.stored ? storedFlags(field) : '(unstored field)';
    fields.set(name, {
      type: type.name,
      schema: schemaFlags(field),
      dynamicBase: pattern,
      ...(docs > 0 && { index: showsFlags ? flags : undefined, docs }),
      ...(docs > 0 && asked.length > 0 && (await termSummary(view.searcher, field, topCount))),
    });
  }
  return fields;
}

function findDocument(params: Params, { searcher, definition: { schema } }: CoreView): number {
  const number = params.int('docId');
  if (number !== undefined) {
    if (number < 0 || number >= searcher.maxDoc) throw notFound(`Can't find document: ${number}`);
    return number;
  }
  const id = params.required('id');
  const key = schema.uniqueKey;
  if (!key) throw badRequest('The schema has no uniqueKey. Use docId.');
  const term = key.type.toTerm(key.type.parse(id, { now: Date.now() }));
  const { parts } = searcher.docSet(new TermQuery(key, term));
  const leaf = searcher.leaves.find(({ index }) => parts[index].size > 0);
  if (!leaf) throw notFound(`Can't find document: ${id}`);
  return leaf.base + parts[leaf.index].list()[0];
}

function termVector(field: SchemaField, doc: number, { searcher, definition }: CoreView): Map<string, Value> {
  const tokens = fieldTokens(field, indexedTexts(searcher, definition.schema, doc, field));
  const counts = new Map<string, number>();
  for (const term of sortTerms(tokens.map(({ text }) => text))) counts.set(term, (counts.get(term) ?? 0) + 1);
  return counts;
}

function describeValue(field: SchemaField, value: FieldValue, { searcher }: CoreView): ValueObject {
  const { name, type } = field;
  const text = value instanceof Date ? String(value.getTime()) : textOf(type.display(value));
  const term = type.hasTerms ? type.toTerm(value) : undefined;
  return {
    type: type.name,
    schema: schemaFlags(field),
    flags: storedFlags(field),
    value: text,
    internal: type.kind === 'boolean' ? term : text,
    docFreq: term === undefined ? undefined : searcher.termStatistics(name, term).docFreq,
  };
}

function describeDocument(params: Params, view: CoreView): ValueObject {
  const docId = findDocument(params, view);
  const lucene = new NamedList([], true);
  const solr = new Map<string, Value>();
  for (const [name, values] of view.searcher.stored(docId)) {
    const field = view.definition.schema.find(name);
    if (!field) continue;
    const vector = field.termVectors ? termVector(field, docId, view) : undefined;
    for (const value of values) lucene.add(name, { ...describeValue(field, value, view), termVector: vector });
    const shown = values.map((value) => field.type.display(value));
    solr.set(name, field.multiValued ? shown : shown[0]);
  }
  return { docId, lucene, solr };
}

async function details(style: string | undefined, params: Params, view: CoreView): Promise<ValueObject> {
  if (params.has('id') || params.has('docId')) {
    if (style !== undefined && style !== 'doc') throw badRequest(`A document goes with show=doc, not show=${style}.`);
    return { doc: describeDocument(params, view) };
  }
  return style === 'schema' ? { schema: schemaView(view.definition) } : { fields: await describeFields(params, view) };
}

export const lukeHandler: HandlerFactory = () => ({
  kind: 'admin',
  async handle({ params }, core) {
    const style = params.get('show')?.toLowerCase();
    if (style !== undefined && !STYLES.includes(style)) {
      throw badRequest(`Unknown Show Style: ${style}. Use one of ${STYLES.join(', ')}.`);
    }
    const index = indexInfo(core);
    if (style === 'index') return { sections: { index } };
    const view = core.acquire();
    try {
      return { sections: { index, ...(await details(style, params, view)), info: { key: flagKey(), NOTE } } };
    } finally {
      view.release();
    }
  },
});
