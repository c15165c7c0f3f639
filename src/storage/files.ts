// The files in a core's data directory.
import { closeSync, fsyncSync, openSync, rmSync } from 'node:fs';
import { join } from 'node:path';

export const indexFile = (dataDir: string): string => join(dataDir, 'index.sqlite');
export const logFile = (dataDir: string): string => join(dataDir, 'log.sqlite');
export const lockFile = (dataDir: string): string => join(dataDir, 'write.lock');

/** Leaves what else the directory holds, such as learned features and backups. */
export function removeIndex(dataDir: string): void {
  for (const file of [logFile(dataDir), indexFile(dataDir)])
    for (const suffix of ['-wal', '-shm', '']) rmSync(file + suffix, { force: true });
}

/** Makes a directory's new names survive a loss of power. Windows has no way to ask for that. */
export function syncDirectory(path: string): void {
  if (process.platform === 'win32') return;
  const descriptor = openSync(path, 'r');
  try {
    fsyncSync(descriptor);
  } finally {
    closeSync(descriptor);
  }
}
