// The query parsers that take a field in `f`, and a text without any syntax.
import { badRequest } from '../base/errors.ts';
import type { SchemaField } from '../schema/model.ts';
import { MatchNoneQuery } from '../search/queries/fixed-queries.ts';
import { DEFAULT_EXPANSIONS, FuzzyQuery, MAX_EDITS } from '../search/queries/fuzzy-query.ts';
import { HashRangeQuery } from '../search/queries/hash-range-query.ts';
import { TermQuery } from '../search/queries/term-query.ts';
import type { Query } from '../search/query.ts';
import { prefixQuery, setQuery, valueQuery } from './field-query.ts';
import type { ParserRequest } from './model.ts';

/** Solr's ways of running a set of terms, which all match the same. */
const TERMS_METHOD = /^(termsFilter|booleanQuery|automaton|docValuesTermsFilter(PerSegment|TopLevel)?)$/;

const fieldOf = ({ localParams, context }: ParserRequest): SchemaField =>
  context.schema.field(localParams.required('f'));

export function parseField(request: ParserRequest): Query {
  return valueQuery(fieldOf(request), request.text ?? '', request.context, request.localParams);
}

export function parseTerm(request: ParserRequest): Query {
  const field = fieldOf(request);
  return field.type.kind === 'text' ? new TermQuery(field, request.text ?? '') : parseField(request);
}

export function parseRaw({ text = '', localParams, context }: ParserRequest): Query {
  const field = context.schema.find(localParams.required('f'));
  return field ? new TermQuery(field, text) : new MatchNoneQuery();
}

export function parsePrefix(request: ParserRequest): Query {
  return prefixQuery(fieldOf(request), request.text ?? '');
}

export function parseFuzzy(request: ParserRequest): Query {
  const { text = '', localParams } = request;
  const field = fieldOf(request);
  const maxEdits = localParams.int('maxEdits', MAX_EDITS);
  const prefixLength = localParams.int('prefixLength', 0);
  const maxExpansions = localParams.int('maxExpansions', DEFAULT_EXPANSIONS);
  if (maxEdits < 0 || maxEdits > MAX_EDITS || prefixLength < 0 || maxExpansions < 1) {
    throw badRequest(
      `The fuzzy parser needs maxEdits from 0 to ${MAX_EDITS}, prefixLength from 0 and maxExpansions from 1.`,
    );
  }
  const mostTerms = Math.min(maxExpansions, request.context.config.query.maxBooleanClauses);
  const transpositions = localParams.bool('transpositions', true);
  return new FuzzyQuery(field, field.type.multiTerm(text), maxEdits, prefixLength, mostTerms, transpositions);
}

export function parseTerms(request: ParserRequest): Query {
  const { text = '', localParams, context } = request;
  const field = fieldOf(request);
  const method = localParams.get('method', 'termsFilter');
  if (!TERMS_METHOD.test(method)) throw badRequest(`The terms parser has no method "${method}". Leave it out.`);
  const separator = localParams.get('separator', ',');
  const list = separator === ' ' ? text.trim() : text;
  return list === ''
    ? new MatchNoneQuery()
    : setQuery(field, list.split(separator === ' ' ? /\s+/ : separator), context);
}

/** As `terms`, without those that more than `maxDocFreq` documents have. */
export function parseGraphTerms(request: ParserRequest): Query {
  const { text = '', localParams, context } = request;
  const field = fieldOf(request);
  const most = localParams.int('maxDocFreq', Infinity);
  const isRare = (value: string): boolean =>
    most === Infinity || context.searcher.docSet(setQuery(field, [value], context)).size <= most;
  return text === '' ? new MatchNoneQuery() : setQuery(field, text.split(',').filter(isRare), context);
}

export function parseHashRange(request: ParserRequest): Query {
  const field = fieldOf(request);
  const [lower, upper] = [request.localParams.int('l'), request.localParams.int('u')];
  if (lower === undefined || upper === undefined) throw badRequest('A hash range needs its bounds, l and u.');
  if (field.type.column !== 'terms') throw badRequest(`A hash range needs a string field, which ${field.name} is not.`);
  return new HashRangeQuery(field, lower, upper);
}
