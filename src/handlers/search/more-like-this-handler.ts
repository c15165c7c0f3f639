// Searches for documents like the first match of `q`, or like a posted text.
import { badRequest } from '../../base/errors.ts';
import { NamedList, type Value, type ValueObject } from '../../base/values.ts';
import { debugComponent } from '../../components/debug/debug-component.ts';
import { addSections } from '../../components/debug/parts.ts';
import { facetComponent } from '../../components/facets/facet-component.ts';
import {
  readLikeness,
  similarSearch,
  termBoosts,
  termsStyle,
} from '../../components/more-like-this/similar-documents.ts';
import { parseSearch } from '../../components/parse-search.ts';
import { rank } from '../../components/ranking.ts';
import type { HandlerFactory, SolrRequest } from '../handler.ts';

function postedText({ bodies, params }: SolrRequest): string | undefined {
  if (bodies.length > 1) throw badRequest('MoreLikeThis takes one text at a time.');
  if (bodies.length === 1) return Buffer.from(bodies[0].bytes).toString();
  if (params.get('q')?.trim()) return undefined;
  throw badRequest('MoreLikeThis needs either a query (q) or a posted text to find similar documents.');
}

export const moreLikeThisHandler: HandlerFactory = (spec, definition) => {
  const [facets, debug] = [facetComponent(), debugComponent(undefined, definition)];
  return {
    kind: 'search',
    handle(request, { searcher }) {
      const { params } = request;
      const search = parseSearch(params, spec, definition, searcher);
      const likeness = readLikeness(search);
      const text = postedText(request);
      const start = Math.max(0, params.int('mlt.match.offset', 0));
      const match = text === undefined ? rank({ ...search, filters: [], sort: [], start, rows: 1 }, false) : undefined;
      const source = match?.hits.at(0)?.doc;
      const terms = source === undefined ? likeness.ofText(text ?? '') : likeness.ofDocument(source);
      const similar = similarSearch(search, terms, source);
      const results = rank(similar, false);
      const sections: Record<string, Value | undefined> = {
        match: params.bool('mlt.match.include', true) ? match?.sections.response : undefined,
        response: match?.hits.length === 0 ? null : results.sections.response,
      };
      if (termsStyle(search) === 'list') sections.interestingTerms = terms.map(({ term }) => term);
      if (termsStyle(search) === 'details') sections.interestingTerms = new NamedList(termBoosts(terms));
      if (facets.isRequested(params, search.json)) addSections(sections, facets.respond?.(similar, results));
      if (debug.isRequested(params, search.json)) {
        // It shows the query of the terms alone, which no parser made.
        const shown = debug.respond?.(similarSearch(search, terms), results).debug as ValueObject;
        const filters = shown.filter_queries ? undefined : { filter_queries: null, parsed_filter_queries: [] };
        addSections(sections, { debug: { ...shown, ...(shown.QParser !== undefined && filters), QParser: undefined } });
      }
      if (sections.response === null && sections.facet_counts) sections.facet_counts = null;
      return { sections };
    },
  };
};
