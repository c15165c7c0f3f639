// Chooses the scorer for "any of these", and has those for the cases that need no tally.
import { blocks, type DocBlock } from '../doc-block.ts';
import { windows } from '../doc-window.ts';
import type { Scorer } from '../scorer.ts';
import { Disjunction, type DisjunctionOptions, DisjunctionScorer } from './disjunction.ts';

/** `clauses` must be at least `minMatches` many. */
export function unionOf(clauses: readonly Scorer[], options: DisjunctionOptions, needsScores: boolean): Scorer {
  if (clauses.length === 1) return clauses[0];
  if (options.minMatches > 1) return new DisjunctionScorer(clauses, options);
  if (clauses.length === 2) return new PairScorer(clauses, options);
  return needsScores ? new DisjunctionScorer(clauses, options) : new UnscoredUnion(clauses, options);
}

class UnscoredUnion extends Disjunction {
  fill(block: DocBlock, from: number, to: number): void {
    const matches = windows.borrow().open(from, to);
    this.mark(matches);
    matches.listInto(block);
    windows.giveBack(matches);
  }

  keep(block: DocBlock): void {
    const { docs, size } = block;
    const matches = windows.borrow().open(docs[0] & ~31, docs[size - 1] + 1);
    const tested = blocks.borrow();
    for (const clause of this.clauses) {
      tested.copyDocs(block);
      clause.keep(tested, true);
      matches.addListed(tested.docs, 0, tested.size);
    }
    matches.listInto(block);
    blocks.giveBack(tested);
    windows.giveBack(matches);
  }
}

/** Two clauses, as when a word is looked for in a title and a body. The rarer's matches are merged into the other's. */
class PairScorer extends Disjunction {
  readonly #commoner: Scorer;
  readonly #rarer: Scorer;

  constructor(clauses: readonly Scorer[], options: DisjunctionOptions) {
    super(clauses, options);
    const rarer = clauses[0].cost < clauses[1].cost ? 0 : 1;
    this.#rarer = clauses[rarer];
    this.#commoner = clauses[1 - rarer];
  }

  fill(block: DocBlock, from: number, to: number, matchOnly?: boolean): void {
    const few = blocks.borrow();
    this.#commoner.fill(block, from, to, matchOnly);
    this.#rarer.fill(few, from, to, matchOnly);
    if (few.size > 0) this.#merge(block, few);
    blocks.giveBack(few);
  }

  keep(block: DocBlock, matchOnly?: boolean): void {
    const few = blocks.borrow();
    few.copyDocs(block);
    this.#commoner.keep(block, matchOnly);
    this.#rarer.keep(few, matchOnly);
    if (few.size > 0) this.#merge(block, few);
    blocks.giveBack(few);
  }

  #merge(block: DocBlock, few: DocBlock): void {
    const { docs, scores, size } = block;
    const { tie = 1 } = this.options;
    // First the documents that both have are scored in place, and the others of `few` are moved to its front.
    let added = 0;
    for (let i = 0, at = 0; i < few.size; i++) {
      while (at < size && docs[at] < few.docs[i]) at++;
      if (at < size && docs[at] === few.docs[i]) {
        scores[at] = Math.max(scores[at], few.scores[i]) + Math.min(scores[at], few.scores[i]) * tie;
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
