// The parameters that dismax and edismax share.
import { badRequest } from '../../base/errors.ts';
import type { ValueObject } from '../../base/values.ts';
import type { Query } from '../../search/query.ts';
import { withBoost } from '../boolean.ts';
import type { ParserRequest } from '../model.ts';
import { requiresAllTerms } from '../query-builder.ts';
import { type FieldBoosts, parseFieldBoosts } from './field-lists.ts';

export function queryFields({ params, context }: ParserRequest): FieldBoosts {
  const fields = parseFieldBoosts(params.getAll('qf'));
  if (fields.size > 0) return fields;
  const fallback = params.get('df') ?? context.schema.defaultSearchField;
  if (fallback === undefined) throw badRequest('There are no fields to search. Set qf or df.');
  return new Map([[fallback, undefined]]);
}

export function minShouldMatchSpec({ params, context }: ParserRequest): string {
  return params.get('mm') ?? (requiresAllTerms(params, context) ? '100%' : '0%');
}

export function subqueryOf({ context, localParams }: ParserRequest, text: string | undefined): Query | undefined {
  return context.subquery(text, { defaultType: localParams.get('defType') }).query;
}

export function boostQueries(request: ParserRequest): Query[] {
  return request.params.getAll('bq').flatMap((text) => (text.trim() === '' ? [] : (subqueryOf(request, text) ?? [])));
}

export function boostFunctions({ params, context }: ParserRequest): Query[] {
  return params.getAll('bf').flatMap((list) =>
    [...parseFieldBoosts([list])].flatMap(([text, boost]) => {
      const { query } = context.subquery(text, { defaultType: 'func' });
      return query ? [withBoost(query, boost)] : [];
    }),
  );
}

export function describeBoosts(
  { params }: ParserRequest,
  alternative: Query | undefined,
  boosts: readonly Query[],
): ValueObject {
  const listOf = (name: string): string[] | null => (params.has(name) ? [...params.getAll(name)] : null);
  return {
    altquerystring: alternative?.toString() ?? null,
    ...(params.has('bq') && { boost_queries: listOf('bq'), parsed_boost_queries: boosts.map(String) }),
    boostfuncs: listOf('bf'),
  };
}
