import { SolrError } from '../base/errors.ts';
import { serveParent, WorkerThread } from '../base/worker-channel.ts';
import { Exchange } from '../handlers/exchange.ts';
import type { Reply } from '../handlers/handler.ts';
import { findRoute, handlerRequest } from '../handlers/route.ts';
import type { SegmentInfo } from '../index/directory.ts';
import type { MergeJob } from '../index/merge.ts';
import type { Snapshot } from '../index/snapshot.ts';
import { IndexStore } from '../storage/index-store.ts';
import { LogStore } from '../storage/log-store.ts';
import { Updater } from '../update/updater.ts';
import type { MergeWorkerApi } from './merge.worker.ts';
import {
  definitionFrom,
  type DefinitionMessage,
  indexFile,
  logFile,
  requestFrom,
  type RequestMessage,
} from './messages.ts';

/** What the main thread offers to this one. */
export interface UpdateWorkerHost {
  publish(core: number, snapshot: Snapshot): void;
  /** The next part of a request's body; undefined at its end. */
  read(stream: number): Promise<Uint8Array | undefined>;
}

const IDLE_MERGER_MS = 20_000;

const updaters = new Map<number, Updater>();
let merger: WorkerThread<MergeWorkerApi> | undefined;
const idleMergerTimer: NodeJS.Timeout = setTimeout(() => merger?.pending === 0 && merger.stop(), IDLE_MERGER_MS);

async function merge(path: string, job: MergeJob): Promise<SegmentInfo> {
  if (!merger?.isAlive) merger = new WorkerThread('merge');
  try {
    return await merger.call('merge', path, job);
  } finally {
    idleMergerTimer.refresh();
  }
}

async function* bodyParts(stream: number): AsyncGenerator<Uint8Array> {
  let next = host.call('read', stream);
  for (let part = await next; part; part = await next) {
    // The next part travels while this one is indexed. Its failure is seen when it is awaited.
    (next = host.call('read', stream)).catch(() => undefined);
    yield part;
  }
}

function updaterOf(core: number): Updater {
  const updater = updaters.get(core);
  if (!updater) throw new SolrError(503, 'The core has been unloaded.');
  return updater;
}

const api = {
  /** Replays the log, and returns the snapshot that searches should see. */
  open(core: number, coreName: string, dataDir: string, definition: DefinitionMessage): Snapshot {
    const path = indexFile(dataDir);
    const updater = new Updater(new IndexStore(path), new LogStore(logFile(dataDir)), definitionFrom(definition), {
      coreName,
      merge: (job) => merge(path, job),
      publish: (snapshot) => host.notify('publish', core, snapshot),
    });
    updaters.set(core, updater);
    return updater.segments.current;
  },

  request(core: number, message: RequestMessage): Promise<Reply> {
    const bodies = message.bodies.map((body) =>
      body.stream === undefined ? body : { ...body, rest: bodyParts(body.stream) },
    );
    const raw = requestFrom(message, bodies);
    const updater = updaterOf(core);
    const { definition } = updater;
    const exchange = new Exchange(raw.params, definition);
    return exchange.settle(() => {
      const route = findRoute(definition, raw);
      if (route.handler.kind !== 'update') throw new SolrError(503, `${raw.path} has just been redefined. Try again.`);
      const request = handlerRequest(raw, route, definition.config, exchange);
      // XML is answered in XML, errors included.
      const isXml = bodies.some(({ contentType }) => /^(text|application)\/xml/.test(contentType));
      if (isXml && !request.params.has('wt')) exchange.params = request.params.with({ wt: 'xml' });
      return route.handler.handle(request, updater);
    });
  },

  redefine(core: number, definition: DefinitionMessage): void {
    updaterOf(core).redefine(definitionFrom(definition));
  },

  release(core: number, oldestVersion: number): void {
    updaters.get(core)?.segments.release(oldestVersion);
  },

  async close(core: number): Promise<void> {
    const updater = updaters.get(core);
    updaters.delete(core);
    await updater?.close();
  },
};

export type UpdateWorkerApi = typeof api;

const host = serveParent<UpdateWorkerHost>(api);
