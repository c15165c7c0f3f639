import { availableParallelism } from 'node:os';
import { rmSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import type { CoreCounters } from '../base/counters.ts';
import { SolrError } from '../base/errors.ts';
import { serveParent, WorkerThread } from '../base/worker-channel.ts';
import { Exchange } from '../handlers/exchange.ts';
import type { Reply } from '../handlers/handler.ts';
import { findRoute, handlerRequest } from '../handlers/route.ts';
import { limitCaches } from '../index/cache.ts';
import type { SegmentInfo } from '../index/directory.ts';
import type { Snapshot } from '../index/snapshot.ts';
import type { NewField } from '../schema/edit/new-fields.ts';
import { packDefinition, unpackDefinition, type PackedDefinition } from '../schema/packed-definition.ts';
import { indexFile, logFile } from '../storage/files.ts';
import { copyDocuments, type CopyJob, encodedCopy } from '../update/copy-documents.ts';
import { scheduleExpiry } from '../update/expiry-timer.ts';
import type { RebuildStatus } from '../update/rebuild/schema-follower.ts';
import { LogFollower } from '../update/replication/log-follower.ts';
import type { ConfigVersion, Entry, Outcome, RelayBatch } from '../update/replication/model.ts';
import { encodeValue } from '../update/replication/value-codec.ts';
import type { InstallMode } from '../update/transfer/commit-stream.ts';
import { Updater } from '../update/updater.ts';
import { openInverter } from './invert-thread.ts';
import type { MergeWorkerApi } from './merge.worker.ts';
import { requestFrom, type RequestMessage } from './messages.ts';

/** What the main thread offers to this one. */
export interface UpdateWorkerHost {
  publish(core: number, snapshot: Snapshot): void;
  serve(core: number, snapshot: Snapshot, indexed: PackedDefinition | undefined): void;
  report(core: number, status: RebuildStatus | undefined): void;
  addFields(core: number, fields: readonly NewField[]): Promise<void> | undefined;
  relay(core: number, batch: RelayBatch): Promise<readonly Outcome[]>;
  /** The next part of a request's body; undefined at its end. */
  read(stream: number): Promise<Uint8Array | undefined>;
}

const IDLE_MERGER_MS = 20_000;
const QUICK_REBUILD_MS = 1000;
/** A writer mostly looks keys up, and needs its memory for its buffers. */
const CACHE_MB = 16;

limitCaches(CACHE_MB);

const updaters = new Map<number, Updater>();
const followers = new WeakMap<Updater, LogFollower>();
let merger: WorkerThread<MergeWorkerApi> | undefined;
const idleMergerTimer: NodeJS.Timeout = setTimeout(() => merger?.pending === 0 && merger.stop(), IDLE_MERGER_MS);

async function inMerger(write: (thread: WorkerThread<MergeWorkerApi>) => Promise<SegmentInfo>): Promise<SegmentInfo> {
  if (!merger?.isAlive) merger = new WorkerThread('merge');
  try {
    return await write(merger);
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

function followerOf(core: number): LogFollower {
  const follower = followers.get(updaterOf(core));
  if (!follower) throw new SolrError(500, 'The core is no replica.');
  return follower;
}

/** A small index is rebuilt before the request that changed its schema is answered. A large one goes on meanwhile. */
function afterQuickRebuild(updater: Updater): Promise<void> {
  return Promise.race([updater.rebuilt(), sleep(QUICK_REBUILD_MS)]);
}

const api = {
  /** Replays the log, and serves the result. */
  open(
    core: number,
    coreName: string,
    dataDir: string,
    definition: PackedDefinition,
    counters: CoreCounters,
    role?: 'front' | 'replica',
  ): Promise<void> {
    const path = indexFile(dataDir);
    // What a replica has not committed comes again from its shard's log.
    if (role) for (const suffix of ['', '-wal', '-shm']) rmSync(logFile(dataDir) + suffix, { force: true });
    const updater = Updater.open(dataDir, unpackDefinition(definition), {
      coreName,
      counts: counters.updates,
      addFields: (fields) => host.call('addFields', core, fields),
      openInverter: availableParallelism() > 1 ? (indexed) => openInverter(path, indexed) : undefined,
      relay: role === 'front' ? (batch) => host.call('relay', core, batch) : undefined,
      merge: (job) => inMerger((thread) => thread.call('merge', path, job)),
      reindex: (job, target) => inMerger((thread) => thread.call('reindex', path, job, packDefinition(target))),
      serve: (snapshot, indexed) => host.notify('serve', core, snapshot, indexed && packDefinition(indexed)),
      report: (status) => host.notify('report', core, status),
      publish: (snapshot) => host.notify('publish', core, snapshot),
    });
    updaters.set(core, updater);
    if (role === 'replica') followers.set(updater, new LogFollower(updater));
    else scheduleExpiry(updater);
    return afterQuickRebuild(updater);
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
      // XML is answered in XML and JSON in JSON, errors included.
      const wt = /^(?:text|application)\/(xml|json)/.exec(bodies.at(0)?.contentType ?? '')?.[1];
      if (wt && !request.params.has('wt')) exchange.params = request.params.with({ wt });
      return route.handler.handle(request, updater);
    });
  },

  redefine(core: number, definition: PackedDefinition, showsUpdates: boolean): Promise<void> {
    const updater = updaterOf(core);
    updater.redefine(unpackDefinition(definition), showsUpdates);
    if (!followers.has(updater)) scheduleExpiry(updater);
    return afterQuickRebuild(updater);
  },

  apply: (core: number, entry: Entry): Promise<Outcome> => followerOf(core).apply(entry),

  checkpoint: (core: number, config?: ConfigVersion): void => followerOf(core).checkpoint(config),

  /** What a real-time get finds for each id, encoded. */
  async lookUp(core: number, message: RequestMessage, ids: readonly string[]): Promise<(string | undefined)[]> {
    const updater = updaterOf(core);
    const raw = requestFrom(message);
    const { handler } = findRoute(updater.definition, raw);
    if (handler.kind !== 'update') throw new SolrError(503, `${raw.path} has just been redefined. Try again.`);
    const found: (string | undefined)[] = [];
    for (const id of ids) {
      const params = raw.params.without('ids').with({ id });
      const answer = await handler.handle({ ...raw, params, givenParams: params, subPath: '' }, updater);
      found.push('sections' in answer && answer.sections.doc ? encodeValue(answer.sections.doc) : undefined);
    }
    return found;
  },

  copiesOf: (core: number, ids: readonly string[]): (string | undefined)[] =>
    ids.map((id) => encodedCopy(updaterOf(core), id)),

  copy: (core: number, job: CopyJob): Promise<void> => copyDocuments(job, updaterOf(core)),

  async install(core: number, stream: number, mode: InstallMode): Promise<void> {
    const updater = updaterOf(core);
    await updater.install(bodyParts(stream), mode);
    await afterQuickRebuild(updater);
  },

  commit: (core: number): Promise<void> | undefined =>
    updaterOf(core).commit({ kind: 'commit', soft: false, openSearcher: true }),

  merged: (core: number): Promise<void> => updaterOf(core).segments.settled(),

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

const host = serveParent<UpdateWorkerHost>(api, { hasTimers: true });
