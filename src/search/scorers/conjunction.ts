import { blocks, type DocBlock, numberArrays, WINDOW_MASK } from '../doc-block.ts';
import { type DocWindow, windows } from '../doc-window.ts';
import { byCost, isRepeatable, markMatches, partsOf, type ScorePart, type Scorer } from '../scorer.ts';

export interface ConjunctionClauses {
  /** Must match, and add to the score. */
  readonly scoring: readonly Scorer[];
  /** Must match. */
  readonly filters: readonly Scorer[];
  /** Must not match. */
  readonly excluded?: readonly Scorer[];
  /** Adds to the score where it matches. */
  readonly optional?: Scorer;
}

const NONE: readonly Scorer[] = [];

/** The cheapest required clause proposes documents, and each of the others tests those that are left. */
export class ConjunctionScorer implements Scorer {
  readonly cost: number;
  readonly isRepeatable: boolean;
  readonly #required: readonly Scorer[];
  readonly #excluded: readonly Scorer[];
  /** Few of one clause's matches are left by the others, so it pays to score only those, in a second round. */
  readonly #scoresLast: boolean;

  constructor(private readonly clauses: ConjunctionClauses) {
    const { scoring, filters, excluded = NONE, optional } = clauses;
    this.#required = byCost(filters.length === 0 ? scoring : filters.concat(scoring));
    this.#excluded = excluded;
    this.cost = this.#required[0].cost;
    this.#scoresLast = scoring.length !== 1 && scoring.every(isRepeatable);
    this.isRepeatable =
      this.#required.every(isRepeatable) && excluded.every(isRepeatable) && (!optional || isRepeatable(optional));
  }

  #scoresAtOnce(clause: Scorer, matchOnly: boolean | undefined): boolean {
    return !matchOnly && !this.#scoresLast && this.clauses.scoring.includes(clause);
  }

  fill(block: DocBlock, from: number, to: number, matchOnly?: boolean): void {
    const leader = this.#required[0];
    leader.fill(block, from, to, !this.#scoresAtOnce(leader, matchOnly));
    if (block.size > 0) this.#follow(block, matchOnly);
  }

  keep(block: DocBlock, matchOnly?: boolean): void {
    const leader = this.#required[0];
    leader.keep(block, !this.#scoresAtOnce(leader, matchOnly));
    if (block.size > 0) this.#follow(block, matchOnly);
  }

  #follow(block: DocBlock, matchOnly: boolean | undefined): void {
    const required = this.#required;
    const sums = numberArrays.borrow();
    let hasSums = false;
    for (let i = 0; i < required.length && block.size > 0; i++) {
      const scores = this.#scoresAtOnce(required[i], matchOnly);
      if (i > 0) required[i].keep(block, !scores);
      if (scores) hasSums = addScores(block, sums, hasSums);
    }
    for (const clause of this.#excluded) dropMatches(block, clause);
    if (!matchOnly && block.size > 0) this.#score(block, sums, hasSums);
    numberArrays.giveBack(sums);
  }

  #score(block: DocBlock, sums: Float64Array, hadSums: boolean): void {
    const { scoring, optional } = this.clauses;
    const { docs, scores, size } = block;
    let hasSums = hadSums;
    for (const clause of this.#scoresLast ? scoring : NONE) {
      clause.keep(block);
      hasSums = addScores(block, sums, hasSums);
    }
    // Lucene rounds the required clauses' sum to a float before it adds the optional ones.
    for (let i = 0; i < size; i++) scores[i] = hasSums ? sums[docs[i] & WINDOW_MASK] : 0;
    if (!optional) return;
    const some = blocks.borrow();
    some.copyDocs(block);
    optional.keep(some);
    for (let i = 0, at = 0; i < some.size; i++) {
      while (docs[at] < some.docs[i]) at++;
      scores[at] += some.scores[i];
    }
    blocks.giveBack(some);
  }

  mark(window: DocWindow): void {
    const { from, to } = window;
    const matches = windows.borrow().open(from, to);
    markMatches(this.#required[0], matches);
    for (const clause of this.#required.slice(1)) narrow(matches, clause, 1);
    for (const clause of this.#excluded) narrow(matches, clause, 0);
    window.addShared(matches, matches);
    windows.giveBack(matches);
  }

  parts(): readonly ScorePart[] {
    const { scoring, optional } = this.clauses;
    return partsOf(optional ? [...scoring, optional] : scoring);
  }
}

/** Returns true: from now on the sums count. */
function addScores({ docs, scores, size }: DocBlock, sums: Float64Array, hasSums: boolean): true {
  if (hasSums) for (let i = 0; i < size; i++) sums[docs[i] & WINDOW_MASK] += scores[i];
  else for (let i = 0; i < size; i++) sums[docs[i] & WINDOW_MASK] = scores[i];
  return true;
}

function dropMatches(block: DocBlock, clause: Scorer): void {
  if (block.size === 0) return;
  const dropped = blocks.borrow();
  dropped.copyDocs(block);
  clause.keep(dropped, true);
  if (dropped.size > 0) block.remove(dropped);
  blocks.giveBack(dropped);
}

/** Keeps the documents that the clause matches, or with `wanted` 0 the others. */
function narrow(matches: DocWindow, clause: Scorer, wanted: 0 | 1): void {
  if (matches.isUntouched) return;
  const own = windows.borrow().open(matches.from, matches.to);
  if (clause.mark) clause.mark(own);
  else {
    const block = blocks.borrow();
    matches.listInto(block);
    if (block.size > 0) clause.keep(block, true);
    own.addListed(block.docs, 0, block.size);
    blocks.giveBack(block);
  }
  matches.keepWhere(own, wanted);
  windows.giveBack(own);
}
