// Adds another index's documents from their sources, which is how indexes are merged and split.
import { setImmediate as nextTurn } from 'node:timers/promises';
import { type HashRange, routeHash } from '../base/route-hash.ts';
import { compareTerms } from '../base/term-order.ts';
import { textOf } from '../base/value-text.ts';
import { hasBit } from '../index/bitset.ts';
import { SOURCE } from '../index/kept-document.ts';
import { Segment } from '../index/segment.ts';
import type { SegmentState, Snapshot } from '../index/snapshot.ts';
import { IndexStore } from '../storage/index-store.ts';
import { unflatten } from './blocks.ts';
import { latestTree } from './lookup.ts';
import { ROOT_FIELD, VERSION_FIELD } from './prepare-document.ts';
import { Relay } from './replication/relay.ts';
import { encodeValue } from './replication/value-codec.ts';
import { sourceDocument } from './update-log.ts';
import type { Updater } from './updater.ts';

/** Which documents to take. With nothing set, all of them. */
export interface Share {
  /** Only ids that start with this route key, such as `tenant!`. */
  readonly keyPrefix?: string;
  readonly range?: HashRange;
  /** Documents are dealt out in turn to `of` takers, and these are the ones of taker number `place`. */
  readonly turn?: { readonly place: number; readonly of: number };
}

export interface CopyJob {
  readonly indexFile: string;
  readonly snapshot: Snapshot;
  readonly share: Share;
}

/** A root document and its descendants, which come before it. */
interface Block {
  readonly id: string;
  readonly docs: readonly number[];
}

const BLOCKS_PER_TURN = 256;
const NO_PARAMS = [] as const;

async function blocksOf(segment: Segment, { deleted }: SegmentState, keyField: string | undefined): Promise<Block[]> {
  const blocks: Block[] = [];
  let docs: number[] = [];
  for (let doc = 0; doc < segment.maxDoc; doc++) {
    if (deleted && hasBit(deleted, doc)) continue;
    const keys = segment.document(doc, SOURCE, (name) => name === keyField || name === ROOT_FIELD);
    const id = textOf(keys.get(keyField ?? '')?.[0] ?? '');
    docs.push(doc);
    if (id !== textOf(keys.get(ROOT_FIELD)?.[0] ?? id)) continue;
    if (blocks.push({ id, docs }) % BLOCKS_PER_TURN === 0) await nextTurn();
    docs = [];
  }
  return blocks;
}

/** Gives a function that picks from each segment's blocks, to be called for the segments in order. */
function picker({ keyPrefix = '', range, turn }: Share): (blocks: readonly Block[]) => Block[] {
  const isInRange = (hash: number): boolean => !range || (hash >= range.min && hash <= range.max);
  let dealt = 0;
  return (blocks) => {
    const fitting = blocks.filter(({ id }) => id.startsWith(keyPrefix) && (!range || isInRange(routeHash(id))));
    if (!turn) return fitting;
    const byId = fitting.toSorted((a, b) => compareTerms(a.id, b.id));
    const own = new Set(byId.filter(() => dealt++ % turn.of === turn.place));
    return fitting.filter((block) => own.has(block));
  };
}

/** The command that copies a root document as it is now, for another shard's log. */
export function encodedCopy(updater: Updater, id: string): string | undefined {
  const key = updater.keyOf(id, { now: Date.now() });
  const document = latestTree(updater, key);
  return document && encodeValue({ kind: 'copy', document, version: updater.latest(key)?.version || 1n });
}

/** As in Solr, documents keep their versions and replace none. They are logged, and seen at the next commit. */
export async function copyDocuments({ indexFile, snapshot, share }: CopyJob, updater: Updater): Promise<void> {
  const store = new IndexStore(indexFile);
  const pick = picker(share);
  const relay = updater.host.relay && new Relay(updater, updater.host.relay);
  try {
    for (const state of snapshot.segments) {
      const segment = new Segment(store, state.info);
      const { schema } = updater.definition;
      const versions = segment.numberColumn(VERSION_FIELD);
      for (const [i, { id, docs }] of pick(await blocksOf(segment, state, schema.uniqueKey?.name)).entries()) {
        const block = docs.map((doc) => sourceDocument(segment.document(doc, SOURCE)));
        if (schema.fields.has(ROOT_FIELD)) block[block.length - 1].fields.set(ROOT_FIELD, id);
        else if (block.length === 1) block[0].fields.delete(ROOT_FIELD);
        const version = BigInt(versions?.keys(docs[docs.length - 1]).at(0) ?? 1);
        if (relay) relay.push({ kind: 'copy', document: unflatten(block), version }, NO_PARAMS);
        else updater.addCopy(block, version);
        if (i % BLOCKS_PER_TURN === 0) await (relay?.flush() ?? nextTurn());
      }
      await relay?.flush();
      segment.cache.clear();
    }
  } finally {
    store.close();
    updater.writeLog();
  }
}
