// The second thread of a bulk load. Its caller blocks on shared memory, so it answers there.
import { collectGarbage, collectGarbageSoon } from '../base/garbage.ts';
import { logError } from '../base/log.ts';
import { serveParent } from '../base/worker-channel.ts';
import { SegmentBuilder } from '../index/segment-builder.ts';
import { type SegmentShare, SegmentWriter } from '../index/segment-writer.ts';
import type { Schema } from '../schema/model.ts';
import { type PackedDefinition, unpackDefinition } from '../schema/packed-definition.ts';
import { IndexStore } from '../storage/index-store.ts';
import { invertBatch, type TextBatch } from '../update/text-queue.ts';

interface Session {
  readonly path: string;
  readonly schema: Schema;
  readonly builder: SegmentBuilder;
  /** The number of tasks done; or -1, for good, once one has failed. */
  readonly progress: Int32Array;
  readonly heldKilobytes: Int32Array;
}

/** Writing less leaves too little garbage to pay for a collection. */
const LARGE_SHARE_BYTES = 2 ** 24;

const sessions = new Map<number, Session>();

function runTask(id: number, task: (session: Session) => void): void {
  const session = sessions.get(id);
  if (!session || Atomics.load(session.progress, 0) < 0) return;
  try {
    task(session);
    Atomics.store(session.heldKilobytes, 0, session.builder.heldBytes / 1024);
    Atomics.add(session.progress, 0, 1);
  } catch (error) {
    logError('update', error);
    Atomics.store(session.progress, 0, -1);
  }
  Atomics.notify(session.progress, 0);
}

const api = {
  open(id: number, path: string, definition: PackedDefinition, progress: Int32Array, heldKilobytes: Int32Array): void {
    const { schema } = unpackDefinition(definition);
    sessions.set(id, { path, progress, heldKilobytes, schema, builder: new SegmentBuilder() });
  },

  add(id: number, batch: TextBatch): void {
    runTask(id, ({ builder, schema }) => invertBatch(builder, batch, schema));
  },

  write(id: number, share: SegmentShare): void {
    const isLarge = (sessions.get(id)?.builder.heldBytes ?? 0) > LARGE_SHARE_BYTES;
    runTask(id, ({ builder, path }) => {
      const store = new IndexStore(path);
      try {
        const segment = new SegmentWriter(store, share.id, share.maxDoc, share.pageCounter);
        builder.flushTerms(segment);
        segment.finishShare();
      } finally {
        store.close();
      }
    });
    if (isLarge) collectGarbage();
  },

  close(id: number): void {
    sessions.delete(id);
    collectGarbageSoon();
  },
};

export type InvertWorkerApi = typeof api;

serveParent(api);
