// CoreAdmin's snapshots, backups and restores.
import { rm } from 'node:fs/promises';
import { badRequest } from '../../base/errors.ts';
import type { Params } from '../../base/params.ts';
import { Long, type ValueObject } from '../../base/values.ts';
import { stampOf } from '../../index/commit.ts';
import { withFrozenCommit } from '../../index/frozen-commit.ts';
import { indexFile } from '../../storage/files.ts';
import { backupDirectory, findBackup, namedCommits, namedCommitDirectory } from '../../update/transfer/backups.ts';
import type { Container, CoreControl } from '../handler.ts';
import { replicationOf } from '../replication/replication.ts';

function coreOf(params: Params, container: Container): CoreControl {
  const core = container.core(params.required('core'));
  if (core.isInCluster) throw badRequest(`${core.name} belongs to the cluster. Use /admin/collections.`);
  return core;
}

function locationOf(params: Params, core: CoreControl, container: Container): string {
  const unsupported = ['repository', 'shardBackupId', 'prevShardBackupId'].find((name) => params.has(name));
  if (unsupported) throw badRequest(`${unsupported} is not supported. Give name and location, for a whole backup.`);
  return container.allowedPath(core.instanceDir, params.required('location'), 'location');
}

function describeCommit(directory: string): ValueObject {
  const { version } = withFrozenCommit(indexFile(directory), ({ commit }) => stampOf(commit));
  return { generation: new Long(version), indexDirPath: `${directory}/` };
}

export async function createSnapshot(params: Params, container: Container): Promise<ValueObject> {
  const core = coreOf(params, container);
  const name = params.required('commitName');
  if (namedCommits(core.dataDir).includes(name)) throw badRequest(`A snapshot with name ${name} already exists`);
  const directory = namedCommitDirectory(core.dataDir, name);
  await replicationOf(core).backups.copy(core.dataDir, directory);
  const { generation, indexDirPath } = describeCommit(directory);
  return { core: core.name, snapshotName: name, indexDirPath, generation, files: ['index.sqlite'] };
}

export function listSnapshots(params: Params, container: Container): ValueObject {
  const { dataDir } = coreOf(params, container);
  const describe = (name: string): ValueObject => describeCommit(namedCommitDirectory(dataDir, name));
  return { snapshots: new Map(namedCommits(dataDir).map((name) => [name, describe(name)])) };
}

export async function deleteSnapshot(params: Params, container: Container): Promise<ValueObject> {
  const core = coreOf(params, container);
  const name = params.required('commitName');
  await rm(namedCommitDirectory(core.dataDir, name), { recursive: true, force: true });
  return { core: core.name, snapshotName: name };
}

export async function backUpCore(params: Params, container: Container): Promise<ValueObject> {
  const core = coreOf(params, container);
  const name = params.required('name');
  const directory = backupDirectory(locationOf(params, core, container), name);
  const { backups } = replicationOf(core);
  await backups.backUp(directory, { name, commitName: params.get('commitName') });
  return { response: backups.lastBackup };
}

export async function restoreCore(params: Params, container: Container): Promise<ValueObject> {
  const core = coreOf(params, container);
  // Solr wants the directory's name here, and the backup's elsewhere.
  const name = params.required('name').replace(/^snapshot\./, '');
  const directory = findBackup(locationOf(params, core, container), name);
  await replicationOf(core).backups.restore(container.allowedPath(core.instanceDir, directory, 'The backup'));
  return {};
}
