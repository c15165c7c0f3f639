import { setQuery } from '../../query/field-query.ts';
import { DocSet } from '../../search/doc-set.ts';
import { BooleanQuery } from '../../search/queries/boolean-query.ts';
import { DocSetQuery, MatchAllQuery, MatchNoneQuery } from '../../search/queries/fixed-queries.ts';
import type { Query } from '../../search/query.ts';
import type { Collection } from '../collection.ts';
import { PARSER_PROPERTIES } from '../descriptor.ts';
import { fail, refuse } from '../log.ts';
import { LabelQuery } from '../queries/label-query.ts';
import { enhancedParser, queryContextOf } from '../queries/parser.ts';
import { flag, integer, limit, list, object, optional, POSITIVE, text, type ValueOf } from '../request/properties.ts';
import { define, type Families, idsOf, link, required, type TypesOf } from './model.ts';
import { operator } from './weights.ts';

function combine(queries: readonly Query[], how: 'OR' | 'AND', minOrMatches: number = 1): Query {
  const occur = how === 'AND' ? 'must' : 'should';
  return new BooleanQuery(
    queries.map((query) => ({ occur, query })),
    how === 'OR' ? minOrMatches : 0,
  );
}

const filtered = (query: Query, filter: Query): Query =>
  new BooleanQuery([
    { occur: 'must', query },
    { occur: 'filter', query: filter },
  ]);

function valuesQuery(fields: Families['contentFields'], values: readonly string[], collection: Collection): Query {
  if (fields.size === 0) refuse('A query for field values needs at least one field.');
  if (values.length === 0) return new MatchNoneQuery();
  return BooleanQuery.anyOf(
    [...fields.keys()].map((name) => setQuery(collection.field(name), values, queryContextOf(collection))),
  );
}

export const QUERIES: TypesOf<'query'> = {
  all: define({}, () => new MatchAllQuery()),
  complement: define(
    { query: required('query') },
    ({ query }) =>
      new BooleanQuery([
        { occur: 'must', query: new MatchAllQuery() },
        { occur: 'mustNot', query },
      ]),
  ),
  composite: define({ operator, queries: list(required('query')) }, ({ operator, queries }) =>
    combine(queries, operator),
  ),
  filter: define({ query: required('query'), filter: required('query') }, ({ query, filter }) =>
    filtered(query, filter),
  ),
  forDocumentFields: define(
    { documents: link('documents'), queryBuilder: link('queryBuilder') },
    ({ documents, queryBuilder }, { collection }) => {
      const ids = idsOf(documents);
      if (ids.length !== 1) refuse(`query:forDocumentFields needs exactly one document, but got ${ids.length}.`);
      return queryBuilder((name) => collection.values(ids[0], name));
    },
  ),
  forFieldValues: define(
    { fields: link('contentFields'), values: list(text()) },
    ({ fields, values }, { collection }) => valuesQuery(fields, values, collection),
  ),
  forLabels: define(
    { labels: link('labels'), fields: link('featureFields'), minOrMatches: integer(1, POSITIVE), operator },
    ({ fields, labels, minOrMatches, operator }, { features }) => {
      const clauses = labels.map(({ label }) => [{ label, weight: 1 }]);
      return new LabelQuery(features, {
        fields,
        clauses,
        minMatches: operator === 'AND' ? labels.length : minOrMatches,
        weighsFrequency: true,
      });
    },
  ),
  fromDocuments: define(
    { buildFromDocumentIds: flag(false), documents: link('documents') },
    ({ buildFromDocumentIds, documents }, { collection }) => {
      if (documents.query && !buildFromDocumentIds) return documents.query;
      return new DocSetQuery(DocSet.of(collection.searcher.leaves, Int32Array.from(idsOf(documents)).sort()));
    },
  ),
  fromQueryBuilder: define({ queryBuilder: link('queryBuilder') }, ({ queryBuilder }) =>
    queryBuilder((name) =>
      refuse(`query:fromQueryBuilder has no document to read '${name}' from. Give the variable an "input".`),
    ),
  ),
  string: define({ query: text(''), queryParser: link('queryParser', 'project') }, ({ query, queryParser }) =>
    queryParser(query),
  ),
};

