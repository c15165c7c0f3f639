// What query parsers are given, and what they return.
import type { Params } from '../base/params.ts';
import type { ValueObject } from '../base/values.ts';
import type { SolrConfig } from '../config/model.ts';
import type { CoreDefinition } from '../schema/core-definition.ts';
import type { Clock, Schema, SchemaField } from '../schema/model.ts';
import type { Range } from '../search/queries/multi-term-query.ts';
import type { Query } from '../search/query.ts';
import type { Searcher } from '../search/searcher.ts';
import type { NestingGuard } from './limits.ts';

export interface ParseOptions {
  /** The parser for a text that names none; `lucene` if left out. */
  readonly defaultType?: string;
  /** Whether `{!…}` may choose the parser. In `parseQuery` it may, unless `defaultType` is another than `lucene`. */
  readonly allowLocalParams?: boolean;
  /** Scores will not be used, so a long list of values may become one set. */
  readonly isFilter?: boolean;
}

export interface QueryContext {
  readonly schema: Schema;
  readonly config: SolrConfig;
  readonly params: Params;
  readonly clock: Clock;
  readonly searcher: Searcher;
  readonly nesting: NestingGuard;
  /** Set for a function that will be given the main query's scores, which `cscore()` reads. */
  readonly hasScores?: boolean;
  /** Another core of this server, as `fromIndex` names it. */
  otherCore(name: string): { readonly definition: CoreDefinition; readonly searcher: Searcher };
  /** The same request, as another core understands it. */
  inCore(name: string): QueryContext;
  /** Parses a query inside another. Local params are allowed whatever the default type, and a purely negative
   * query is left as it is: see `makeQueryable`. */
  subquery(text: string | undefined, options?: ParseOptions): ParsedQuery;
}

/** What a kind of field does in place of the usual. */
export interface FieldQueries {
  value?(field: SchemaField, text: string, context: QueryContext, localParams?: Params): Query;
  range?(field: SchemaField, range: Range<string>, context: QueryContext): Query;
  exists?(field: SchemaField): Query;
}

export interface ParserRequest {
  /** The local parameter `v`, or else what follows the local params. */
  readonly text: string | undefined;
  readonly localParams: Params;
  /** The local params, and behind them the request's. */
  readonly params: Params;
  readonly isFilter: boolean;
  readonly context: QueryContext;
}

export interface ParserResult {
  /** Undefined for an empty text. */
  readonly query: Query | undefined;
  /** What to highlight, where that is only a part of the query. */
  readonly highlightQuery?: Query;
  /** A sort that the query's text gave. */
  readonly sort?: string;
  /** Entries for the answer's `debug` section. */
  readonly debug?: () => ValueObject;
}

export interface ParsedQuery extends ParserResult {
  readonly localParams: Params;
  readonly parserName: string;
  /** The class that Solr's debug output gives as `QParser`. */
  readonly parserClass: string;
}

export type QueryParser = (request: ParserRequest) => ParserResult | Query | undefined;
