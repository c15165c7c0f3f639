import { blocks, type DocBlock, numberArrays, WINDOW_MASK } from '../doc-block.ts';
import type { Scorer } from '../scorer.ts';

export interface ConjunctionParts {
  /** Must match, and add to the score. */
  readonly scoring: readonly Scorer[];
  /** Must match. */
  readonly filters: readonly Scorer[];
  /** Must not match. */
  readonly excluded?: readonly Scorer[];
  /** Adds to the score where it matches. */
  readonly optional?: Scorer;
}

/** The cheapest required clause proposes documents, and each of the others tests those that are left. */
export class ConjunctionScorer implements Scorer {
  readonly cost: number;
  readonly #required: readonly { scorer: Scorer; isScoring: boolean }[];

  constructor(private readonly parts: ConjunctionParts) {
    this.#required = [
      ...parts.filters.map((scorer) => ({ scorer, isScoring: false })),
      ...parts.scoring.map((scorer) => ({ scorer, isScoring: true })),
    ].sort((a, b) => a.scorer.cost - b.scorer.cost);
    this.cost = this.#required[0].scorer.cost;
  }

  fill(block: DocBlock, from: number, to: number): void {
    this.#required[0].scorer.fill(block, from, to);
    if (block.size > 0) this.#follow(block);
  }

  keep(block: DocBlock): void {
    this.#required[0].scorer.keep(block);
    if (block.size > 0) this.#follow(block);
  }

  #follow(block: DocBlock): void {
    const { docs, scores } = block;
    const { excluded = [], optional } = this.parts;
    const sums = numberArrays.borrow();
    const other = blocks.borrow();
    let hasSums = false;
    for (let clause = 0; clause < this.#required.length && block.size > 0; clause++) {
      const { scorer, isScoring } = this.#required[clause];
      if (clause > 0) scorer.keep(block);
      if (!isScoring) continue;
      if (hasSums) addScores(block, sums);
      else for (let i = 0, { size } = block; i < size; i++) sums[docs[i] & WINDOW_MASK] = scores[i];
      hasSums = true;
    }
    for (let clause = 0; clause < excluded.length && block.size > 0; clause++) {
      other.copyDocs(block);
      excluded[clause].keep(other);
      if (other.size > 0) block.remove(other);
    }
    const { size } = block;
    if (optional && size > 0) {
      // Lucene rounds the required clauses' sum to a float before it adds the optional ones.
      for (let i = 0; i < size; i++) {
        const slot = docs[i] & WINDOW_MASK;
        sums[slot] = hasSums ? Math.fround(sums[slot]) : 0;
      }
      hasSums = true;
      other.copyDocs(block);
      optional.keep(other);
      addScores(other, sums);
    }
    if (hasSums) for (let i = 0; i < size; i++) scores[i] = sums[docs[i] & WINDOW_MASK];
    else scores.fill(0, 0, size);
    blocks.giveBack(other);
    numberArrays.giveBack(sums);
  }
}

function addScores({ docs, scores, size }: DocBlock, sums: Float64Array): void {
  for (let i = 0; i < size; i++) sums[docs[i] & WINDOW_MASK] += scores[i];
}
