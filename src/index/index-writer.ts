import { sortTerms } from '../base/term-order.ts';
import { hasBit } from './bitset.ts';
import type { SegmentBuilder } from './segment-builder.ts';
import { type SegmentList, withDeletions } from './segment-list.ts';
import type { Segment } from './segment.ts';
import type { SegmentState } from './snapshot.ts';
import { detached } from './word-table.ts';

/** What has happened to one key since the last flush. */
interface KeyChange {
  /** Its documents in the builder. */
  docs: number[];
  /** Whether its documents in the segments are to be deleted. */
  replaces: boolean;
  version?: bigint;
}

/** Where a key's newest document is. */
export type Location = { readonly doc: number } & (
  { readonly holder: Segment } | { readonly holder: SegmentBuilder; readonly version: bigint | undefined }
);

const KEY_OVERHEAD_BYTES = 200;
/** So many keys read through a whole dictionary. Its pages would fill the cache, and be gone before the next flush. */
const MANY_KEYS = 10_000;

/**
 * Adds documents and deletes them by key: a term of the key field that all the documents of one block share. Deletions
 * reach the segments at the next flush, in the order of their keys, which is far cheaper than one lookup each.
 */
export class IndexWriter {
  builder: SegmentBuilder;
  /** Whether child documents were added since the last flush. */
  hasBufferedChildren = false;
  /** Set when what is in memory cannot be trusted, as after a failed flush. Only a rollback mends it. */
  isBroken = false;
  readonly #changes = new Map<string, KeyChange>();
  #deletedDocs: number[] = [];

  constructor(
    readonly segments: SegmentList,
    private keyField: string,
    private readonly createBuilder: () => SegmentBuilder,
  ) {
    this.builder = createBuilder();
  }

  get heldBytes(): number {
    return this.builder.heldBytes + this.#changes.size * KEY_OVERHEAD_BYTES;
  }

  /** `build` puts a block of documents into the builder. If it throws, the index is as it was. */
  add(key: string | undefined, overwrites: boolean, version: bigint, build: () => void): void {
    const first = this.builder.docCount;
    try {
      build();
    } catch (error) {
      for (let doc = first; doc < this.builder.docCount; doc++) this.#deletedDocs.push(doc);
      throw error;
    }
    if (key === undefined) return;
    if (this.builder.docCount - first > 1) this.hasBufferedChildren = true;
    const change = overwrites ? this.#replace(key) : this.#changeOf(key);
    // An array that is pushed to takes room for 17.
    if (change.docs.length === 0) change.docs = [first];
    else change.docs.push(first);
    for (let doc = first + 1; doc < this.builder.docCount; doc++) change.docs.push(doc);
    change.version = version;
  }

  delete(key: string): void {
    this.#replace(key);
  }

  #changeOf(key: string): KeyChange {
    let change = this.#changes.get(key);
    if (!change) this.#changes.set(detached(key), (change = { docs: [], replaces: false, version: undefined }));
    return change;
  }

  #replace(key: string): KeyChange {
    const change = this.#changeOf(key);
    for (const doc of change.docs) this.#deletedDocs.push(doc);
    change.docs.length = 0;
    change.replaces = true;
    return change;
  }

  /** The last document of the key's newest block, flushed or not. */
  locate(key: string): Location | undefined {
    return this.locateAll(key).at(-1);
  }

  /** The key's documents in order, from the newest place that has any: the builder, or one segment. */
  locateAll(key: string): Location[] {
    const change = this.#changes.get(key);
    if (change) return change.docs.map((doc) => ({ holder: this.builder, doc, version: change.version }));
    for (const state of this.segments.current.segments.toReversed()) {
      const docs = this.#liveDocs(state, [key]);
      if (docs.length > 0) return docs.map((doc) => ({ holder: this.segments.pool.get(state.info), doc }));
    }
    return [];
  }

  /** Whether something has happened to the key that the segments do not show yet. */
  isBuffered(key: string): boolean {
    return this.#changes.has(key);
  }

  #liveDocs({ info, deleted }: SegmentState, sortedKeys: readonly string[]): number[] {
    const docs: number[] = [];
    const terms = sortedKeys.length > 0 ? this.segments.pool.get(info).terms(this.keyField) : undefined;
    for (const key of terms ? sortedKeys : []) {
      if (!terms?.lookup.seekExact(key)) continue;
      for (const postings = terms.postings().reset(terms.lookup); postings.nextBlock();) {
        for (const doc of postings.docs.subarray(0, postings.count))
          if (!deleted || !hasBit(deleted, doc)) docs.push(doc);
      }
    }
    if (sortedKeys.length >= MANY_KEYS) this.segments.pool.get(info).cache.clear();
    return docs;
  }

  /** Brings everything that was added or deleted into the list of segments. */
  flush(): void {
    const { segments, builder } = this;
    if (this.isBroken) throw new Error('The index writer was used before it had recovered.');
    if (builder.docCount + this.#changes.size === 0) return;
    this.isBroken = true;
    const keys: string[] = [];
    for (const [key, { replaces }] of this.#changes) if (replaces) keys.push(key);
    sortTerms(keys);
    const next = segments.current.segments.map((state) => withDeletions(state, this.#liveDocs(state, keys)));
    if (builder.docCount > 0) {
      const info = builder.flush(segments.store, segments.newSegmentId());
      next.push(withDeletions({ info, deletedCount: 0 }, this.#deletedDocs));
    }
    this.#changes.clear();
    this.#deletedDocs = [];
    this.hasBufferedChildren = false;
    segments.replace(next);
    this.isBroken = false;
  }

  /** `docs` has the documents to delete from each current segment. */
  deleteFromSegments(docs: readonly ArrayLike<number>[]): void {
    this.segments.replace(this.segments.current.segments.map((state, i) => withDeletions(state, docs[i])));
  }

  /** Flushes, and forgets how words were analyzed: needed after the schema changes, and it frees memory. */
  restart(keyField: string = this.keyField): void {
    this.flush();
    this.#renewBuilder();
    this.keyField = keyField;
  }

  #renewBuilder(): void {
    this.builder.deferred?.close();
    this.builder = this.createBuilder();
  }

  /** Goes back to the last hard commit. */
  rollback(): void {
    this.#renewBuilder();
    this.#changes.clear();
    this.#deletedDocs = [];
    this.isBroken = this.hasBufferedChildren = false;
    this.segments.replaceAll(this.segments.committed.segments);
  }
}
