import type { Params } from '../../base/params.ts';
import type { ResultDocument, Value } from '../../base/values.ts';
import type { QueryContext } from '../../query/context.ts';
import type { Query } from '../../search/query.ts';
import type { Searcher } from '../../search/searcher.ts';
import type { Hit } from '../../search/top-docs.ts';

/** What documents are shown for. A `Search` is one. */
export interface DocumentScope {
  readonly searcher: Searcher;
  readonly context: QueryContext;
  /** Absent when the documents were not found by a query, as in real-time get. */
  readonly main?: { readonly query: Query };
}

/** Adds something to a document that is not one of its own values: a function's result, or a transformer's. */
export interface PseudoField {
  readonly needsScores?: boolean;
  /** Does what is common to a page, and returns what changes each of its documents. */
  bind(scope: DocumentScope): (document: ResultDocument, hit: Hit) => void;
}

/** `key` is the name under which the answer shows it, and `args` are what the brackets hold after the name. */
export type TransformerFactory = (key: string, args: Params, context: QueryContext) => PseudoField;

/** A pseudo-field that sets one value, unless that is undefined. */
export function computedField(
  key: string,
  bind: (scope: DocumentScope) => (hit: Hit) => Value | undefined,
): PseudoField {
  return {
    bind(scope) {
      const valueOf = bind(scope);
      return (document, hit) => {
        const value = valueOf(hit);
        if (value !== undefined) document.fields.set(key, value);
      };
    },
  };
}
