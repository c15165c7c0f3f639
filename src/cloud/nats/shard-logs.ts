// A shard's log is a replicated stream. Replicas read it by sequence number, so NATS keeps no state about them.
import { randomUUID } from 'node:crypto';
import {
  JetStreamApiCodes,
  JetStreamApiError,
  type JetStreamManager,
  StorageType,
  type StreamState,
} from '@nats-io/jetstream';
import { SolrError } from '../../base/errors.ts';
import { type Entry, ENTRY_FORMAT, type EntryHeader } from '../../update/replication/model.ts';
import { persistently } from '../waiting.ts';
import type { Blobs } from './blobs.ts';
import { type Bus, LARGEST_MESSAGE_BYTES } from './bus.ts';

/** A large entry's blob is stored before the entry, and at most this long before. */
const BLOB_LEAD_MS = 600_000;

const subjectOf = (log: string): string => `sundog.log.${log}`;
const sequenceIn = ({ name }: { name: string }): number => Number(name.slice(name.lastIndexOf('/') + 1));

export class ShardLogs {
  constructor(
    private readonly bus: Bus,
    private readonly manager: JetStreamManager,
    private readonly blobs: Blobs,
    private readonly copies: number,
  ) {}

  async create(log: string): Promise<void> {
    const config = { name: log, subjects: [subjectOf(log)], num_replicas: this.copies, storage: StorageType.File };
    await persistently("create a shard's log", () => this.manager.streams.add(config));
  }

  async remove(log: string): Promise<void> {
    await persistently("delete a shard's log", () =>
      this.manager.streams.delete(log).catch((error: unknown) => {
        if (!(error instanceof JetStreamApiError) || error.code !== JetStreamApiCodes.StreamNotFound) throw error;
      }),
    );
    await this.blobs.remove(`${log}/`);
  }

  /** Resolves to the entry's sequence number once a quorum has it. Its id keeps a retry from adding it twice. */
  async append(log: string, header: EntryHeader, commands: string = ''): Promise<number> {
    const msgID = randomUUID();
    let bytes = Buffer.from(`${JSON.stringify({ format: ENTRY_FORMAT, ...header })}\n${commands}`);
    if (bytes.length > LARGEST_MESSAGE_BYTES) {
      const blob = `${log}/entry/${msgID}`;
      await this.blobs.put(blob, bytes);
      bytes = Buffer.from(`${JSON.stringify({ format: ENTRY_FORMAT, config: header.config, blob })}\n`);
    }
    const sequence = await persistently('log the update, which may or may not take effect', async () => {
      const { seq } = await this.manager.jetstream().publish(subjectOf(log), bytes, { msgID });
      if (seq > 0) return seq;
      throw new SolrError(503, 'The log is still taking an earlier try.');
    });
    this.bus.tell(`grown.${log}`, sequence);
    return sequence;
  }

  /** Tells of most new entries at once. Only `extent` is sure. */
  watch(log: string, hear: (sequence: number) => void): () => void {
    return this.bus.listen(`grown.${log}`, hear);
  }

  async extent(log: string): Promise<StreamState> {
    const { state, cluster } = await this.manager.streams.info(log);
    if (this.copies > 1 && !cluster?.leader) throw new SolrError(503, "The shard's log has no leader.");
    return state;
  }

  /** Undefined when the log does not have it. */
  async read(log: string, sequence: number): Promise<Entry | undefined> {
    const message = await this.manager.streams.getMessage(log, { seq: sequence });
    if (!message) return undefined;
    const parse = (bytes: Uint8Array): Entry => {
      const text = Buffer.from(bytes).toString();
      const end = text.indexOf('\n');
      const header = JSON.parse(text.slice(0, end)) as EntryHeader & Pick<Entry, 'format'>;
      return { ...header, sequence, time: message.time.getTime(), commands: text.slice(end + 1) };
    };
    const entry = parse(message.data);
    return entry.blob ? parse(await this.blobs.get(entry.blob)) : entry;
  }

  /** `file` is an index that holds the log up to `sequence`. It takes the place of those entries. */
  async trim(log: string, sequence: number, file: string): Promise<void> {
    await this.blobs.putFile(`${log}/index/${sequence}`, file);
    await persistently("trim a shard's log", () => this.manager.streams.purge(log, { seq: sequence }));
    await this.blobs.remove(`${log}/index/`, (blob) => sequenceIn(blob) < sequence);
    const oldest = Date.parse((await this.extent(log)).first_ts) - BLOB_LEAD_MS;
    await this.blobs.remove(`${log}/entry/`, ({ mtime }) => Date.parse(mtime) < oldest);
  }

  /** Writes the index that the last `trim` stored. */
  async fetchIndex(log: string, file: string): Promise<void> {
    const sequences = (await this.blobs.list(`${log}/index/`)).map(sequenceIn);
    await this.blobs.getFile(`${log}/index/${Math.max(0, ...sequences)}`, file);
  }
}
