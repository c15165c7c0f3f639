// A search is parsed once into a `Search`. Components read it and return their parts of the answer.
import type { Params } from '../base/params.ts';
import type { Value, ValueObject } from '../base/values.ts';
import type { HandlerSpec, PluginSpec } from '../config/model.ts';
import type { QueryContext } from '../query/context.ts';
import type { CoreDefinition } from '../schema/core-definition.ts';
import type { DocSet } from '../search/doc-set.ts';
import type { Explanation } from '../search/explanation.ts';
import type { Query } from '../search/query.ts';
import type { Searcher } from '../search/searcher.ts';
import type { SortClause } from '../search/sort.ts';
import type { Hit } from '../search/top-docs.ts';
import type { AppliedElevation } from './elevation/applied-elevation.ts';
import type { DocumentScope } from './fields/pseudo-field.ts';
import type { ReturnFields } from './fields/return-fields.ts';

/** The main query or an `fq`. */
export interface TaggedQuery {
  readonly query: Query;
  /** The parameter as it was given. */
  readonly text: string | undefined;
  readonly localParams: Params;
  readonly tags: readonly string[];
}

export interface MainQuery extends TaggedQuery {
  readonly parserName: string;
  /** The part of the query that the user typed, without boosts. */
  readonly highlightQuery: Query;
  /** What the parser adds to the `debug` section. */
  readonly debug?: () => ValueObject;
}

export interface Search {
  readonly params: Params;
  /** The merged body of the JSON Request API, if there is one. */
  readonly json?: ReadonlyMap<string, Value>;
  readonly handler: HandlerSpec;
  readonly definition: CoreDefinition;
  readonly searcher: Searcher;
  /** For parsing further queries, sorts and functions. */
  readonly context: QueryContext;
  readonly main: MainQuery;
  readonly filters: readonly TaggedQuery[];
  /** Empty for best first. */
  readonly sort: readonly SortClause[];
  readonly start: number;
  readonly rows: number;
  readonly fields: ReturnFields;
  readonly subsearch?: DocumentScope['subsearch'];
  /** The `performance.now()` at which `timeAllowed` runs out. */
  readonly stopAt?: number;
  readonly elevation?: AppliedElevation;
}

export interface Results {
  /** The documents that the answer shows, for highlighting and the like. */
  readonly hits: readonly Hit[];
  readonly numFound: number;
  readonly isPartial: boolean;
  /** `response`, or whatever takes its place. */
  readonly sections: ValueObject;
  /** Every match: what facets and statistics count. */
  matches(): DocSet;
  /** Set by `group.truncate`: cuts other matches down to their groups' heads. Only `facet.*` does so with `ex`. */
  readonly truncate?: (docs: DocSet) => DocSet;
  /** Set where a hit's score is not just the main query's. */
  readonly explain?: (doc: number) => Explanation;
}

/** Made once for each definition and thread. It runs only for the requests that ask for it. */
export interface Component {
  isRequested(params: Params, json: Search['json']): boolean;
  /** Whether it will call `Results.matches`, which the main pass then gathers on its way. */
  readonly needsMatches?: boolean;
  /** Says which of the given parameters change nothing. */
  warnings?(params: Params): string[];
  /** Changes the search before it runs, as elevation does. */
  rewrite?(search: Search): Search;
  /** Takes the place of the plain ranking, as grouping does. */
  rank?(search: Search, needsMatches: boolean): Results;
  /** Its top-level sections of the answer. A handler without the query component has no results. */
  respond?(search: Search, results: Results): ValueObject;
}

/** `spec` is the `<searchComponent>`, or undefined for one of Solr's implicit components. */
export type ComponentFactory = (spec: PluginSpec | undefined, definition: CoreDefinition) => Component;
