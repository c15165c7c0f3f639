import { existsSync } from 'node:fs';
import { messageOf } from '../../base/errors.ts';
import { NewerFormat } from '../../base/stored-format.ts';
import { countBits } from '../../index/bitset.ts';
import { type FrozenCommit, withFrozenCommit } from '../../index/frozen-commit.ts';
import { SOURCE } from '../../index/kept-document.ts';
import { Segment } from '../../index/segment.ts';
import type { SegmentState } from '../../index/snapshot.ts';
import { damaged } from '../../storage/database.ts';
import { indexFile, logFile } from '../../storage/files.ts';
import type { IndexStore } from '../../storage/index-store.ts';
import { LogStore } from '../../storage/log-store.ts';
import { DEFINITION_SETTING } from '../rebuild/indexed-definition.ts';

export interface Verdict {
  segments: number;
  pages: number;
  documents: number;
  logBatches: number;
  readonly faults: string[];
}

function checkDocuments(store: IndexStore, { info, deleted, deletedCount }: SegmentState): void {
  if (deleted && countBits(deleted) !== deletedCount) {
    throw damaged(store.path, `the deletions of segment ${info.id} do not match the commit`);
  }
  const segment = new Segment(store, info);
  for (let doc = 0; doc < info.maxDoc; doc++) segment.document(doc, SOURCE);
  segment.cache.clear();
}

/** Reads all of the last hard commit and of the log. It changes neither, so a server may be using them. */
export function verifyData(dataDir: string): Verdict {
  const verdict: Verdict = { segments: 0, pages: 0, documents: 0, logBatches: 0, faults: [] };
  const { faults } = verdict;
  const attempt = (check: () => unknown): void => {
    try {
      check();
    } catch (error) {
      if (error instanceof NewerFormat) throw error;
      faults.push(messageOf(error));
    }
  };
  const checkIndex = ({ store, commit }: FrozenCommit): void => {
    attempt(() => faults.push(...store.structuralFaults().map((fault) => damaged(store.path, fault).message)));
    attempt(() => store.setting(DEFINITION_SETTING));
    for (const segment of commit.segments) {
      const { id, pageCount, maxDoc } = segment.info;
      const known = faults.length;
      for (let page = 0; page < pageCount; page++) attempt(() => store.readPage(id, page));
      if (faults.length === known) attempt(() => checkDocuments(store, segment));
      verdict.segments++;
      verdict.pages += pageCount;
      verdict.documents += maxDoc - segment.deletedCount;
    }
  };
  attempt(() => withFrozenCommit(indexFile(dataDir), checkIndex));
  if (existsSync(logFile(dataDir))) attempt(() => (verdict.logBatches = LogStore.check(logFile(dataDir))));
  return verdict;
}
