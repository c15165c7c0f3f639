import { existsSync } from 'node:fs';
import { badRequest } from '../base/errors.ts';
import { IndexStore } from '../storage/index-store.ts';
import { type Commit, readCommit } from './commit.ts';

/** An index's last hard commit, which stays readable until `store` is closed, whatever any process writes meanwhile. */
export interface FrozenCommit {
  readonly store: IndexStore;
  readonly commit: Commit;
}

export function freezeCommit(path: string): FrozenCommit {
  if (!existsSync(path)) throw badRequest(`There is no Sundog index at ${path}.`);
  const store = new IndexStore(path);
  try {
    store.freeze();
    return { store, commit: readCommit(store) };
  } catch (error) {
    store.close();
    throw error;
  }
}

export function withFrozenCommit<T>(path: string, read: (frozen: FrozenCommit) => T): T {
  const frozen = freezeCommit(path);
  try {
    return read(frozen);
  } finally {
    frozen.store.close();
  }
}
