import type { Collector } from '../collect.ts';
import type { DocBlock } from '../doc-block.ts';
import { DocSet } from '../doc-set.ts';
import type { Leaf } from '../leaf.ts';
import type { Hit } from '../top-docs.ts';
import { groupArrays, type Grouper, NO_GROUP } from './grouper.ts';
import type { SnapshotOrder } from './snapshot-order.ts';

// Where a group's figures lie within its row. The head's signed ranks come last.
const IS_MET = 0;
const MAX_SCORE = 1;
const DOC = 2;
const SCORE = 3;
const RANKS = 4;

/** Finds groups, and the first document of each: its head. */
export interface HeadFinder extends Collector {
  readonly grouper: Grouper;
  /** The first groups, in the order of their heads. */
  top(limit: number): number[];
  head(group: number): Hit;
  maxScore(group: number): number;
}

/** Finds the head of every group, in any order of documents. */
export class Heads implements HeadFinder {
  readonly needsScores: boolean;
  readonly #width: number;
  #rows: Float64Array = new Float64Array(0);

  constructor(
    readonly grouper: Grouper,
    private readonly order: SnapshotOrder,
    wantsScores: boolean,
  ) {
    this.needsScores = wantsScores || order.needsScores;
    this.#width = RANKS + order.signs.length;
  }

  collect(leaf: Leaf, block: DocBlock): void {
    const groups = groupArrays.borrow();
    this.grouper.assign(leaf, block, groups);
    this.#makeRoom();
    const columns = this.order.read(leaf, block);
    this.#update(leaf.base, block, groups, columns);
    this.order.release(columns);
    groupArrays.giveBack(groups);
  }

  #makeRoom(): void {
    const needed = this.grouper.size * this.#width;
    if (needed <= this.#rows.length) return;
    const larger = new Float64Array(2 * needed);
    larger.set(this.#rows);
    this.#rows = larger;
  }

  #update(base: number, { docs, scores, size }: DocBlock, groups: Int32Array, columns: readonly Float64Array[]): void {
    const { order } = this;
    const rows = this.#rows;
    const width = this.#width;
    const first = columns[0];
    const sign = order.signs[0];
    for (let i = 0; i < size; i++) {
      if (groups[i] === NO_GROUP) continue;
      const row = groups[i] * width;
      const isNew = rows[row + IS_MET] === 0;
      rows[row + IS_MET] = 1;
      if (isNew || scores[i] > rows[row + MAX_SCORE]) rows[row + MAX_SCORE] = scores[i];
      if (!isNew && (first[i] * sign > rows[row + RANKS] || !order.beats(columns, i, rows, row + RANKS))) continue;
      rows[row + DOC] = base + docs[i];
      rows[row + SCORE] = scores[i];
      for (let clause = 0; clause < columns.length; clause++) {
        rows[row + RANKS + clause] = columns[clause][i] * order.signs[clause];
      }
    }
  }

  maxScore(group: number): number {
    return this.#rows[group * this.#width + MAX_SCORE];
  }

  head(group: number): Hit {
    const row = group * this.#width;
    return { doc: this.#rows[row + DOC], score: this.#rows[row + SCORE] };
  }

  /** The head of every group. */
  docSet(leaves: readonly Leaf[]): DocSet {
    const docs = new Int32Array(this.grouper.size);
    for (let group = 0; group < docs.length; group++) docs[group] = this.#rows[group * this.#width + DOC];
    return DocSet.of(leaves, docs);
  }

  top(limit: number): number[] {
    const compare = (a: number, b: number): number => this.#compare(a * this.#width, b * this.#width);
    const best: number[] = [];
    let worst = NO_GROUP;
    for (let group = 0; limit > 0 && group < this.grouper.size; group++) {
      if ((worst !== NO_GROUP && compare(group, worst) > 0) || best.push(group) < 2 * limit) continue;
      best.sort(compare).length = limit;
      worst = best[limit - 1];
    }
    return best.sort(compare).slice(0, limit);
  }

  #compare(a: number, b: number): number {
    const rows = this.#rows;
    for (let at = RANKS; at < this.#width; at++) {
      if (rows[a + at] !== rows[b + at]) return rows[a + at] < rows[b + at] ? -1 : 1;
    }
    return rows[a + DOC] - rows[b + DOC];
  }
}
