// What a request handler gets and gives. Its kind says in which thread it runs and what it can reach from there.
import type { CoreCounters } from '../base/counters.ts';
import type { Params } from '../base/params.ts';
import type { RequestStats } from '../base/request-stats.ts';
import type { Value, ValueObject } from '../base/values.ts';
import type { HandlerSpec } from '../config/model.ts';
import type { Snapshot } from '../index/snapshot.ts';
import type { CoreDefinition } from '../schema/core-definition.ts';
import type { Searcher } from '../search/searcher.ts';
import type { Share } from '../update/copy-documents.ts';
import type { RebuildStatus } from '../update/rebuild/schema-follower.ts';
import type { InstallMode } from '../update/transfer/commit-stream.ts';
import type { Updater } from '../update/updater.ts';

export interface RequestBody {
  readonly contentType: string;
  /** The name of a multipart body's file. */
  readonly name?: string;
  /** All of it, unless there is a `rest`. */
  readonly bytes: Uint8Array;
  /** What follows `bytes` in a large upload. Only update handlers get one. */
  readonly rest?: AsyncIterable<Uint8Array>;
}

/** The rights of a request's sender. Each check throws a 401 or a 403. */
export interface Access {
  readonly user?: string;
  readonly roles: readonly string[];
  checkRequest(core: CoreControl, route: Route, request: RawRequest): void;
  checkRead(core: string): void;
}

/** The handler that a request has reached. */
export interface Route {
  readonly spec: HandlerSpec;
  readonly handler: Handler;
  readonly subPath: string;
}

/** A request as it came. */
export interface RawRequest {
  readonly method: string;
  /** Under the core, such as `/select`. */
  readonly path: string;
  readonly params: Params;
  /** By lower-case name. */
  readonly headers: Readonly<Record<string, string | string[] | undefined>>;
  readonly bodies: readonly RequestBody[];
  /** Absent where nothing is restricted, and outside the main thread. */
  readonly access?: Access;
  /** What a cluster adds to a search, as plain data: parts of the answer, and the aliases that `fromIndex` may name. */
  readonly additions?: Pick<Answer, 'header' | 'sections'> & {
    readonly aliases: ReadonlyMap<string, readonly string[]>;
  };
}

export interface SolrRequest extends RawRequest {
  /** With the handler's defaults, appends and invariants. */
  readonly params: Params;
  readonly givenParams: Params;
  /** The merged request of the JSON Request API, for a handler that `readsJson`. */
  readonly json?: ReadonlyMap<string, Value>;
  /** What follows the handler's name in the path: '' or `/fields/id`. */
  readonly subPath: string;
}

/** Bytes that are ready to send. */
export interface Reply {
  readonly status: number;
  readonly contentType: string;
  readonly headers?: Readonly<Record<string, string>>;
  readonly body: string | Uint8Array | AsyncIterable<string | Uint8Array>;
}

/** Data for a response writer, which gets the `responseHeader` added. */
export interface Answer {
  /** In order. Undefined ones are left out. */
  readonly sections: ValueObject;
  /** Further keys for the `responseHeader`. */
  readonly header?: ValueObject;
  /** Replaces the request's parameters in choosing and driving the response writer. */
  readonly params?: Params;
  readonly status?: number;
  readonly headers?: Readonly<Record<string, string>>;
}

export interface CoreView {
  readonly name: string;
  readonly definition: CoreDefinition;
  readonly searcher: Searcher;
}

export interface SearchContext extends CoreView {
  /** Another core of this server; a 400 when there is none. The request may start again to get it. */
  otherCore(name: string): CoreView;
}

/** An index whose documents can be copied. */
export interface IndexSource {
  readonly dataDir: string;
  readonly snapshot: Snapshot;
  /** Keeps the snapshot on disk until the returned function is called. Absent where nothing could drop it. */
  pin?(): () => void;
}

