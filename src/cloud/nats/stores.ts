import { jetstreamManager } from '@nats-io/jetstream';
import { type KV, Kvm } from '@nats-io/kv';
import { Objm } from '@nats-io/obj';
import { persistently } from '../waiting.ts';
import { Blobs } from './blobs.ts';
import type { Bus } from './bus.ts';
import { ShardLogs } from './shard-logs.ts';
import { StateStore } from './state-store.ts';

/** All that a cluster keeps in JetStream. */
export interface Stores {
  readonly state: StateStore;
  readonly logs: ShardLogs;
  readonly blobs: Blobs;
  /** How each request with `async` has fared. */
  readonly tasks: KV;
}

/** A request to a leader that has died is never answered, so it is better tried again soon. */
const REQUEST_LIMIT_MS = 2000;
/** NATS servers that have just met may take 30 s to learn that they all have room. */
const START_LIMIT_MS = 90_000;
const TASKS_KEPT_MS = 7 * 86_400_000;

/** Makes whatever is not there yet, with three copies when NATS is a cluster. */
async function provideStores(bus: Bus): Promise<Stores> {
  const replicas = bus.connection.info?.cluster ? 3 : 1;
  const manager = await jetstreamManager(bus.connection, { timeout: REQUEST_LIMIT_MS });
  const client = manager.jetstream();
  // A direct read could come from a copy that lags.
  const options = { replicas, allow_direct: false };
  const state = new StateStore(await new Kvm(client).create('sundog', options));
  await state.refresh();
  const tasks = await new Kvm(client).create('sundog-tasks', { ...options, ttl: TASKS_KEPT_MS });
  const blobs = new Blobs(await new Objm(client).create('sundog', { replicas }));
  if (state.revision === 0) await state.change(() => undefined);
  return { state, tasks, blobs, logs: new ShardLogs(bus, manager, blobs, replicas) };
}

export async function openStores(bus: Bus): Promise<Stores> {
  if (!bus.connection.info?.jetstream) throw new Error('This NATS server has no JetStream. Run it with --jetstream.');
  return persistently(
    'reach JetStream, which needs one server or at least three',
    () => provideStores(bus),
    START_LIMIT_MS,
  );
}
