import type { SegmentInfo } from './directory.ts';
import { KeyChanges } from './key-changes.ts';
import { KeyLookup } from './key-lookup.ts';
import type { SegmentBuilder } from './segment-builder.ts';
import { type SegmentList, withDeletions } from './segment-list.ts';
import type { Segment } from './segment.ts';
import type { SegmentState } from './snapshot.ts';
import { TermList } from './term-list.ts';

interface UnfinishedSegment {
  readonly id: number;
  readonly finish: () => SegmentInfo;
  readonly deletedDocs: readonly number[];
}

/** Where a key's newest document is. */
export type Location = { readonly doc: number } & (
  { readonly holder: Segment } | { readonly holder: SegmentBuilder; readonly version: bigint | undefined }
);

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
  #changes = new KeyChanges();
  #deletedDocs: number[] = [];
  #unfinished?: UnfinishedSegment;

  constructor(
    readonly segments: SegmentList,
    private keyField: string,
    private readonly createBuilder: () => SegmentBuilder,
  ) {
    this.builder = createBuilder();
  }

  get heldBytes(): number {
    return this.builder.heldBytes + this.#changes.heldBytes;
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
    if (overwrites) this.delete(key);
    this.#changes.add(key, first, this.builder.docCount, version);
  }

  delete(key: string): void {
    this.#changes.remove(key, this.#deletedDocs);
  }

  /** The last document of the key's newest block, flushed or not. */
  locate(key: string): Location | undefined {
    return this.locateAll(key).at(-1);
  }

  /** The key's documents in order, from the newest place that has any: the builder, or one segment. */
  locateAll(key: string): Location[] {
    const change = this.#changes.find(key);
    if (change) return change.docs.map((doc) => ({ holder: this.builder, doc, version: change.version }));
    this.endFlush();
    const list = new TermList();
    const keys = new KeyLookup(this.keyField, list, Int32Array.of(list.add(key)));
    for (const state of this.segments.current.segments.toReversed()) {
      const docs = this.#liveDocs(state, keys);
      if (docs.length > 0) return docs.map((doc) => ({ holder: this.segments.pool.get(state.info), doc }));
    }
    return [];
  }

  /** Whether something has happened to the key that the segments do not show yet. */
  isBuffered(key: string): boolean {
    return this.#changes.find(key) !== undefined;
  }

  #liveDocs({ info, deleted }: SegmentState, keys: KeyLookup): number[] {
    return keys.liveDocs(this.segments.pool.get(info), deleted);
  }

  /** Brings everything that was added or deleted into the list of segments. */
  flush(): void {
    this.startFlush();
    this.endFlush();
  }

  /**
   * Empties the buffer, but does not wait for the second thread to write its share. Until `endFlush` the list has the
   * deletions and lacks the new segment, so it must be neither searched nor committed.
   */
  startFlush(): void {
    const { segments, builder } = this;
    this.endFlush();
    if (this.isBroken) throw new Error('The index writer was used before it had recovered.');
    if (builder.docCount + this.#changes.size === 0) return;
    this.isBroken = true;
    if (builder.docCount > 0) {
      const id = segments.newSegmentId();
      this.#unfinished = { id, finish: builder.startFlush(segments.store, id), deletedDocs: this.#deletedDocs };
      segments.held.add(id);
    }
    this.#deleteRemovedKeys();
    this.#changes = new KeyChanges();
    this.#deletedDocs = [];
    this.isBroken = this.hasBufferedChildren = false;
  }

  #deleteRemovedKeys(): void {
    const { list, numbers } = this.#changes.removedKeys();
    if (numbers.length === 0) return;
    const lookup = new KeyLookup(this.keyField, list, numbers);
    this.deleteFromSegments(this.segments.current.segments.map((state) => this.#liveDocs(state, lookup)));
  }

  endFlush(): void {
    const { segments } = this;
    const unfinished = this.isBroken ? undefined : this.#takeUnfinished();
    if (!unfinished) return;
    this.isBroken = true;
    const added = withDeletions({ info: unfinished.finish(), deletedCount: 0 }, unfinished.deletedDocs);
    segments.replace([...segments.current.segments, added]);
    this.isBroken = false;
  }

  #takeUnfinished(): UnfinishedSegment | undefined {
    const unfinished = this.#unfinished;
    this.#unfinished = undefined;
    if (unfinished) this.segments.held.delete(unfinished.id);
    return unfinished;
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
    this.#takeUnfinished();
    this.#renewBuilder();
    this.#changes = new KeyChanges();
    this.#deletedDocs = [];
    this.isBroken = this.hasBufferedChildren = false;
    this.segments.replaceAll(this.segments.committed.segments);
  }
}