export const QUERY_PARSERS: TypesOf<'queryParser'> = {
  enhanced: define(PARSER_PROPERTIES, enhancedParser),
  project: define({ queryParserKey: text('') }, ({ queryParserKey: key }, scope) => {
    const { queryParsers } = scope.collection.descriptor;
    const keys = [...queryParsers.keys()];
    if (keys.length === 0) fail('E040', 'The descriptor declares no query parser.');
    const settings = queryParsers.get(key || keys[0]);
    if (!settings) fail('E041', `Unknown query parser: '${key}'. Available query parsers: '${keys.join("', '")}'.`);
    return enhancedParser(settings, scope, key);
  }),
};

const VARIABLE = object({
  variable: text(),
  input: optional(list(text())),
  labelFilter: link('labelFilter', 'acceptAll'),
  maxValues: limit(),
  quote: flag(true),
});
type Variable = ValueOf<typeof VARIABLE>;
type Inputs = Parameters<Families['queryBuilder']>[0];

const givenTo = ({ variable, input }: Variable, inputs: Inputs): readonly string[] => input ?? inputs(variable);
const valuesOf = (variable: Variable, inputs: Inputs): string[] =>
  givenTo(variable, inputs).filter(variable.labelFilter).slice(0, variable.maxValues);

export const QUERY_BUILDERS: TypesOf<'queryBuilder'> = {
  aligned: define(
    {
      queryBuilder: link('queryBuilder'),
      variables: list(VARIABLE),
      operator,
      minOrMatches: integer(1, POSITIVE),
      distinct: flag(false),
    },
    ({ queryBuilder, variables, operator, minOrMatches, distinct }) =>
      (inputs: Inputs) => {
        const columns = variables.map((variable) => givenTo(variable, inputs).slice(0, variable.maxValues));
        const tuples = (columns.at(0) ?? [])
          .map((_, row) => columns.map((column) => column[row]))
          .filter((tuple) => tuple.every((value, i) => value !== undefined && variables[i].labelFilter(value)));
        const kept = distinct ? [...new Map(tuples.map((tuple) => [JSON.stringify(tuple), tuple])).values()] : tuples;
        const queries = kept.map((tuple) =>
          queryBuilder((name) => {
            const place = variables.findIndex(({ variable }) => variable === name);
            return place < 0 ? inputs(name) : [tuple[place]];
          }),
        );
        return combine(queries, operator, minOrMatches);
      },
  ),
  all: define({}, () => () => new MatchAllQuery()),
  composite: define(
    { operator, queryBuilders: list(required('queryBuilder')) },
    ({ operator, queryBuilders }) =>
      (inputs: Inputs) =>
        combine(
          queryBuilders.map((build) => build(inputs)),
          operator,
        ),
  ),
  filter: define(
    { query: required('queryBuilder'), filter: required('queryBuilder') },
    ({ query, filter }) =>
      (inputs: Inputs) =>
        filtered(query(inputs), filter(inputs)),
  ),
  forFieldValues: define(
    { fields: link('contentFields'), variables: list(VARIABLE) },
    ({ fields, variables }, { collection }) =>
      (inputs: Inputs) =>
        valuesQuery(
          fields,
          variables.flatMap((variable) => valuesOf(variable, inputs)),
          collection,
        ),
  ),
  if: define(
    { variables: list(VARIABLE), ifTrue: required('queryBuilder'), ifFalse: link('queryBuilder', 'none') },
    ({ variables, ifTrue, ifFalse }) =>
      (inputs: Inputs) =>
        (variables.every((variable) => valuesOf(variable, inputs).length > 0) ? ifTrue : ifFalse)(inputs),
  ),
  none: define({}, () => () => new MatchNoneQuery()),
  string: define(
    { query: text(), queryParser: link('queryParser', 'project'), variables: list(VARIABLE) },
    ({ query, queryParser, variables }) =>
      (inputs: Inputs) => {
        const expand = (written: string, name: string): string => {
          const variable = variables.find((one) => one.variable === name);
          if (!variable) return written;
          const values = valuesOf(variable, inputs).map((value) =>
            variable.quote ? `"${value.replace(/["\\]/g, '\\$&')}"` : value,
          );
          return values.length === 1 ? values[0] : `(${values.join(' OR ') || '-*:*'})`;
        };
        return queryParser(query.replace(/<([^<>]+)>/g, expand));
      },
  ),
};
