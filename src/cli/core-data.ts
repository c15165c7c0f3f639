// sundog verify, backup and restore. They work on a core's files, so they need no server.
import { resolve } from 'node:path';
import { messageOf } from '../base/errors.ts';
import { didYouMean } from '../base/nearest-name.ts';
import { type CoreLocation, findCores, readDefinition } from '../core/core-location.ts';
import { backupDirectory, findBackup, pruneBackups, restoreFiles, writeBackup } from '../update/transfer/backups.ts';
import { verifyData } from '../update/transfer/verify.ts';
import { send } from './client.ts';

export interface CoreFlags {
  readonly home: string;
  readonly core?: string;
}

export interface BackupFlags extends Required<CoreFlags> {
  readonly location?: string;
  readonly name?: string;
  readonly keep?: number;
}

export interface RestoreFlags extends BackupFlags {
  readonly solrUrl?: string;
  readonly credentials?: string;
}

/** The named core, or all. */
function coresOf({ home, core }: CoreFlags): CoreLocation[] {
  const all = findCores(resolve(home));
  const chosen = all.filter(({ properties }) => core === undefined || properties.name === core);
  if (chosen.length > 0) return chosen;
  const names = all.map(({ properties }) => properties.name);
  throw new Error(`The home ${resolve(home)} has no core${core ? ` ${core}.${didYouMean(core, names)}` : '.'}`);
}

function report(title: string, dataDir: () => string): boolean {
  try {
    const { segments, pages, documents, logBatches, faults } = verifyData(dataDir());
    const counts = `documents: ${documents}, segments: ${segments}, pages: ${pages}, log batches: ${logBatches}`;
    console.log([`${title}: ${faults.length > 0 ? 'DAMAGED' : 'sound'} (${counts})`, ...faults].join('\n  '));
    return faults.length === 0;
  } catch (error) {
    console.log(`${title}: not checked. ${messageOf(error)}`);
    return false;
  }
}

/** Whether all is sound. */
export function verify(directory: string | undefined, flags: CoreFlags): boolean {
  if (directory !== undefined) return report(directory, () => directory);
  return coresOf(flags)
    .map((core) => report(core.properties.name, () => readDefinition(core).dataDir))
    .every(Boolean);
}

export function backUp(flags: BackupFlags): void {
  const { dataDir, files } = readDefinition(coresOf(flags)[0]);
  const location = resolve(flags.location ?? dataDir);
  const directory = backupDirectory(location, flags.name);
  const documents = writeBackup({ dataDir, configDir: files.directory, directory });
  if (flags.keep) pruneBackups(location, flags.keep);
  console.log(`Backed up ${documents} documents to ${directory}`);
}

export async function restore(flags: RestoreFlags): Promise<void> {
  const { solrUrl, core, name, location, credentials } = flags;
  if (solrUrl) {
    const params = new URLSearchParams({ command: 'restore', wait: 'true', ...(name && { name }) });
    if (location) params.set('location', resolve(location));
    await send(new URL(`${solrUrl}/${core}/replication?${params}`), credentials);
    return console.log(`Restored ${core}.`);
  }
  const { dataDir } = readDefinition(coresOf(flags)[0]);
  const directory = findBackup(resolve(location ?? dataDir), name);
  console.log(`Restored ${restoreFiles(directory, dataDir)} documents from ${directory}`);
}
