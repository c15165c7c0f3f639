import type { Params } from '../../base/params.ts';
import type { DocumentList, ResultDocument, Value } from '../../base/values.ts';
import type { PluginSpec } from '../../config/model.ts';
import type { QueryContext } from '../../query/context.ts';
import type { CoreDefinition } from '../../schema/core-definition.ts';
import type { Query } from '../../search/query.ts';
import type { Searcher } from '../../search/searcher.ts';
import type { Hit } from '../../search/top-docs.ts';
import type { AppliedElevation } from '../elevation/applied-elevation.ts';

/** What documents are shown for. A `Search` is one. */
export interface DocumentScope {
  readonly searcher: Searcher;
  readonly context: QueryContext;
  readonly elevation?: AppliedElevation;
  /** Absent when the documents were not found by a query, as in real-time get. */
  readonly main?: { readonly query: Query };
  readonly definition?: CoreDefinition;
  /** Runs another search, on this core or the named one. */
  readonly subsearch?: (params: Params, core?: string) => DocumentList;
}

/** Adds something to a document that is not one of its own values: a function's result, or a transformer's. */
export interface PseudoField {
  readonly needsScores?: boolean;
  /** Does what is common to a page, and returns what changes each of its documents. */
  bind(scope: DocumentScope): (document: ResultDocument, hit: Hit) => void;
}

/** Where a transformer stands. */
export interface TransformerSite {
  /** Its `<transformer>` in solrconfig.xml, if it has one. */
  readonly declared?: PluginSpec;
  /** Whether the field list shows this key, which holds at every level of a document. */
  readonly wants: (name: string) => boolean;
  /** The field list for child documents; this one if `lists` is empty. Undefined within such a list. */
  childFields(
    lists: readonly string[],
  ): { documents(hits: readonly Hit[], scope: DocumentScope): ResultDocument[] } | undefined;
}

/** `key` is the name under which the answer shows it, and `args` are what the brackets hold after the name. */
export type TransformerFactory = (
  key: string,
  args: Params,
  context: QueryContext,
  site: TransformerSite,
) => PseudoField;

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
