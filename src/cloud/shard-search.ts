// A search of a collection: what happens when a shard is missing, and where it runs.
import { messageOf, SolrError } from '../base/errors.ts';
import type { Params } from '../base/params.ts';
import type { ValueObject } from '../base/values.ts';
import { CoreReader } from '../core/core-reader.ts';
import type { Core } from '../core/core.ts';
import type { Searchable } from '../core/search-thread.ts';
import type { RawRequest, Reply } from '../handlers/handler.ts';
import type { Snapshot } from '../index/snapshot.ts';
import type { Borrower } from './borrower.ts';
import type { Cluster } from './cluster.ts';
import { collectionsToRead, shardsToRead } from './search-scope.ts';
import { activeShards, collectionNamed, type Shard } from './state.ts';

/** Enough for a replica that has just become active to start serving. */
const UNHOSTED_WAIT_MS = 2000;
const RETRY_WITHIN_MS = 20_000;
const KEPT_VIEWS = 32;
const EVICTION_DELAY_MS = 120_000;

let lastVersion = 0;
/** Below zero, since cores have the ids above. */
let lastViewId = 0;

const keyOf = (shards: readonly Shard[]): string => shards.map(({ log }) => log).join();

export class ShardSearch {
  /** For searches of other shards than just the collection's own, least recently used first. */
  readonly #views = new Map<string, Searchable>();

  constructor(
    private readonly cluster: Cluster,
    private readonly borrower: Borrower,
    private readonly front: Core,
  ) {}

  get #ownShards(): Shard[] {
    return activeShards(collectionNamed(this.cluster.state.current, this.front.name));
  }

  /** Brings the front's own snapshot up to date, for whatever reads it directly. */
  async refresh(): Promise<void> {
    const shards = this.#ownShards;
    await Promise.all(shards.map((shard) => this.borrower.renew(shard, UNHOSTED_WAIT_MS)));
    this.#viewOf(shards);
  }

  /** A replica may go while its pages are being read. Then the search runs once more, on another. */
  async search(request: RawRequest, params: Params): Promise<Reply> {
    const startedAt = performance.now();
    const reply = await this.#searchOnce(request, params);
    const mayRetry = reply.status === 503 && performance.now() - startedAt < RETRY_WITHIN_MS;
    return mayRetry ? this.#searchOnce(request, params) : reply;
  }

  async close(): Promise<void> {
    await Promise.all([...this.#views.values()].map((view) => this.#closeView(view)));
  }

  async #searchOnce(request: RawRequest, params: Params): Promise<Reply> {
    const shards = shardsToRead(
      collectionsToRead(this.cluster.state.current, this.front.name, params, request.access),
      params,
    );
    const isTolerant = params.get('shards.tolerant') !== 'requireZkConnected' && params.bool('shards.tolerant', false);
    const missing = new Map<Shard, string>();
    const renewals = shards.map((shard) =>
      this.borrower
        .renew(shard, isTolerant ? 0 : UNHOSTED_WAIT_MS)
        .catch((error: unknown) => missing.set(shard, messageOf(error))),
    );
    await Promise.all(renewals);
    if (missing.size > 0 && (!isTolerant || missing.size === shards.length))
      throw new SolrError(503, `${[...missing.values()][0]}. Set shards.tolerant=true to search the other shards.`);
    const aliases = new Map(this.cluster.state.current.aliases.map(({ name, collections }) => [name, collections]));
    const info = params.bool('shards.info', false)
      ? await this.#describe(shards, missing, { ...request, additions: { sections: {}, aliases } })
      : undefined;
    const header = { zkConnected: true, ...(missing.size > 0 && { partialResults: true }) };
    const additions = { header, sections: { 'shards.info': info }, aliases };
    return this.#run(
      shards.filter((shard) => !missing.has(shard)),
      { ...request, additions },
    );
  }

  #run(shards: readonly Shard[], request: RawRequest): Promise<Reply> {
    const view = this.#viewOf(shards);
    const { searches } = this.front.services;
    const isLocal = view.reader.snapshot.segments.every(({ info }) => info.origin?.indexFile);
    return isLocal ? searches.search(view, request) : searches.searchApart(view, request);
  }

  /** A shard's own count takes a search of it alone. */
  async #describe(
    shards: readonly Shard[],
    missing: ReadonlyMap<Shard, string>,
    request: RawRequest,
  ): Promise<Map<string, ValueObject>> {
    const params = request.params.with({ wt: 'json', rows: '0', group: 'false', facet: 'false' }).without('json.wrf');
    const described = new Map<string, ValueObject>();
    for (const shard of shards) {
      const shardAddress = missing.has(shard) ? undefined : this.borrower.latest(shard)?.url;
      if (!shardAddress) {
        described.set(shard.name, { error: missing.get(shard) });
        continue;
      }
      const startedAt = performance.now();
      const { body } = await this.#run([shard], { ...request, params });
      const text = body instanceof Uint8Array ? Buffer.from(body).toString() : body;
      const { response } = (typeof text === 'string' ? JSON.parse(text) : {}) as { response?: { numFound: number } };
      described.set(shardAddress, {
        numFound: response?.numFound,
        shardAddress,
        time: Math.round(performance.now() - startedAt),
      });
    }
    return described;
  }

  #viewOf(shards: readonly Shard[]): Searchable {
    const { front } = this;
    const key = keyOf(shards);
    const view = key === keyOf(this.#ownShards) ? front : this.#keptView(key);
    const { reader } = view;
    const segments = shards.flatMap((shard) => this.borrower.latest(shard)?.segments ?? []);
    const before = reader.snapshot.segments;
    const isSame = segments.length === before.length && segments.every((segment, i) => segment === before[i]);
    if (isSame && reader.definitions === front.reader.definitions) return view;
    const snapshot: Snapshot = { version: ++lastVersion, segments };
    if (view === front) front.show(snapshot);
    else reader.update(snapshot, front.reader.definitions);
    return view;
  }

  #keptView(key: string): Searchable {
    const { name, dataDir, reader, counters } = this.front;
    const view = this.#views.get(key) ?? {
      id: --lastViewId,
      dataDir,
      reader: new CoreReader(name, dataDir, reader.definitions, { version: 0, segments: [] }, counters),
      // The replicas keep what they have lent.
      pin: () => () => undefined,
    };
    this.#views.delete(key);
    this.#views.set(key, view);
    const [oldest] = this.#views.keys();
    if (this.#views.size > KEPT_VIEWS) {
      const evicted = this.#views.get(oldest);
      this.#views.delete(oldest);
      // Searches may still be queued for it.
      setTimeout(() => void (evicted && this.#closeView(evicted)), EVICTION_DELAY_MS).unref();
    }
    return view;
  }

  async #closeView(view: Searchable): Promise<void> {
    await this.front.services.searches.forget(view);
    view.reader.close();
  }
}
