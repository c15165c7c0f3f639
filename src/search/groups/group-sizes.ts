import { IntList } from '../../index/int-list.ts';
import type { Collector } from '../collect.ts';
import type { DocBlock } from '../doc-block.ts';
import type { Leaf } from '../leaf.ts';
import { groupArrays, type Grouper } from './grouper.ts';

/** Counts the matches of every group. */
export class GroupSizes implements Collector {
  readonly needsScores = false;
  /** A group's count is one place later, to fit `NO_GROUP`. */
  readonly #counts = new IntList();

  constructor(private readonly grouper: Grouper) {}

  collect(leaf: Leaf, block: DocBlock): void {
    const groups = groupArrays.borrow();
    this.grouper.assign(leaf, block, groups);
    this.#counts.reserve(this.grouper.size + 1);
    for (let i = 0, { size } = block, { values } = this.#counts; i < size; i++) values[groups[i] + 1]++;
    groupArrays.giveBack(groups);
  }

  of(group: number): number {
    return this.#counts.values[group + 1];
  }
}
