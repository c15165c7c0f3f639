// Each result's terms, with their frequencies, positions, offsets and payloads.
import { badRequest } from '../../base/errors.ts';
import { matchesGlob } from '../../base/glob.ts';
import { inHashOrder } from '../../base/hash-order.ts';
import type { Params } from '../../base/params.ts';
import { sortTerms } from '../../base/term-order.ts';
import { textOf } from '../../base/value-text.ts';
import { Double, NamedList, type Value } from '../../base/values.ts';
import type { SchemaField } from '../../schema/model.ts';
import { documentKey, type FieldToken, fieldTokens, indexedTexts } from '../../search/field-tokens.ts';
import type { ComponentFactory, Search } from '../component.ts';

type Detail = 'tf' | 'df' | 'tf_idf' | 'positions' | 'offsets' | 'payloads';

interface VectorField {
  readonly field: SchemaField;
  readonly wants: (detail: Detail) => boolean;
}

/** Each warning, and when a field earns it. */
const WARNINGS: readonly (readonly [string, (vector: VectorField) => boolean])[] = [
  ['noTermVectors', ({ field }) => !field.termVectors],
  ['noPositions', ({ field, wants }) => field.termVectors && wants('positions') && !field.termPositions],
  ['noOffsets', ({ field, wants }) => field.termVectors && wants('offsets') && !field.termOffsets],
  ['noPayloads', ({ field, wants }) => field.termVectors && wants('payloads') && !field.termPayloads],
];

function vectorField(field: SchemaField, params: Params): VectorField {
  const own = params.forField(field.name);
  const isAll = params.bool('tv.all', false);
  return {
    field,
    wants: (detail) => own.bool(`tv.${detail}`, isAll),
  };
}

/** The fields of `tv.fl`, or else those of `fl`. */
function chooseFields({ params, searcher, definition: { schema } }: Search): SchemaField[] {
  const isExplicit = params.names('tv.fl').length > 0;
  const listed = isExplicit
    ? params.names('tv.fl')
    : params.names('fl').map((name) => name.slice(name.indexOf(':') + 1));
  const indexed = [...new Set(searcher.leaves.flatMap(({ segment }) => [...segment.termFields.keys()]))].sort();
  const fields = (listed.length > 0 ? listed : ['*']).flatMap((name) => {
    if (name.includes('*')) {
      return indexed
        .flatMap((one) => (matchesGlob(name, one) && schema.find(one)) || [])
        .filter((field) => field.termVectors);
    }
    if (name === 'score' || (name === schema.uniqueKey?.name && !schema.uniqueKey.termVectors)) return [];
    return isExplicit ? schema.field(name) : (schema.find(name) ?? []);
  });
  return [...new Map(fields.map((field) => [field.name, field])).values()];
}

/** Solr lists fields by name, unless the request has named them. */
function inAnswerOrder(vectors: VectorField[], params: Params): VectorField[] {
  const listed = params.names(params.names('tv.fl').length > 0 ? 'tv.fl' : 'fl');
  if (listed.length === 0 || listed.includes('*')) return vectors;
  return inHashOrder(new Map(vectors.map((vector) => [vector.field.name, vector]))).map(([, vector]) => vector);
}

function describeTerm({ searcher }: Search, { field, wants }: VectorField, tokens: readonly FieldToken[]): NamedList {
  const info = new NamedList();
  const addList = (name: string, entries: [string, Value][]): unknown =>
    entries.length > 0 && info.add(name, new NamedList(entries));
  if (wants('tf')) info.add('tf', tokens.length);
  if (wants('positions') && field.termPositions)
    addList(
      'positions',
      tokens.map(({ position }) => ['position', position]),
    );
  if (wants('offsets') && field.termOffsets) {
    addList(
      'offsets',
      tokens.flatMap(({ start, end }): [string, Value][] => [
        ['start', start],
        ['end', end],
      ]),
    );
  }
  if (wants('payloads') && field.termPayloads) {
    addList(
      'payloads',
      tokens.flatMap(({ payload }): [string, Value][] => (payload ? [['payload', textOf(payload)]] : [])),
    );
  }
  if (!wants('df') && !wants('tf_idf')) return info;
  const { docFreq } = searcher.termStatistics(field.name, tokens[0].text);
  if (wants('df')) info.add('df', docFreq);
  return wants('tf_idf') ? info.add('tf-idf', new Double(tokens.length / docFreq)) : info;
}

function describeDocument(search: Search, doc: number, key: string, vectors: readonly VectorField[]): NamedList {
  const { schema } = search.definition;
  const described = new NamedList(schema.uniqueKey ? [['uniqueKey', key]] : []);
  for (const vector of vectors) {
    const { field } = vector;
    const byTerm = new Map<string, FieldToken[]>();
    for (const token of fieldTokens(field, indexedTexts(search.searcher, schema, doc, field))) {
      if (!byTerm.get(token.text)?.push(token)) byTerm.set(token.text, [token]);
    }
    const terms = new NamedList();
    for (const term of sortTerms([...byTerm.keys()]))
      terms.add(term, describeTerm(search, vector, byTerm.get(term) ?? []));
    if (byTerm.size > 0) described.add(field.name, terms);
  }
  return described;
}

function listedDocs({ params, searcher }: Search): number[] {
  return params.names('tv.docIds').map((text) => {
    if (/^\d+$/.test(text) && Number(text) < searcher.maxDoc) return Number(text);
    throw badRequest(`tv.docIds takes document numbers below ${searcher.maxDoc}, but has "${text}".`);
  });
}

export const termVectorComponent: ComponentFactory = () => ({
  isRequested: (params) => params.bool('tv', false),
  respond(search, { hits }) {
    const { params, searcher, definition } = search;
    const chosen = chooseFields(search).map((field) => vectorField(field, params));
    const warnings = new NamedList();
    for (const [name, applies] of WARNINGS) {
      const names = chosen.filter(applies).map(({ field }) => field.name);
      if (names.length > 0) warnings.add(name, names);
    }
    const termVectors = new NamedList(warnings.entries.length > 0 ? [['warnings', warnings]] : []);
    const vectors = inAnswerOrder(
      chosen.filter(({ field }) => field.termVectors),
      params,
    );
    const listed = listedDocs(search);
    for (const doc of listed.length > 0 ? listed : hits.map((hit) => hit.doc)) {
      searcher.deadline.check();
      const key = documentKey(searcher, definition.schema, doc);
      termVectors.add(key, describeDocument(search, doc, key, vectors));
    }
    return { termVectors };
  },
});
