// What the MoreLikeThis component and handler share.
import { badRequest } from '../../base/errors.ts';
import { Float } from '../../base/values.ts';
import { parseFieldBoosts } from '../../query/dismax/field-lists.ts';
import { valueQuery } from '../../query/field-query.ts';
import { type InterestingTerm, Likeness, likeQuery } from '../../query/more-like-this/likeness.ts';
import { documentKey } from '../../search/field-tokens.ts';
import type { Query } from '../../search/query.ts';
import type { Search } from '../component.ts';

export function readLikeness({ params, context }: Search): Likeness {
  const names = params.names('mlt.fl');
  if (names.length === 0) throw badRequest('Missing required parameter: mlt.fl. Name the fields to compare.');
  const fields = names.flatMap((name) => context.schema.find(name) ?? []);
  return new Likeness(context, {
    fields,
    fieldBoosts: parseFieldBoosts(params.getAll('mlt.qf')),
    params,
    prefix: 'mlt.',
  });
}

/** The search for documents with these terms, best first, without the document that they came from. */
export function similarSearch(search: Search, terms: readonly InterestingTerm[], source?: number): Search {
  const { searcher, context, params, main } = search;
  const { schema } = context;
  let itself: Query | undefined;
  if (source !== undefined && schema.uniqueKey) {
    itself = valueQuery(schema.uniqueKey, documentKey(searcher, schema, source), context);
  }
  const query = likeQuery(terms, itself);
  return { ...search, params: params.without('cursorMark'), main: { ...main, query, highlightQuery: query }, sort: [] };
}

export const qualifiedName = ({ field, term }: InterestingTerm): string => `${field.name}:${term}`;

/** What `mlt.interestingTerms` asks for: `list`, `details` or nothing. */
export const termsStyle = ({ params }: Search): string | undefined => params.get('mlt.interestingTerms')?.toLowerCase();

export const termBoosts = (terms: readonly InterestingTerm[]): [string, Float][] =>
  terms.map((term) => [qualifiedName(term), new Float(term.boost)]);
