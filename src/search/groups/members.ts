import type { Collector } from '../collect.ts';
import type { DocBlock } from '../doc-block.ts';
import type { Leaf } from '../leaf.ts';
import { type Candidate, compareRanks, type Hit } from '../top-docs.ts';
import { groupArrays, type Grouper, NO_GROUP } from './grouper.ts';
import type { SnapshotOrder } from './snapshot-order.ts';

export interface GroupPage {
  readonly count: number;
  readonly maxScore: number;
  /** The group's first documents, in order. */
  readonly hits: readonly Hit[];
}

interface Gathering {
  count: number;
  maxScore: number;
  readonly candidates: Candidate[];
  /** The ranks that a document must beat, once there are enough. */
  worst?: readonly number[];
}

/** Finds the first `limit` documents of some chosen groups. */
export class Members implements Collector {
  readonly needsScores: boolean;
  readonly #gatherings: Gathering[] = [];
  /** By group: its place in `#gatherings` plus one, or 0 if it was not chosen. */
  readonly #places: Int32Array;

  constructor(
    private readonly grouper: Grouper,
    chosen: Iterable<number>,
    private readonly order: SnapshotOrder,
    private readonly limit: number,
    wantsScores: boolean,
  ) {
    this.needsScores = wantsScores || (limit > 0 && order.needsScores);
    this.#places = new Int32Array(grouper.size);
    for (const group of chosen) {
      this.#places[group] = this.#gatherings.push({ count: 0, maxScore: -Infinity, candidates: [] });
    }
  }

  collect(leaf: Leaf, block: DocBlock): void {
    const { order, limit } = this;
    const { docs, scores, size } = block;
    const places = this.#places;
    const groups = groupArrays.borrow();
    this.grouper.assign(leaf, block, groups);
    const columns = order.read(leaf, block);
    for (let i = 0; i < size; i++) {
      const group = groups[i];
      if (group === NO_GROUP || group >= places.length || places[group] === 0) continue;
      const gathering = this.#gatherings[places[group] - 1];
      gathering.count++;
      if (scores[i] > gathering.maxScore) gathering.maxScore = scores[i];
      if (limit === 0 || (gathering.worst && !order.beats(columns, i, gathering.worst, 0))) continue;
      this.#add(gathering, { doc: leaf.base + docs[i], score: scores[i], ranks: order.signedRanks(columns, i) });
    }
    order.release(columns);
    groupArrays.giveBack(groups);
  }

  #add(gathering: Gathering, candidate: Candidate): void {
    const { candidates } = gathering;
    if (candidates.push(candidate) < 2 * this.limit) return;
    candidates.sort(compareRanks).length = this.limit;
    gathering.worst = candidates[this.limit - 1].ranks;
  }

  page(group: number): GroupPage {
    const { count, maxScore, candidates } = this.#gatherings[this.#places[group] - 1];
    return { count, maxScore, hits: candidates.sort(compareRanks).slice(0, this.limit) };
  }
}
