import { serverError } from '../base/errors.ts';
import { codeOf, type Database, sqlite } from './database.ts';

/** Long enough for a process that has just been killed to be gone. */
const WAIT_MS = 300;

/**
 * Takes a lock that the operating system frees when the process dies, however it dies. Returns what frees it sooner.
 * A directory that cannot be written needs no lock.
 */
export function takeLock(path: string, refusal: string): () => void {
  let database: Database | undefined;
  try {
    database = new (sqlite())(path, { timeout: WAIT_MS });
    database.exec('PRAGMA journal_mode = MEMORY; BEGIN EXCLUSIVE');
  } catch (error) {
    database?.close();
    if (codeOf(error) === 'SQLITE_BUSY') throw serverError(refusal);
    if (!/^SQLITE_(CANTOPEN|READONLY)/.test(codeOf(error))) throw error;
  }
  return () => void database?.close();
}
