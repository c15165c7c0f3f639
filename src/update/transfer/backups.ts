// A backup is a directory `snapshot.NAME` with an index file of one hard commit, and a copy of the config directory.
import { cpSync, existsSync, mkdirSync, mkdtempSync, readdirSync, renameSync, rmSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { badRequest } from '../../base/errors.ts';
import { writeCommit } from '../../index/commit.ts';
import { withFrozenCommit } from '../../index/frozen-commit.ts';
import { indexFile, lockFile, logFile, syncDirectory } from '../../storage/files.ts';
import { IndexStore } from '../../storage/index-store.ts';
import { takeLock } from '../../storage/lock.ts';
import { DEFINITION_SETTING } from '../rebuild/indexed-definition.ts';
import { pageBatches } from './pages.ts';

export interface BackupJob {
  readonly dataDir: string;
  /** The directory of the index to copy, if that is not `dataDir`. */
  readonly source?: string;
  readonly configDir: string;
  readonly directory: string;
}

const PREFIX = 'snapshot.';
const NAMED_BY_TIME = /^snapshot\.\d{17}$/;

/** Without a name it is named by the time, as in Solr: `snapshot.20240131235959999`. */
export function backupDirectory(location: string, name: string = new Date().toISOString().replace(/\D/g, '')): string {
  if (/^[\w.-]+$/.test(name)) return join(location, PREFIX + name);
  throw badRequest(`Invalid backup name "${name}": use letters, digits, periods, underscores and hyphens.`);
}

/** What CoreAdmin calls a snapshot is a backup that the core keeps here. */
const namedCommitsIn = (dataDir: string): string => join(dataDir, 'snapshots');

export const namedCommitDirectory = (dataDir: string, name: string): string =>
  backupDirectory(namedCommitsIn(dataDir), name);

export function namedCommits(dataDir: string): string[] {
  const entries = existsSync(namedCommitsIn(dataDir)) ? readdirSync(namedCommitsIn(dataDir)) : [];
  return entries.filter((entry) => entry.startsWith(PREFIX)).map((entry) => entry.slice(PREFIX.length));
}

/** The backups that were given no name, newest first. */
function timedBackups(location: string): string[] {
  const names = existsSync(location) ? readdirSync(location).filter((name) => NAMED_BY_TIME.test(name)) : [];
  return names
    .sort()
    .reverse()
    .map((name) => join(location, name));
}

/** The backup of this name, or else the newest that was given none. */
export function findBackup(location: string, name: string | undefined): string {
  const directory = name === undefined ? timedBackups(location).at(0) : backupDirectory(location, name);
  if (directory !== undefined && existsSync(indexFile(directory))) return directory;
  throw badRequest(`There is no backup ${name === undefined ? 'without a name' : `named ${name}`} in ${location}.`);
}

export function pruneBackups(location: string, numberToKeep: number): void {
  for (const directory of timedBackups(location).slice(Math.max(numberToKeep, 1)))
    rmSync(directory, { recursive: true });
}

export function checkIsNew(directory: string): void {
  if (existsSync(directory)) throw badRequest(`Snapshot directory already exists: ${directory}. Choose another name.`);
}

/** Copies the last hard commit into a new file, checking every page. Returns the number of documents. */
function copyCommit(from: string, to: string): number {
  return withFrozenCommit(from, ({ store, commit }) => {
    const copy = new IndexStore(to);
    try {
      for (const { info } of commit.segments)
        for (const batch of pageBatches(store, info)) copy.writePages(info.id, batch);
      const definition = store.setting(DEFINITION_SETTING);
      writeCommit(copy, commit, { ...commit, segments: [] }, definition ? { [DEFINITION_SETTING]: definition } : {});
      copy.checkpoint();
      return commit.segments.reduce((sum, { info, deletedCount }) => sum + info.maxDoc - deletedCount, 0);
    } finally {
      copy.close();
    }
  });
}

/** Lets `work` fill a hidden directory beside `path`, so that nothing unfinished ever has the real name. */
function withDraft<T>(path: string, work: (draft: string) => T): T {
  mkdirSync(dirname(path), { recursive: true });
  const draft = mkdtempSync(join(dirname(path), `.unfinished.${basename(path)}.`));
  try {
    const result = work(draft);
    syncDirectory(dirname(path));
    return result;
  } finally {
    rmSync(draft, { recursive: true, force: true });
  }
}

/** It only reads the core, so a server may be using it. Returns the number of documents. */
export function writeBackup({ dataDir, source = dataDir, configDir, directory }: BackupJob): number {
  checkIsNew(directory);
  return withDraft(directory, (draft) => {
    const docs = copyCommit(indexFile(source), indexFile(draft));
    // A config directory that is the core's own also holds its data.
    const isConfig = (path: string): boolean => path !== dataDir && basename(path) !== 'core.properties';
    const holdsDraft = draft.startsWith(join(configDir, '/'));
    if (!holdsDraft) cpSync(configDir, join(draft, 'conf'), { recursive: true, filter: isConfig });
    syncDirectory(draft);
    renameSync(draft, directory);
    return docs;
  });
}

/** Replaces the index of a core that is not loaded, however damaged it is. Returns the number of documents. */
export function restoreFiles(directory: string, dataDir: string): number {
  mkdirSync(dataDir, { recursive: true });
  const unlock = takeLock(
    lockFile(dataDir),
    `A server is using ${dataDir}. Stop it, or restore through it with --solr-url.`,
  );
  try {
    const index = indexFile(dataDir);
    return withDraft(index, (draft) => {
      const docs = copyCommit(indexFile(directory), indexFile(draft));
      for (const file of [logFile(dataDir), index]) {
        for (const suffix of ['-wal', '-shm']) rmSync(file + suffix, { force: true });
      }
      rmSync(logFile(dataDir), { force: true });
      renameSync(indexFile(draft), index);
      return docs;
    });
  } finally {
    unlock();
  }
}
