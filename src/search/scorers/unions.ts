// Chooses the scorer for "any of these", and has those for the cases that need no tally.
import { addWindow, type Bitset, listBits } from '../../index/bitset.ts';
import { blocks, type DocBlock, WINDOW_MASK, windowBitsets } from '../doc-block.ts';
import type { Scorer } from '../scorer.ts';
import { DocsScorer } from './constant.ts';
import { type DisjunctionOptions, DisjunctionScorer, isCommon, PruningScorer } from './disjunction.ts';

/** `clauses` must be at least `minMatches` many. */
export function unionOf(clauses: readonly Scorer[], options: DisjunctionOptions, needsScores: boolean): Scorer {
  if (clauses.length === 1) return clauses[0];
  if (options.minMatches > 1) return new DisjunctionScorer(clauses, options);
  if (!needsScores) return new UnscoredUnion(clauses);
  if (options.tie === undefined && clauses.some(isCommon)) return new PruningScorer(clauses);
  if (clauses.length > 2) return new DisjunctionScorer(clauses, options);
  const [rarer, commoner] = clauses[0].cost < clauses[1].cost ? clauses : clauses.toReversed();
  return new PairScorer(commoner, rarer, options.tie ?? 1);
}

class UnscoredUnion implements Scorer {
  readonly cost: number;

  constructor(private readonly clauses: readonly Scorer[]) {
    this.cost = clauses.reduce((sum, { cost }) => sum + cost, 0);
  }

  fill(block: DocBlock, from: number, to: number): void {
    const matches = windowBitsets.borrow().fill(0);
    this.fillAbove(block, from, to, Infinity, matches);
    block.size = listBits(matches, 0, (to - from + 31) >>> 5, from, block.docs);
    windowBitsets.giveBack(matches);
  }

  fillAbove(block: DocBlock, from: number, to: number, _threshold: number, matches: Bitset): void {
    for (const clause of this.clauses) {
      if (clause instanceof DocsScorer) addWindow(matches, clause.docs.bits(), from, to);
      else {
        clause.fill(block, from, to);
        block.markIn(matches);
      }
    }
    block.size = 0;
  }

  keep(block: DocBlock): void {
    const { docs, size } = block;
    const matches = windowBitsets.borrow().fill(0);
    const tested = blocks.borrow();
    for (const clause of this.clauses) {
      tested.copyDocs(block);
      clause.keep(tested);
      tested.markIn(matches);
    }
    block.size = listBits(
      matches,
      (docs[0] & WINDOW_MASK) >>> 5,
      ((docs[size - 1] & WINDOW_MASK) >>> 5) + 1,
      docs[0] & ~WINDOW_MASK,
      docs,
    );
    blocks.giveBack(tested);
    windowBitsets.giveBack(matches);
  }
}

/** Two clauses, as when a word is looked for in a title and a body. The rarer's matches are merged into the other's. */
class PairScorer implements Scorer {
  readonly cost: number;

  constructor(
    private readonly commoner: Scorer,
    private readonly rarer: Scorer,
    private readonly tie: number,
  ) {
    this.cost = commoner.cost + rarer.cost;
  }

  fill(block: DocBlock, from: number, to: number): void {
    const few = blocks.borrow();
    this.commoner.fill(block, from, to);
    this.rarer.fill(few, from, to);
    this.#merge(block, few);
    blocks.giveBack(few);
  }

  keep(block: DocBlock): void {
    const few = blocks.borrow();
    few.copyDocs(block);
    this.commoner.keep(block);
    this.rarer.keep(few);
    this.#merge(block, few);
    blocks.giveBack(few);
  }

  #merge(block: DocBlock, few: DocBlock): void {
    const { docs, scores, size } = block;
    // First the documents that both have are scored in place, and the others of `few` are moved to its front.
    let added = 0;
    for (let i = 0, at = 0; i < few.size; i++) {
      while (at < size && docs[at] < few.docs[i]) at++;
      if (at < size && docs[at] === few.docs[i]) {
        scores[at] = Math.max(scores[at], few.scores[i]) + Math.min(scores[at], few.scores[i]) * this.tie;
      } else {
        few.docs[added] = few.docs[i];
        few.scores[added++] = few.scores[i];
      }
    }
    block.size += added;
    for (let at = size - 1; added > 0; added--) {
      for (; at >= 0 && docs[at] > few.docs[added - 1]; at--) {
        docs[at + added] = docs[at];
        scores[at + added] = scores[at];
      }
      docs[at + added] = few.docs[added - 1];
      scores[at + added] = few.scores[added - 1];
    }
  }
}
