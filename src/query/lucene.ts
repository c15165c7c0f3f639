import { hasSolr4Defaults } from '../config/solr-config.ts';
import type { Query } from '../search/query.ts';
import type { ParserRequest } from './model.ts';
import { QueryBuilder, requiresAllTerms } from './query-builder.ts';

/** The standard query parser. */
export function parseLucene({ text, params, context, isFilter }: ParserRequest): Query | undefined {
  if (!text) return undefined;
  return new QueryBuilder(context, {
    defaultField: params.get('df') ?? context.schema.defaultSearchField,
    requiresAll: requiresAllTerms(params, context),
    splitsOnWhitespace: params.bool('sow', hasSolr4Defaults(context.config)),
    allowsSubqueries: true,
  }).parse(text, isFilter);
}
