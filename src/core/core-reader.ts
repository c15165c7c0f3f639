import type { CoreCounters } from '../base/counters.ts';
import { badRequest, SolrError } from '../base/errors.ts';
import { Exchange } from '../handlers/exchange.ts';
import type { Answer, CoreView, RawRequest, Reply } from '../handlers/handler.ts';
import { findRoute, handlerRequest } from '../handlers/route.ts';
import { withScratch } from '../index/scratch.ts';
import { SegmentPool, type Snapshot } from '../index/snapshot.ts';
import type { CoreDefinition } from '../schema/core-definition.ts';
import { type Deadline, NeedsWorker } from '../search/deadline.ts';
import { OpenSnapshot, Searcher } from '../search/searcher.ts';
import { indexFile } from '../storage/files.ts';
import { IndexStore } from '../storage/index-store.ts';
import { BorrowedPages } from './borrowed-pages.ts';

/** Thrown in a worker that has not been told of a core that the request names. */
export class NeedsCore extends Error {
  constructor(readonly coreName: string) {
    super();
  }
}

export interface Definitions<T = CoreDefinition> {
  readonly latest: T;
  /** Set while the index is being rebuilt: the definition that it still has. */
  readonly indexed?: T;
}

export function mapDefinitions<From, To>(
  { latest, indexed }: Definitions<From>,
  map: (one: From) => To,
): Definitions<To> {
  return { latest: map(latest), indexed: indexed && map(indexed) };
}

function servingDefinition({ latest, indexed }: Definitions): CoreDefinition {
  return indexed ? { ...latest, schema: indexed.schema } : latest;
}

function coreMeant(name: string, { additions }: RawRequest): string {
  const [core, ...more] = additions?.aliases.get(name) ?? [name];
  if (more.length === 0) return core;
  throw badRequest(`fromIndex takes one collection, but the alias ${name} has several: ${[core, ...more].join(', ')}.`);
}

function withAdditions(result: Answer | Reply, { additions }: RawRequest): Answer | Reply {
  if (!additions || !('sections' in result)) return result;
  const header = { ...result.header, ...additions.header };
  return { ...result, header, sections: { ...additions.sections, ...result.sections } };
}

/** What one thread has open of one core, for searching. */
export class CoreReader {
  #pool?: SegmentPool;
  #open?: OpenSnapshot;
  readonly #borrowed = new BorrowedPages();
  /** What searches run under: the latest definition, with the schema that the index was built with. */
  definition: CoreDefinition;

  constructor(
    public name: string,
    private readonly dataDir: string,
    public definitions: Definitions,
    public snapshot: Snapshot,
    readonly counters: CoreCounters,
  ) {
    this.definition = servingDefinition(definitions);
  }

  update(snapshot: Snapshot, definitions?: Definitions): void {
    this.snapshot = snapshot;
    // Workers load new definitions afresh, and lose what their components have derived.
    if (
      definitions &&
      (definitions.latest !== this.definitions.latest || definitions.indexed !== this.definitions.indexed)
    ) {
      [this.definitions, this.definition] = [definitions, servingDefinition(definitions)];
    }
    this.#open?.cache.clear();
    this.#open = undefined;
    this.#pool?.keepOnly(snapshot.segments);
    this.#borrowed.keepOnly(snapshot.segments);
  }

  /** The first search opens the file, so that an idle core costs little. */
  #connect(): SegmentPool {
    if (!this.#pool) {
      const store = new IndexStore(indexFile(this.dataDir));
      this.#pool = new SegmentPool(store, ({ origin }) => (origin ? this.#borrowed.of(origin) : store));
    }
    return this.#pool;
  }

  view(deadline: Deadline): CoreView {
    this.#open ??= new OpenSnapshot(this.#connect(), this.snapshot, this.counters.filters);
    return { name: this.name, definition: this.definition, searcher: new Searcher(this.#open, deadline) };
  }

  /** Throws only `NeedsWorker` and `NeedsCore`; any other error becomes the reply. */
  search(raw: RawRequest, deadline: Deadline, readerOf: (name: string) => CoreReader): Reply {
    const { name, definition } = this;
    const exchange = new Exchange(raw.params, definition);
    try {
      const route = findRoute(definition, raw);
      const handler = route.handler.kind === 'admin' ? route.handler.searchPart : route.handler;
      if (handler?.kind !== 'search') throw new SolrError(503, `${raw.path} has just been redefined. Try again.`);
      const { searcher } = this.view(deadline);
      const otherCore = (other: string): CoreView => readerOf(coreMeant(other, raw)).view(deadline);
      const request = handlerRequest(raw, route, definition.config, exchange);
      const view = { name, definition, searcher, otherCore };
      return withScratch(() => exchange.reply(withAdditions(handler.handle(request, view), raw)));
    } catch (error) {
      if (error instanceof NeedsWorker || error instanceof NeedsCore) throw error;
      return exchange.fail(error);
    }
  }

  close(): void {
    this.update({ version: 0, segments: [] });
    this.#pool?.store.close();
    this.#pool = undefined;
  }
}
