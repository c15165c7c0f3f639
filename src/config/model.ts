// What a core's solrconfig.xml says, with properties, includes and the overlay applied.
import type { Params } from '../base/params.ts';
import type { NamedList } from '../base/values.ts';

export interface PluginSpec {
  /** The element: `requestHandler`, `searchComponent`, `processor` and so on. */
  readonly tag: string;
  readonly name?: string;
  /** The class without its package, such as `SearchHandler`; '' when there is none. `attributes.class` is as written. */
  readonly className: string;
  readonly attributes: Readonly<Record<string, string>>;
  /** The `<str>`, `<int>`, `<lst>`, `<arr>` and similar children, as typed values. */
  readonly args: NamedList;
  /** The other child elements. */
  readonly children: readonly PluginSpec[];
  readonly file?: string;
  readonly line?: number;
}

/** A request handler, declared or implicit, with `<initParams>` merged in. */
export interface HandlerSpec extends PluginSpec {
  readonly name: string;
  readonly defaults: Params;
  readonly appends: Params;
  readonly invariants: Params;
  readonly useParams: readonly string[];
}

/** A named set from params.json. */
export interface ParamSet {
  readonly defaults: Params;
  readonly appends: Params;
  readonly invariants: Params;
}

export interface AutoCommit {
  readonly maxDocs?: number;
  readonly maxTime?: number;
  readonly maxBytes?: number;
  readonly openSearcher: boolean;
}

export interface UpdateSettings {
  readonly hasUpdateLog: boolean;
  readonly autoCommit: AutoCommit;
  readonly autoSoftCommit: AutoCommit;
  readonly commitWithinIsSoft: boolean;
  readonly ramBufferBytes?: number;
  /** False when `<indexConfig><keepSource>` is false: unstored values are then not kept for rebuilds. */
  readonly keepsSource: boolean;
}

export interface QuerySettings {
  readonly maxBooleanClauses: number;
  /** Entries in the filter cache; 0 when the config has none. */
  readonly filterCacheSize: number;
  /** Requests that take this long are logged; none if it is negative. */
  readonly slowQueryMs: number;
}

export interface HttpCaching {
  readonly never304: boolean;
  readonly etagSeed: string;
  readonly lastModifiedFrom: 'openTime' | 'dirLastMod';
  readonly cacheControl?: string;
}

export interface DispatchSettings {
  /** Whether `/select?qt=` chooses a handler when no `/select` is declared. */
  readonly handleSelect: boolean;
  readonly httpCaching: HttpCaching;
  readonly allowsStreamBody: boolean;
  readonly formLimitBytes: number;
  readonly multipartLimitBytes: number;
}

export interface SolrConfig {
  /** The major and minor of `luceneMatchVersion`. */
  readonly luceneVersion: readonly [number, number];
  readonly dataDir?: string;
  readonly handlers: ReadonlyMap<string, HandlerSpec>;
  readonly paramSets: ReadonlyMap<string, ParamSet>;
  readonly update: UpdateSettings;
  readonly query: QuerySettings;
  readonly dispatch: DispatchSettings;
  /** The enabled plugins with this tag, in order. */
  plugins(tag: string): readonly PluginSpec[];
}
