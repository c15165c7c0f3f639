import { IntList } from '../../index/int-list.ts';
import type { DocBlock } from '../doc-block.ts';
import { byCost, type ScorePart, type Scorer, wholePart } from '../scorer.ts';
import { NO_NORM, type TermScoring } from '../similarity/similarity.ts';
import { ConjunctionScorer } from './conjunction.ts';
import { SloppyMatcher } from './sloppy-phrase.ts';
import type { TermScorer } from './term.ts';
import { unionOf } from './unions.ts';

/** One place in a phrase, and the terms that may stand there. */
export class PhraseSlotReader {
  readonly cost: number = 0;
  #starts?: IntList;

  constructor(
    readonly alternatives: readonly TermScorer[],
    readonly offset: number,
    readonly terms: readonly string[],
  ) {
    for (const { cost } of alternatives) this.cost += cost;
  }

  /** Where in a document that has the slot the phrase would start, by this slot's account, ascending. */
  loadPositions(doc: number): IntList {
    const { alternatives } = this;
    const starts = (this.#starts ??= new IntList());
    starts.length = 0;
    for (let i = 0; i < alternatives.length; i++) {
      const { docs, postings } = alternatives[i];
      if (alternatives.length === 1 || docs.has(doc)) postings.appendPositions(docs.rankFrom(doc), starts, this.offset);
    }
    if (alternatives.length > 1) starts.view().sort();
    return starts;
  }
}

/** Finds the documents that have every slot, and reads positions only in those, rarest slot first. */
export class PhraseScorer implements Scorer {
  readonly cost: number;
  readonly isRepeatable = true;
  readonly #candidates: Scorer;
  readonly #inReadingOrder: readonly PhraseSlotReader[];
  readonly #sloppy?: SloppyMatcher;

  constructor(
    slots: readonly PhraseSlotReader[],
    slop: number,
    private readonly scoring: TermScoring | undefined,
    private readonly norms: Uint8Array | undefined,
  ) {
    const filters = slots.map(({ alternatives }) => unionOf(alternatives, { minMatches: 1 }, false));
    this.#candidates = new ConjunctionScorer({ scoring: [], filters });
    this.cost = this.#candidates.cost;
    // Stacked terms repeat a position, and Lucene counts an occurrence once for each repeat in the first slot.
    this.#inReadingOrder = slots.some(({ terms }) => terms.length > 1) ? slots : byCost(slots);
    if (slop > 0) this.#sloppy = new SloppyMatcher(slots, slop);
  }

  fill(block: DocBlock, from: number, to: number): void {
    this.#candidates.fill(block, from, to, true);
    this.#verify(block);
  }

  keep(block: DocBlock): void {
    this.#candidates.keep(block, true);
    this.#verify(block);
  }

  parts(): readonly ScorePart[] {
    return [wholePart(this.#candidates, this.scoring?.bound(Infinity, 0) ?? 0)];
  }

  /** How often the phrase occurs in a document; a sloppy occurrence counts for less than one. */
  frequencyIn(doc: number): number {
    const isCandidate = this.#inReadingOrder.every(({ alternatives }) =>
      alternatives.some(({ docs }) => docs.has(doc)),
    );
    return isCandidate ? this.#frequency(doc) : 0;
  }

  #verify(block: DocBlock): void {
    const { scoring, norms } = this;
    const { docs, scores, size } = block;
    let kept = 0;
    for (let i = 0; i < size; i++) {
      const frequency = this.#frequency(docs[i]);
      if (frequency === 0) continue;
      if (scoring) scores[kept] = scoring.score(frequency, norms ? norms[docs[i]] : NO_NORM);
      docs[kept++] = docs[i];
    }
    block.size = kept;
  }

  #frequency(doc: number): number {
    if (this.#sloppy) return this.#sloppy.frequency(doc);
    const slots = this.#inReadingOrder;
    const candidates = slots[0].loadPositions(doc);
    const starts = candidates.values;
    let count = candidates.length;
    for (let slot = 1; slot < slots.length && count > 0; slot++) {
      const { values, length } = slots[slot].loadPositions(doc);
      let kept = 0;
      for (let i = 0, j = 0; i < count; i++) {
        while (j < length && values[j] < starts[i]) j++;
        if (j < length && values[j] === starts[i]) starts[kept++] = starts[i];
      }
      count = kept;
    }
    return count;
  }
}
