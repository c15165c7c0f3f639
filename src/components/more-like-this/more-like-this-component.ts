import type { Value } from '../../base/values.ts';
import { documentKey } from '../../search/field-tokens.ts';
import type { ComponentFactory } from '../component.ts';
import { rank } from '../ranking.ts';
import { qualifiedName, readLikeness, similarSearch, termBoosts, termsStyle } from './similar-documents.ts';

/** For each result, the documents most like it. The search's filters do not apply to them. */
export const moreLikeThisComponent: ComponentFactory = () => ({
  isRequested: (params) => params.bool('mlt', false),
  respond(search, { hits }) {
    const likeness = readLikeness(search);
    const rows = Math.max(0, search.params.int('mlt.count', 5));
    const style = termsStyle(search);
    const moreLikeThis = new Map<string, Value>();
    const interestingTerms = new Map<string, Value>();
    for (const { doc } of hits) {
      const key = documentKey(search.searcher, search.definition.schema, doc);
      const terms = likeness.ofDocument(doc);
      const similar = { ...similarSearch(search, terms, doc), filters: [], start: 0, rows };
      moreLikeThis.set(key, rank(similar, false).sections.response ?? null);
      if (style === 'list') interestingTerms.set(key, terms.map(qualifiedName));
      if (style === 'details') interestingTerms.set(key, new Map(termBoosts(terms)));
    }
    return { interestingTerms: style === 'list' || style === 'details' ? interestingTerms : undefined, moreLikeThis };
  },
});
