import { badRequest } from '../base/errors.ts';
import { limitNote, limits } from '../base/limits.ts';
import { DocumentList } from '../base/values.ts';
import { DocSetCollector } from '../search/collect.ts';
import type { DocSet } from '../search/doc-set.ts';
import { MatchAllQuery } from '../search/queries/fixed-queries.ts';
import { type Hit, topCollector } from '../search/top-docs.ts';
import type { Results, Search } from './component.ts';
import { decodeCursor, encodeCursor } from './cursor.ts';
import { withFieldFacts } from './fields/field-facts.ts';
import { matchesOf, restrict } from './matching.ts';

export function documentList(
  search: Search,
  hits: readonly Hit[],
  numFound: number,
  start: number,
  maxScore: number,
): DocumentList {
  const { fields } = search;
  const list = new DocumentList(numFound, start, fields.documents(hits, search));
  if (fields.wantsScores) list.maxScore = maxScore;
  return withFieldFacts(list, fields, search);
}

/** The plain search: one page of the matches, in order. */
export function rank(search: Search, needsMatches: boolean): Results {
  const { searcher, params, sort, start, rows, fields, stopAt } = search;
  const mark = params.get('cursorMark');
  const after = mark === undefined ? undefined : decodeCursor(mark, search);
  const restriction = restrict(search, search.main.query, search.filters);
  const { query, filter } = restriction;
  const top = topCollector(searcher, {
    sort,
    after,
    limit: rows > 0 ? start + Math.min(rows, limits.rows + 1) : 0,
    wantsScores: fields.wantsScores,
  });
  const gatherer = needsMatches && !(query instanceof MatchAllQuery) ? new DocSetCollector(searcher.leaves) : undefined;
  const outcome = searcher.search(query, gatherer ? [top, gatherer] : [top], { filter, stopAt });
  const hits = top.hits().slice(start);
  if (hits.length > limits.rows) {
    throw badRequest(`The answer has too many documents ${limitNote('rows')}. Page with cursorMark, or use /export.`);
  }
  const lastKeys = hits.at(-1)?.keys;
  let matches: DocSet | undefined;
  return {
    hits,
    numFound: outcome.matches,
    isPartial: outcome.isPartial,
    sections: {
      response: documentList(search, hits, outcome.matches, start, top.maxScore),
      nextCursorMark: mark !== undefined && lastKeys ? encodeCursor(lastKeys) : mark,
    },
    matches: () => (matches ??= gatherer?.docSet() ?? matchesOf(searcher, restriction)),
  };
}
