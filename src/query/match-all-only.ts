// The query parsers are not wired in yet: only *:* is understood, and anything else is an error.
import { badRequest } from '../base/errors.ts';
import { Params } from '../base/params.ts';
import type { ValueObject } from '../base/values.ts';
import type { SolrConfig } from '../config/model.ts';
import type { Schema } from '../schema/model.ts';
import { MatchAllQuery } from '../search/queries/fixed-queries.ts';
import type { Query } from '../search/query.ts';
import type { Searcher } from '../search/searcher.ts';

export interface QueryContext {
  schema: Schema;
  config: SolrConfig;
  params: Params;
  searcher: Searcher;
}
interface ParsedQuery {
  query?: Query;
  localParams: Params;
  parserName: string;
  highlightQuery?: Query;
  debug?: ValueObject;
}

export const createQueryContext = (context: QueryContext): QueryContext => context;

export function unsupported(...[text]: [string | undefined, ...unknown[]]): never {
  throw badRequest(`Cannot parse "${text}": only *:* is supported.`);
}

export function parseQuery(...[text]: [string | undefined, ...unknown[]]): ParsedQuery {
  return text === '*:*'
    ? { query: new MatchAllQuery(), localParams: Params.EMPTY, parserName: 'LuceneQParser' }
    : unsupported(text);
}