/** A core, as the main thread holds it. */
export interface CoreControl {
  readonly name: string;
  readonly instanceDir: string;
  readonly dataDir: string;
  readonly startedAt: Date;
  readonly definition: CoreDefinition;
  /** What searches see now. */
  readonly snapshot: Snapshot;
  readonly snapshotOpenedAt: Date;
  /** If so, other nodes may have commits that `snapshot` does not show yet. */
  readonly isInCluster: boolean;
  /** Set while the index is being rebuilt for a changed schema, or that has failed. */
  readonly rebuild: RebuildStatus | undefined;
  readonly counters: CoreCounters;
  /** By the handler's name, for those that have been used. */
  readonly requestStats: ReadonlyMap<string, RequestStats>;
  /** Adds documents of another index. Searches see them after the next commit. */
  copyFrom(source: IndexSource, share: Share): Promise<void>;
  /** Replaces the whole index with the commit in a stream of `sendCommit`. Searches go on meanwhile. */
  install(chunks: AsyncGenerator<Uint8Array>, mode: InstallMode): Promise<void>;
  commit(): Promise<void>;
  /** Keeps the current snapshot on disk until the returned function is called. */
  pin(): () => void;
  routeOf(request: RawRequest): Route;
  /** Serves any request, in whichever thread suits it. Errors come back as replies. */
  request(request: RawRequest): Promise<Reply>;
  /** A searcher for this thread, good until it is released. Work with it in short steps. */
  acquire(): CoreView & { release(): void };
  /** Runs the `searchPart` of a request's handler in a slow worker, on the current snapshot, which the caller holds. */
  searchApart(request: RawRequest): Promise<Reply>;
  /** Reads the configset again. If it does not load, the core stays as it was. */
  reload(): Promise<void>;
  /**
   * Changes files of the configset, one edit at a time. `edit` sees the current definition and returns new contents
   * by name (null removes a file). They are written only if the core loads with them, and then it reloads.
   */
  editConfig(edit: (definition: CoreDefinition) => ReadonlyMap<string, string | Uint8Array | null>): Promise<void>;
  /** As `editConfig`, but the changes only take effect at the next reload. */
  saveConfig(edit: () => ReadonlyMap<string, string | null>): Promise<void>;
}

/** All the cores of a server. */
export interface Container {
  /** In a cluster, what an alias or a list of names stands for. */
  readonly collectionsOf?: (name: string) => string[];
  readonly home: string;
  /** Where cores are found and made: the home, unless solr.xml says otherwise. */
  readonly coreRoot: string;
  readonly startedAt: Date;
  readonly cores: ReadonlyMap<string, CoreControl>;
  /** The core that serves a URL that names none. */
  readonly defaultCore: CoreControl | undefined;
  /** For the handlers outside any core, by path. */
  readonly requestStats: Map<string, RequestStats>;
  /** Why each core that could not start did not. */
  readonly failures: ReadonlyMap<string, string>;
  /** A 400 that lists the cores when there is none of this name. */
  core(name: string): CoreControl;
  /** `properties` become the new core's core.properties. */
  create(instanceDir: string, properties: Readonly<Record<string, string>>): Promise<CoreControl>;
  reload(name: string): Promise<void>;
  /** A core that has the new name is unloaded, and keeps its files. */
  rename(name: string, newName: string): Promise<void>;
  swap(name: string, other: string): Promise<void>;
  /** A path from a request, made absolute; or a refusal, unless it is in the home or the operator has allowed it. */
  allowedPath(base: string, path: string, what: string): string;
  /** A URL from a request; or a refusal, unless the operator has allowed it. */
  allowedUrl(text: string, what: string): URL;
  /** The index in a directory that a request names. */
  indexIn(directory: string): IndexSource;
  /** Opens an index in such a directory with the configset of the core `like`, for as long as `fill` takes. */
  withIndexAt(directory: string, like: string, fill: (core: CoreControl) => Promise<void>): Promise<void>;
  unload(name: string, remove: { index?: boolean; dataDir?: boolean; instanceDir?: boolean }): Promise<void>;
}

/** Reads one snapshot. It runs in any thread, may be started again in another, and so changes nothing. */
export interface SearchHandler {
  readonly kind: 'search';
  handle(request: SolrRequest, context: SearchContext): Answer | Reply;
}

/** Runs in the thread that writes the core's index. */
export interface UpdateHandler {
  readonly kind: 'update';
  handle(request: SolrRequest, updater: Updater): Promise<Answer | Reply> | Answer;
}

/** Runs in the main thread, and so does nothing slow without yielding. */
export interface AdminHandler {
  readonly kind: 'admin';
  /** The work that it may hand to `CoreControl.searchApart`. */
  readonly searchPart?: SearchHandler;
  handle(request: SolrRequest, core: CoreControl, container: Container): Promise<Answer | Reply> | Answer | Reply;
}

export type Handler = (SearchHandler | UpdateHandler | AdminHandler) & {
  /** Whether it also serves the paths below its own. */
  readonly hasSubPaths?: boolean;
  /** Whether it speaks the JSON Request API. */
  readonly readsJson?: boolean;
};

/** Called on a handler's first use in each thread. */
export type HandlerFactory = (spec: HandlerSpec, definition: CoreDefinition) => Handler;

/** Serves a path outside any core, such as `/admin/cores`. */
export type ContainerHandler = (request: SolrRequest, container: Container) => Promise<Answer | Reply> | Answer | Reply;
