import { rm } from 'node:fs/promises';
import { basename, dirname } from 'node:path';
import { badRequest, conflict, messageOf } from '../../base/errors.ts';
import { log } from '../../base/log.ts';
import type { ValueObject } from '../../base/values.ts';
import { WorkerThread } from '../../base/worker-channel.ts';
import { indexFile } from '../../storage/files.ts';
import type { BackupWorkerApi } from '../../update/transfer/backup.worker.ts';
import { checkIsNew, namedCommitDirectory, namedCommits, pruneBackups } from '../../update/transfer/backups.ts';
import { sendCommit } from '../../update/transfer/commit-stream.ts';
import type { CoreControl } from '../handler.ts';

const RUNNING = 'In Progress';

interface BackupOptions {
  readonly name?: string;
  /** A snapshot to copy instead of the last hard commit. */
  readonly commitName?: string;
  readonly numberToKeep?: number;
}

/** A core's backups and restores. Each throws at once if it cannot start; a later failure is logged, and rejects. */
export class BackupTasks {
  lastBackup?: ValueObject;
  lastRestore: ValueObject = { status: 'No restore actions in progress' };

  constructor(private readonly core: CoreControl) {}

  backUp(directory: string, { name, commitName, numberToKeep = Infinity }: BackupOptions): Promise<void> {
    if (this.lastBackup?.status === RUNNING) throw conflict('A backup is already under way.');
    checkIsNew(directory);
    const { dataDir } = this.core;
    if (commitName !== undefined && !namedCommits(dataDir).includes(commitName))
      throw badRequest(`Unable to find an index commit with name ${commitName}. LISTSNAPSHOTS shows the names.`);
    const source = commitName === undefined ? dataDir : namedCommitDirectory(dataDir, commitName);
    const facts = { startTime: new Date(), snapshotName: name ?? null, directoryName: basename(directory) };
    const write = async (): Promise<ValueObject> => {
      const numDocs = await this.copy(source, directory);
      pruneBackups(dirname(directory), numberToKeep);
      const endTime = new Date();
      return { numDocs, fileCount: 1, indexFileCount: 1, snapshotCompletedAt: endTime, endTime };
    };
    return this.#track(write, (state) => (this.lastBackup = { ...facts, ...state }));
  }

  /** Writes a backup of the index in `source`, and returns the number of its documents. */
  copy(source: string, directory: string): Promise<number> {
    const { dataDir, definition } = this.core;
    const thread = new WorkerThread<BackupWorkerApi>('backup');
    const job = { dataDir, source, configDir: definition.files.directory, directory };
    return thread.call('writeBackup', job).finally(() => thread.stop());
  }

  async delete(directory: string, snapshotName: string): Promise<void> {
    await rm(directory, { recursive: true });
    this.lastBackup = { snapshotName, status: 'success', snapshotDeletedAt: new Date() };
  }

  restore(directory: string): Promise<void> {
    if (this.lastRestore.status === RUNNING)
      throw conflict('Restore in progress. Cannot run multiple restore operations.');
    const install = (): Promise<ValueObject> =>
      this.core.install(sendCommit(indexFile(directory)), 'restore').then(() => ({}));
    return this.#track(install, (state) => (this.lastRestore = { snapshotName: basename(directory), ...state }));
  }

  async #track(task: () => Promise<ValueObject>, report: (state: ValueObject) => void): Promise<void> {
    report({ status: RUNNING });
    try {
      report({ status: 'success', ...(await task()) });
    } catch (error) {
      log('ERROR', 'replication', messageOf(error), this.core.name);
      report({ status: 'failed', exception: messageOf(error) });
      throw error;
    }
  }
}
