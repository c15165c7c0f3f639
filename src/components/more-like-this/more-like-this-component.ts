import type { Value, ValueObject } from '../../base/values.ts';
import { type InterestingTerm, likeQuery } from '../../query/more-like-this/likeness.ts';
import { formatExplanation } from '../../search/explanation.ts';
import { documentKey } from '../../search/field-tokens.ts';
import type { Hit } from '../../search/top-docs.ts';
import type { ComponentFactory, Search } from '../component.ts';
import { asksForAnyDebug } from '../debug/parts.ts';
import { rank } from '../ranking.ts';
import { qualifiedName, readLikeness, similarSearch, termBoosts, termsStyle } from './similar-documents.ts';

function describe(
  { searcher, definition, main }: Search,
  terms: readonly InterestingTerm[],
  hits: readonly Hit[],
): ValueObject {
  const explain = searcher.explainer(main.query);
  const query = String(likeQuery(terms));
  return {
    rawMLTQuery: query,
    boostedMLTQuery: query,
    realMLTQuery: String(main.query),
    explain: new Map(
      hits.map(({ doc }) => [documentKey(searcher, definition.schema, doc), formatExplanation(explain(doc))]),
    ),
  };
}

/** For each result, the documents most like it. The search's filters do not apply to them. */
export const moreLikeThisComponent: ComponentFactory = () => ({
  isRequested: (params) => params.bool('mlt', false),
  respond(search, { hits }) {
    const likeness = readLikeness(search);
    const rows = Math.max(0, search.params.int('mlt.count', 5));
    const style = termsStyle(search);
    const moreLikeThis = new Map<string, Value>();
    const interestingTerms = new Map<string, Value>();
    const debug = asksForAnyDebug(search.params) ? new Map<string, Value>() : undefined;
    for (const { doc } of hits) {
      const key = documentKey(search.searcher, search.definition.schema, doc);
      const terms = likeness.ofDocument(doc);
      const similar = { ...similarSearch(search, terms, doc), filters: [], start: 0, rows };
      const results = rank(similar, false);
      moreLikeThis.set(key, results.sections.response ?? null);
      debug?.set(key, describe(similar, terms, results.hits));
      if (style === 'list') interestingTerms.set(key, terms.map(qualifiedName));
      if (style === 'details') interestingTerms.set(key, new Map(termBoosts(terms)));
    }
    return {
      interestingTerms: style === 'list' || style === 'details' ? interestingTerms : undefined,
      moreLikeThis,
      debug: debug && { moreLikeThis: debug },
    };
  },
});
