import type { DocBlock } from '../doc-block.ts';
import type { Leaf } from '../leaf.ts';
import { byScore, type Hit } from '../top-docs.ts';
import { groupArrays, type Grouper, NO_GROUP } from './grouper.ts';
import type { HeadFinder } from './heads.ts';

/** Finds only the best few groups by score, and so lets the search skip what cannot beat the last of them. */
export class BestHeads implements HeadFinder {
  readonly needsScores = true;
  #heads = new Map<number, Hit>();
  #threshold: number = -Infinity;

  constructor(
    readonly grouper: Grouper,
    /** At least 1. */
    private readonly wanted: number,
  ) {}

  threshold(): number {
    return this.#threshold;
  }

  collect(leaf: Leaf, block: DocBlock): void {
    const { docs, scores, size } = block;
    const groups = groupArrays.borrow();
    this.grouper.assign(leaf, block, groups);
    let hasChanged = false;
    for (let i = 0; i < size; i++) {
      if (scores[i] <= this.#threshold || groups[i] === NO_GROUP) continue;
      if (scores[i] <= (this.#heads.get(groups[i])?.score ?? -Infinity)) continue;
      hasChanged = true;
      if (this.#heads.set(groups[i], { doc: leaf.base + docs[i], score: scores[i] }).size >= 2 * this.wanted)
        this.#cut();
    }
    if (hasChanged && this.#heads.size >= this.wanted) this.#cut();
    groupArrays.giveBack(groups);
  }

  #inOrder(): [group: number, head: Hit][] {
    return [...this.#heads].sort((a, b) => byScore(a[1], b[1]));
  }

  #cut(): void {
    const ordered = this.#inOrder();
    for (const [group] of ordered.slice(this.wanted)) this.#heads.delete(group);
    this.#threshold = ordered[this.wanted - 1][1].score;
  }

  top(limit: number): number[] {
    return this.#inOrder()
      .slice(0, limit)
      .map(([group]) => group);
  }

  head(group: number): Hit {
    return this.#heads.get(group) as Hit;
  }

  maxScore(group: number): number {
    return this.head(group).score;
  }
}
