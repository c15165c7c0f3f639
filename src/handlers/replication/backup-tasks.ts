import { rm } from 'node:fs/promises';
import { basename, dirname } from 'node:path';
import { conflict, messageOf } from '../../base/errors.ts';
import { log } from '../../base/log.ts';
import type { ValueObject } from '../../base/values.ts';
import { WorkerThread } from '../../base/worker-channel.ts';
import { indexFile } from '../../storage/files.ts';
import type { BackupWorkerApi } from '../../update/transfer/backup.worker.ts';
import { checkIsNew, pruneBackups } from '../../update/transfer/backups.ts';
import { sendCommit } from '../../update/transfer/commit-stream.ts';
import type { CoreControl } from '../handler.ts';

const RUNNING = 'In Progress';

/** A core's backups and restores. Each throws at once if it cannot start; a later failure is logged, and rejects. */
export class BackupTasks {
  lastBackup?: ValueObject;
  lastRestore: ValueObject = { status: 'No restore actions in progress' };

  constructor(private readonly core: CoreControl) {}

  backUp(directory: string, snapshotName: string | undefined, numberToKeep = Infinity): Promise<void> {
    if (this.lastBackup?.status === RUNNING) throw conflict('A backup is already under way.');
    checkIsNew(directory);
    const { dataDir, definition } = this.core;
    const facts = { startTime: new Date(), snapshotName: snapshotName ?? null, directoryName: basename(directory) };
    const write = async (): Promise<ValueObject> => {
      const thread = new WorkerThread<BackupWorkerApi>('backup');
      const job = { dataDir, configDir: definition.files.directory, directory };
      const numDocs = await thread.call('writeBackup', job).finally(() => thread.stop());
      pruneBackups(dirname(directory), numberToKeep);
      const endTime = new Date();
      return { numDocs, fileCount: 1, snapshotCompletedAt: endTime, endTime };
    };
    return this.#track(write, (state) => (this.lastBackup = { ...facts, ...state }));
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
