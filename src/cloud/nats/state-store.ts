// The cluster's state in JetStream's key-value store. Changes compare and swap, so no node need be in charge.
import { randomBytes } from 'node:crypto';
import type { KV } from '@nats-io/kv';
import { badRequest } from '../../base/errors.ts';
import { refuseNewer } from '../../base/stored-format.ts';
import type { ClusterState } from '../state.ts';
import { persistently } from '../waiting.ts';
import { LARGEST_MESSAGE_BYTES } from './bus.ts';

const KEY = 'state';
/** It also covers the names of the buckets, streams and objects, and the records of tasks. */
const FORMAT = 1;
const REMEMBERED_CHANGES = 64;

/** With the ids of the last changes, by which one whose answer was lost is known. */
type Stored = ClusterState & { changes?: string[]; format?: number };

export const newId = (): string => randomBytes(8).toString('hex');

export class StateStore {
  current: ClusterState = { id: newId(), collections: [], aliases: [], configSets: [], lastConfigRevision: 0 };
  revision = 0;
  onChange?: () => void;

  constructor(private readonly values: KV) {}

  async refresh(): Promise<void> {
    const entry = await this.values.get(KEY);
    if (entry && entry.revision > this.revision) this.#adopt(entry.json(), entry.revision);
  }

  /** `edit` changes a copy of the latest state, and runs again if another node was quicker. */
  change<T>(edit: (state: ClusterState) => T): Promise<T> {
    const id = newId();
    let result: T;
    return persistently("change the cluster's state", async () => {
      await this.refresh();
      const { revision } = this;
      const draft: Stored = structuredClone(this.current);
      const { changes = [] } = draft;
      if (changes.includes(id)) return result;
      result = edit(draft);
      const text = JSON.stringify({ ...draft, format: FORMAT, changes: [id, ...changes].slice(0, REMEMBERED_CHANGES) });
      if (text.length > LARGEST_MESSAGE_BYTES)
        throw badRequest('The cluster has too many replicas. Delete a collection first.');
      this.#adopt(JSON.parse(text) as Stored, await this.values.put(KEY, text, { previousSeq: revision }));
      return result;
    });
  }

  #adopt(state: Stored, revision: number): void {
    refuseNewer("The cluster's state", state.format ?? FORMAT, FORMAT);
    if (revision <= this.revision) return;
    [this.current, this.revision] = [state, revision];
    this.onChange?.();
  }
}
