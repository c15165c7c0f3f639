import { existsSync } from 'node:fs';
import { type Commit, readCommit } from '../index/commit.ts';
import { chooseMerge } from '../index/merge-policy.ts';
import type { CoreDefinition } from '../schema/core-definition.ts';
import { indexFile, logFile } from '../storage/files.ts';
import { IndexStore } from '../storage/index-store.ts';
import { DEFINITION_SETTING, definitionOfText, definitionText } from '../update/rebuild/indexed-definition.ts';

/** What a start finds in a core's data directory. */
export interface StoredIndex {
  readonly commit: Commit;
  /** Whether there is a log to replay, or the configset has changed. */
  readonly isBehind: boolean;
  readonly needsMerge: boolean;
  /** The definition that the commit was made under, if that is another. */
  readonly indexedDefinition: () => CoreDefinition | undefined;
}

export function readStoredIndex(dataDir: string, definition: CoreDefinition): StoredIndex {
  const store = new IndexStore(indexFile(dataDir));
  try {
    const commit = readCommit(store);
    const text = store.setting(DEFINITION_SETTING);
    const isCurrent = commit.segments.length === 0 || text === definitionText(definition);
    return {
      commit,
      isBehind: !isCurrent || existsSync(logFile(dataDir)),
      // A follower leaves merging to its leader.
      needsMerge: !commit.copyOf && chooseMerge(commit.segments, () => false) !== undefined,
      indexedDefinition: () => (isCurrent || !text ? undefined : definitionOfText(text, definition.files.directory)),
    };
  } finally {
    store.close();
  }
}
