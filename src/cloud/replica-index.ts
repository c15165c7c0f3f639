// A replica's files and its core, from one opening to the closing.
import { randomUUID } from 'node:crypto';
import { mkdirSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { SolrError } from '../base/errors.ts';
import { log } from '../base/log.ts';
import { refuseNewer } from '../base/stored-format.ts';
import { WorkerThread } from '../base/worker-channel.ts';
import type { ClusterRole } from '../core/cluster-role.ts';
import type { CoreLocation } from '../core/core-location.ts';
import type { Core } from '../core/core.ts';
import { indexFile, removeIndex } from '../storage/files.ts';
import { IndexStore } from '../storage/index-store.ts';
import {
  type ConfigVersion,
  type Entry,
  ENTRY_FORMAT,
  type LogPosition,
  type Outcome,
  parsePosition,
  POSITION_SETTING,
} from '../update/replication/model.ts';
import type { Cluster } from './cluster.ts';
import { writeFiles } from './config-files.ts';
import type { IndexCopyApi } from './index-copy.worker.ts';
import type { Loan } from './shard-client.ts';
import { persistently } from './waiting.ts';

/** Longer than a search may run. */
const LOAN_MS = 90_000;

function positionIn(file: string): LogPosition {
  const store = new IndexStore(file);
  try {
    return parsePosition(store.setting(POSITION_SETTING));
  } finally {
    store.close();
  }
}

/** Replaces an index that is older than the log's first entry with the shard's snapshot. */
async function restoreIfBehind(
  { logs }: Cluster,
  logName: string,
  { instanceDir, properties }: CoreLocation,
): Promise<LogPosition> {
  const dataDir = join(instanceDir, 'data');
  mkdirSync(dataDir, { recursive: true });
  const position = positionIn(indexFile(dataDir));
  const { first_seq: first } = await persistently("read the shard's log", () => logs.extent(logName));
  if (position.sequence + 1 >= first) return position;
  log('INFO', 'cloud', "Fetching the shard's snapshot.", properties.name);
  const download = join(instanceDir, 'snapshot.download');
  await logs.fetchIndex(logName, download);
  // The old index goes only once this release has proved able to read the new one.
  const restored = positionIn(download);
  removeIndex(dataDir);
  renameSync(download, indexFile(dataDir));
  return restored;
}

export class ReplicaIndex {
  readonly #lender: string = randomUUID();
  /** By the snapshot's version. */
  readonly #loans = new Map<number, NodeJS.Timeout>();

  private constructor(
    private readonly cluster: Cluster,
    private readonly logName: string,
    readonly core: Core,
    /** The last entry that it has applied. */
    public sequence: number,
    private config: ConfigVersion | undefined,
  ) {}

  /** `latest` serves until the log names a configset. */
  static async open(
    cluster: Cluster,
    logName: string,
    location: CoreLocation,
    latest: ConfigVersion,
    role: ClusterRole,
  ): Promise<ReplicaIndex> {
    const { sequence, config } = await restoreIfBehind(cluster, logName, location);
    writeFiles(join(location.instanceDir, 'conf'), await cluster.configSets.fetch(config ?? latest));
    const index = new ReplicaIndex(cluster, logName, await cluster.container.adopt(location, role), sequence, config);
    cluster.courier.notify('lend', index.#lender, indexFile(index.core.dataDir));
    return index;
  }

  async apply(entry: Entry): Promise<Outcome> {
    refuseNewer(`Entry ${entry.sequence} of the shard's log`, entry.format, ENTRY_FORMAT);
    const { core } = this;
    const { config } = entry;
    const writer = await core.writerThread();
    if (config.revision > (this.config?.revision ?? 0)) {
      const files = await this.cluster.configSets.fetch(config);
      await writer.call('checkpoint', core.id, config);
      writeFiles(join(core.instanceDir, 'conf'), files);
      await core.reloadHere(!config.isQuiet);
      this.config = config;
    }
    const outcome = await writer.call('apply', core.id, entry);
    this.sequence = entry.sequence;
    return outcome;
  }

  lend(held?: Pick<Loan, 'lender' | 'version'>): Loan {
    const { core } = this;
    const { version, segments } = core.snapshot;
    if (!this.cluster.courier.isAlive)
      throw new SolrError(503, `The node of ${core.name} can send no data. Restart it.`);
    if (!this.#loans.get(version)?.refresh()) {
      const release = core.pin();
      this.#loans.set(version, setTimeout(() => this.#loans.delete(version) && release(), LOAN_MS).unref());
    }
    const lender = this.#lender;
    const isHeld = held?.lender === lender && held.version === version;
    return { lender, version, indexFile: indexFile(core.dataDir), segments: isHeld ? undefined : segments };
  }

  /** Stores a snapshot in place of the log so far. `beforeTrim` gets the last entry that the snapshot holds. */
  async trimLog(beforeTrim: (sequence: number) => Promise<void>): Promise<void> {
    const { core } = this;
    const copy = join(core.instanceDir, 'snapshot.upload');
    const thread = new WorkerThread<IndexCopyApi>('index-copy');
    try {
      await (await core.writerThread()).call('checkpoint', core.id);
      rmSync(copy, { force: true });
      await thread.call('copy', indexFile(core.dataDir), copy);
      const { sequence } = positionIn(copy);
      await beforeTrim(sequence);
      await this.cluster.logs.trim(this.logName, sequence, copy);
      log('INFO', 'cloud', `Trimmed the shard's log: a snapshot now holds it up to entry ${sequence}.`, core.name);
    } finally {
      await thread.stop();
      rmSync(copy, { force: true });
    }
  }

  async close(): Promise<void> {
    for (const timer of this.#loans.values()) clearTimeout(timer);
    await this.cluster.courier.call('withdraw', this.#lender).catch(() => undefined);
    await this.cluster.container.dismiss(this.core);
  }
}
