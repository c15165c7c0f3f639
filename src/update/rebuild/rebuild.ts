import { createHash } from 'node:crypto';
import type { SegmentInfo } from '../../index/directory.ts';
import type { MergeHost, SegmentList } from '../../index/segment-list.ts';
import type { SegmentState } from '../../index/snapshot.ts';
import type { CoreDefinition } from '../../schema/core-definition.ts';
import { definitionText } from './indexed-definition.ts';
import { reindex, type ReindexJob } from './reindex.ts';

export interface RebuildHost extends Pick<MergeHost, 'merge'> {
  /** Runs `reindex` in another thread. */
  reindex(job: ReindexJob, definition: CoreDefinition): Promise<SegmentInfo>;
}

interface Progress {
  /** A hash of the definition that is being built for. */
  readonly target: string;
  /** For each old segment's id, the pieces made of it so far. One piece of its size is its replacement. */
  readonly pieces: [id: number, pieces: SegmentInfo[]][];
}

export const PROGRESS_SETTING = 'rebuild';
const PIECE_BYTES: number = 12 * 2 ** 20;
/** So few documents are indexed in the writer's own thread, which lets a rebuild catch up with steady updates. */
const MOST_FINAL_DOCS = 2000;

const docsIn = (pieces: readonly SegmentInfo[]): number => pieces.reduce((sum, { maxDoc }) => sum + maxDoc, 0);

/** Makes a replacement for each segment under a new definition, while the old segments go on serving and changing. */
export class Rebuild {
  readonly #target: string;
  readonly #pieces: Map<number, SegmentInfo[]>;
  readonly #isAborted = new Int32Array(new SharedArrayBuffer(4));

  /** It takes up whatever an earlier rebuild for the same definition had done. */
  constructor(
    private readonly segments: SegmentList,
    private readonly definition: CoreDefinition,
    private readonly host: RebuildHost,
  ) {
    this.#target = createHash('sha256').update(definitionText(definition)).digest('hex');
    const earlier = JSON.parse(segments.store.setting(PROGRESS_SETTING) ?? 'null') as Progress | null;
    const onDisk = new Set(segments.store.segmentIds());
    const usable = earlier?.target === this.#target ? earlier.pieces : [];
    // The pieces for another definition are about to be dropped, and their ids may be given out again.
    if (earlier && earlier.pieces !== usable) segments.store.commit({ [PROGRESS_SETTING]: 'null' }, new Map());
    const committed = new Set(segments.committed.segments.map(({ info }) => info.id));
    this.#pieces = new Map(
      usable.filter(([id, pieces]) => committed.has(id) && pieces.every((piece) => onDisk.has(piece.id))),
    );
    for (const [id, pieces] of this.#pieces)
      for (const held of [id, ...pieces.map((piece) => piece.id)]) segments.held.add(held);
  }

  get docsDone(): number {
    return this.segments.current.segments.reduce((sum, { info }) => sum + docsIn(this.#pieces.get(info.id) ?? []), 0);
  }

  get isAborted(): boolean {
    return this.#isAborted[0] !== 0;
  }

  abort(): void {
    this.#isAborted[0] = 1;
  }

  #isReplaced({ info }: SegmentState): boolean {
    return this.#pieces.get(info.id)?.[0]?.maxDoc === info.maxDoc;
  }

  /** Does one piece of work in another thread. False when so little is left that `finish` can do it. */
  async step(): Promise<boolean> {
    const waiting = this.segments.current.segments.filter((segment) => !this.#isReplaced(segment));
    if (docsIn(waiting.map(({ info }) => info)) <= MOST_FINAL_DOCS) return false;
    const [source] = waiting;
    const { id: sourceId, maxDoc, bytes } = source.info;
    const pieces = this.#pieces.get(sourceId) ?? [];
    const id = this.segments.newSegmentId();
    this.segments.held.add(sourceId).add(id);
    const from = docsIn(pieces);
    if (from < maxDoc) {
      const to = Math.min(maxDoc, from + Math.ceil((maxDoc * PIECE_BYTES) / bytes));
      this.#pieces.set(sourceId, [...pieces, await this.host.reindex({ id, source, from, to }, this.definition)]);
    } else {
      const sources = pieces.map((info) => ({ info, deletedCount: 0 }));
      this.#pieces.set(sourceId, [await this.host.merge({ id, sources, isAborted: this.#isAborted })]);
    }
    // Nothing has held the piece since the abort, so some of its pages may be gone.
    if (this.isAborted) return false;
    const progress: Progress = { target: this.#target, pieces: [...this.#pieces] };
    this.segments.store.commit({ [PROGRESS_SETTING]: JSON.stringify(progress) }, new Map());
    if (from === maxDoc) for (const piece of pieces) this.segments.held.delete(piece.id);
    return true;
  }

  /** Every current segment's replacement, with its deletions. Nothing may be waiting to be flushed. */
  finish(): SegmentState[] {
    const { segments } = this;
    return segments.current.segments.map((source) => {
      const built = this.#isReplaced(source) ? this.#pieces.get(source.info.id)?.[0] : undefined;
      const job = (): ReindexJob => ({ id: segments.newSegmentId(), source, from: 0, to: source.info.maxDoc });
      return { ...source, info: built ?? reindex(segments.store, job(), this.definition.schema) };
    });
  }
}
