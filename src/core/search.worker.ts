import type { CoreCounters } from '../base/counters.ts';
import { serveParent } from '../base/worker-channel.ts';
import type { Reply } from '../handlers/handler.ts';
import type { Snapshot } from '../index/snapshot.ts';
import { unpackDefinition, type PackedDefinition } from '../schema/packed-definition.ts';
import { Deadline, NeedsWorker } from '../search/deadline.ts';
import { CoreReader, type Definitions, mapDefinitions, NeedsCore } from './core-reader.ts';
import { requestFrom, type RequestMessage } from './messages.ts';

export interface CoreNews {
  readonly id: number;
  readonly name: string;
  readonly dataDir: string;
  readonly counters: CoreCounters;
  readonly snapshot: Snapshot;
  /** Left out when the worker has them. */
  readonly definitions?: Definitions<PackedDefinition>;
}

export interface SearchJob {
  /** The ids of the cores that it may read, its own first. */
  readonly cores: readonly number[];
  /** How those cores have changed since this worker last heard of them. */
  readonly news: readonly CoreNews[];
  readonly request: RequestMessage;
  readonly limitMs: number;
  /** Whether a search that passes the limit moves to the slow lane. Otherwise it fails. */
  readonly isQuick: boolean;
}

export type SearchResult =
  | (Reply & { readonly leftCostlyState: boolean; readonly costMs: number })
  | { readonly isSlow: true }
  | { readonly needsCore: string };

const readers = new Map<number, CoreReader>();

function hear({ id, name, dataDir, counters, snapshot, definitions }: CoreNews): void {
  const reader = readers.get(id);
  const loaded = definitions && mapDefinitions(definitions, unpackDefinition);
  if (reader) {
    reader.name = name;
    reader.update(snapshot, loaded);
  } else if (loaded) readers.set(id, new CoreReader(name, dataDir, loaded, snapshot, counters));
}

const api = {
  ready(): void {},

  search({ cores, news, request, limitMs, isQuick }: SearchJob): SearchResult {
    news.forEach(hear);
    const known = cores.flatMap((id) => readers.get(id) ?? []);
    const readerOf = (name: string): CoreReader => {
      const reader = known.find((one) => one.name === name);
      if (!reader) throw new NeedsCore(name);
      return reader;
    };
    try {
      const startedAt = performance.now();
      const deadline = new Deadline(limitMs, isQuick);
      const reply = known[0].search(requestFrom(request), deadline, readerOf);
      return { ...reply, leftCostlyState: deadline.leavesCostlyState, costMs: performance.now() - startedAt };
    } catch (error) {
      if (error instanceof NeedsWorker) return { isSlow: true };
      if (error instanceof NeedsCore) return { needsCore: error.coreName };
      throw error;
    }
  },

  close(id: number): void {
    readers.get(id)?.close();
    readers.delete(id);
  },
};

export type SearchWorkerApi = typeof api;

serveParent(api);
