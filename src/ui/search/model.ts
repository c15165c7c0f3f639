// A core's search handlers, and the shape of their answers.
import { type Pairs, type Query, solr, withParams } from '../api.ts';
import { loadHandlers } from '../cores.ts';
import { fieldsOfClass, loadSchema, namesOf, type Schema, textFields } from '../schema.ts';

export type SolrDocument = Readonly<Record<string, unknown>>;

export interface DocumentList {
  readonly numFound: number;
  readonly start: number;
  readonly docs: readonly SolrDocument[];
}

export interface Explanation {
  readonly value: number;
  readonly description: string;
  readonly details?: readonly Explanation[];
}

interface FacetCounts {
  readonly facet_queries?: Readonly<Record<string, number>>;
  readonly facet_fields?: Readonly<Record<string, Pairs<number>>>;
  readonly facet_ranges?: Readonly<Record<string, { counts: Pairs<number>; end: string | number }>>;
}

export interface SearchAnswer {
  readonly responseHeader?: { readonly QTime: number; readonly params?: Readonly<Record<string, string | string[]>> };
  readonly response?: DocumentList;
  readonly facet_counts?: FacetCounts;
  readonly highlighting?: Readonly<Record<string, Readonly<Record<string, readonly string[]>>>>;
  readonly spellcheck?: { readonly collations?: Pairs<string | { collationQuery: string }> };
  readonly debug?: {
    readonly parsedquery_toString?: string;
    readonly explain?: Readonly<Record<string, Explanation | string>>;
  };
}

export interface SearchSetup {
  readonly core: string;
  readonly schema: Schema;
  /** The paths of the handlers that only read. */
  readonly handlers: readonly string[];
}

/** Characters for private use stand around a highlight, so that a snippet is never read as markup. */
export const [MARK_START, MARK_END] = ['\uE000', '\uE001'];
const MOST_FACETS = 8;

export async function loadSearchSetup(core: string, signal: AbortSignal): Promise<SearchSetup> {
  const [schema, declared] = await Promise.all([loadSchema(core, signal), loadHandlers(core, signal)]);
  const handlers = Object.entries(declared)
    .filter(
      ([path, handler]) => path.startsWith('/') && /(Search|StandardRequest|MoreLikeThis)Handler$/.test(handler.class),
    )
    .map(([path]) => path);
  return { core, schema, handlers: [...new Set(['/select', ...handlers])] };
}

/** Searches, asking for the answer in the form that the pages read. */
export function search<T = SearchAnswer>(core: string, handler: string, query: Query, signal: AbortSignal): Promise<T> {
  const params = withParams(query, {
    echoParams: 'all',
    omitHeader: false,
    'json.wrf': undefined,
    'debug.explain.structured': true,
    'hl.encoder': '',
    'hl.simple.pre': MARK_START,
    'hl.simple.post': MARK_END,
    'hl.tag.pre': MARK_START,
    'hl.tag.post': MARK_END,
  });
  return solr(core + handler, params, { signal });
}

/** How a search box asks: through the core's /browse handler, or else in all its text, with its strings as facets. */
export function searchBoxRequest({ schema, handlers }: SearchSetup, text: string): [handler: string, query: Query] {
  const query = { q: text.trim() || undefined, 'q.alt': '*:*', defType: 'edismax' };
  if (handlers.includes('/browse')) return ['/browse', query];
  const strings = fieldsOfClass(schema, /(Str|Bool|Enum)Field(Type)?$/).filter(({ name }) => !name.startsWith('_'));
  const searched = [...textFields(schema), ...strings.filter(({ indexed }) => indexed)];
  const facets = strings.filter(
    ({ name, docValues, uninvertible }) => name !== schema.uniqueKey && (docValues || uninvertible),
  );
  return [
    '/select',
    {
      ...query,
      qf: namesOf(searched).join(' '),
      facet: true,
      'facet.limit': 10,
      'facet.field': namesOf(facets).slice(0, MOST_FACETS),
    },
  ];
}

/** The field that names a document best. */
export const titleField = (document: SolrDocument): string | undefined =>
  [/^title(_|$)/i, /^(name|headline|subject|label)(_|$)/i]
    .map((pattern) => Object.keys(document).find((name) => pattern.test(name)))
    .find(Boolean);

/** A query for exactly this term. The server would take a bare `${` for a macro. */
export const termQuery = (field: string, term: string): string =>
  term.includes('${') ? `{!term f=${field} v='${term.replace(/['{\\]/g, '\\$&')}'}` : `{!term f=${field}}${term}`;
