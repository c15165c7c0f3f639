// Lucene's XML query language.
import { badRequest, withPlace } from '../base/errors.ts';
import { didYouMean } from '../base/nearest-name.ts';
import { Params } from '../base/params.ts';
import type { XmlElement } from '../config/xml-element.ts';
import { parseXml } from '../config/xml-reader.ts';
import type { SchemaField } from '../schema/model.ts';
import { BooleanQuery, type Occur } from '../search/queries/boolean-query.ts';
import { DisMaxQuery } from '../search/queries/dismax-query.ts';
import { MatchAllQuery, MatchNoneQuery } from '../search/queries/fixed-queries.ts';
import { TermQuery } from '../search/queries/term-query.ts';
import { ConstantScoreQuery } from '../search/queries/wrapper-queries.ts';
import type { Query } from '../search/query.ts';
import { SpanQuery } from '../search/spans/span-query.ts';
import { spanNear, spanOr, type SpanPattern, spanTerm } from '../search/spans/spans.ts';
import { withBoost } from './boolean.ts';
import { chosen } from './choices.ts';
import { rangeQuery } from './field-query.ts';
import { checkClauseCount } from './limits.ts';
import { parseLucene } from './lucene.ts';
import type { ParserRequest } from './model.ts';

const OCCURS: ReadonlyMap<string, Occur> = new Map<string, Occur>([
  ['should', 'should'],
  ['must', 'must'],
  ['mustNot', 'mustNot'],
  ['filter', 'filter'],
]);

/** An element, with the `fieldName` that it inherits. */
class QueryElement {
  readonly attributes: Params;
  readonly fieldName: string | undefined;

  constructor(
    readonly xml: XmlElement,
    readonly request: ParserRequest,
    outerField?: string,
  ) {
    this.attributes = Params.of(xml.attributes);
    this.fieldName = this.attributes.get('fieldName') ?? outerField;
  }

  get text(): string {
    return this.xml.text.trim();
  }

  get children(): QueryElement[] {
    checkClauseCount(this.xml.children.length, this.request.context.config.query.maxBooleanClauses);
    return this.xml.children.map((child) => new QueryElement(child, this.request, this.fieldName));
  }

  /** The first child, of a tag if one is given. */
  child(tag?: string): QueryElement {
    const child = this.children.find(({ xml }) => tag === undefined || xml.tag === tag);
    if (!child) throw badRequest(`<${this.xml.tag}> needs ${tag ? `<${tag}>` : 'a query'} inside it.`);
    return child;
  }

  /** Its own, or else that of its first descendant. */
  get field(): SchemaField {
    if (this.fieldName !== undefined) return this.request.context.schema.field(this.fieldName);
    if (this.xml.children.length === 0) throw badRequest(`<${this.xml.tag}> needs the attribute fieldName.`);
    return this.child().field;
  }

  get terms(): string[] {
    return this.field.type.queryAnalyzer.analyze(this.text).tokens.map(({ text }) => text);
  }

  build<T>(builders: Readonly<Record<string, (element: QueryElement) => T>>): T {
    const { tag } = this.xml;
    if (!Object.hasOwn(builders, tag))
      throw badRequest(`<${tag}> cannot stand here.${didYouMean(tag, Object.keys(builders))}`);
    return this.request.context.nesting.enter(() => builders[tag](this));
  }
}

const SPANS: Readonly<Record<string, (element: QueryElement) => SpanPattern>> = {
  SpanTerm: ({ text }) => spanTerm(text),
  SpanOrTerms: ({ terms }) => spanOr(terms.map(spanTerm)),
  SpanOr: ({ children }) => spanOr(children.map(patternOf)),
  SpanNear: ({ children, attributes }) =>
    spanNear(children.map(patternOf), attributes.int('slop', 0), attributes.bool('inOrder', false)),
  SpanNot: (element) => ({
    kind: 'not',
    include: patternOf(element.child('Include').child()),
    exclude: patternOf(element.child('Exclude').child()),
  }),
  SpanFirst: (element) => within(element, 0),
  SpanPositionRange: (element) => within(element, element.attributes.int('start', 1)),
};

function patternOf(element: QueryElement): SpanPattern {
  return element.build(SPANS);
}

function within(element: QueryElement, start: number): SpanPattern {
  return { kind: 'within', include: patternOf(element.child()), start, end: element.attributes.int('end', 1) };
}

function range({ field, attributes, request }: QueryElement): Query {
  const [lower, upper] = [attributes.get('lowerTerm'), attributes.get('upperTerm')];
  const [includesLower, includesUpper] = [attributes.bool('includeLower', true), attributes.bool('includeUpper', true)];
  return rangeQuery(field, { lower, upper, includesLower, includesUpper }, request.context);
}

const spans = (element: QueryElement): Query => new SpanQuery(element.field, patternOf(element));

const QUERIES: Readonly<Record<string, (element: QueryElement) => Query>> = {
  MatchAllDocsQuery: () => new MatchAllQuery(),
  TermQuery: ({ field, text }) => new TermQuery(field, text),
  TermsQuery: ({ field, terms, attributes }) =>
    new BooleanQuery(
      terms.map((term) => ({ occur: 'should', query: new TermQuery(field, term) })),
      attributes.int('minimumNumberShouldMatch', 0),
    ),
  BooleanQuery: ({ children, attributes }) =>
    new BooleanQuery(
      children.map((clause) => ({
        occur: chosen('occurs', clause.attributes.get('occurs', 'should'), OCCURS),
        query: queryOf(clause.child()),
      })),
      attributes.int('minimumNumberShouldMatch', 0),
    ),
  DisjunctionMaxQuery: ({ children, attributes }) =>
    new DisMaxQuery(children.map(queryOf), attributes.float('tieBreaker', 0)),
  ConstantScoreQuery: (element) => new ConstantScoreQuery(queryOf(element.child())),
  UserQuery: ({ text, fieldName, request }) =>
    parseLucene({ ...request, text, params: request.params.with({ df: fieldName, sow: 'true' }) }) ??
    new MatchNoneQuery(),
  RangeQuery: range,
  PointRangeQuery: range,
  LegacyNumericRangeQuery: range,
  ...Object.fromEntries(Object.keys(SPANS).map((tag) => [tag, spans])),
};

function queryOf(element: QueryElement): Query {
  return withBoost(element.build(QUERIES), element.attributes.float('boost'));
}

export function parseXmlQuery(request: ParserRequest): Query | undefined {
  const { text } = request;
  if (!text) return undefined;
  if (text.includes('<!DOCTYPE')) throw badRequest('An XML query cannot have a DOCTYPE.');
  return withPlace('XML query', () => queryOf(new QueryElement(parseXml(text), request)));
}
