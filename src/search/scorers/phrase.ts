import { IntList } from '../../index/int-list.ts';
import { END_OF_DOCS, type Postings } from '../../index/postings.ts';
import type { DocBlock } from '../doc-block.ts';
import type { Scorer } from '../scorer.ts';
import { NO_NORM, type TermScoring } from '../similarity/similarity.ts';
import { SloppyMatcher } from './sloppy-phrase.ts';

/** One place in a phrase, and the terms that may stand there. */
export class PhraseSlotReader {
  readonly cost: number = 0;
  /** After `loadPositions`: where in the document the phrase would start, by this slot's account, ascending. */
  readonly starts = new IntList();

  constructor(
    private readonly alternatives: readonly Postings[],
    readonly offset: number,
    readonly terms: readonly string[],
  ) {
    for (const { docFreq } of alternatives) this.cost += docFreq;
  }

  advance(target: number): number {
    const { alternatives } = this;
    if (alternatives.length === 1) return alternatives[0].advance(target);
    let first = END_OF_DOCS;
    for (const postings of alternatives) first = Math.min(first, postings.advance(target));
    return first;
  }

  loadPositions(doc: number): IntList {
    const { alternatives, starts } = this;
    starts.length = 0;
    for (let i = 0; i < alternatives.length; i++) {
      const postings = alternatives[i];
      if (postings.docs[postings.index] === doc) postings.appendPositions(starts, this.offset);
    }
    if (alternatives.length > 1) starts.view().sort();
    return starts;
  }
}

/** Finds the documents that have every slot, rarest slot first, and reads positions only in those. */
export class PhraseScorer implements Scorer {
  readonly cost: number;
  readonly #byCost: readonly PhraseSlotReader[];
  readonly #inReadingOrder: readonly PhraseSlotReader[];
  readonly #sloppy?: SloppyMatcher;

  constructor(
    slots: readonly PhraseSlotReader[],
    slop: number,
    private readonly scoring: TermScoring | undefined,
    private readonly norms: Uint8Array | undefined,
  ) {
    this.#byCost = slots.toSorted((a, b) => a.cost - b.cost);
    this.cost = this.#byCost[0].cost;
    // Stacked terms repeat a position, and Lucene counts an occurrence once for each repeat in the first slot.
    this.#inReadingOrder = slots.some(({ terms }) => terms.length > 1) ? slots : this.#byCost;
    if (slop > 0) this.#sloppy = new SloppyMatcher(slots, slop);
  }

  fill(block: DocBlock, from: number, to: number): void {
    block.size = 0;
    for (let doc = from; doc < to;) {
      const next = this.#align(doc);
      if (next === doc) this.#addIfMatch(block, doc++);
      else doc = next;
    }
  }

  keep(block: DocBlock): void {
    const { docs, size } = block;
    block.size = 0;
    for (let i = 0, next = -1; i < size; i++) {
      if (next <= docs[i] && (next = this.#align(docs[i])) === docs[i]) this.#addIfMatch(block, next);
    }
  }

  /** How often the phrase occurs in a document; a sloppy occurrence counts for less than one. */
  frequencyIn(doc: number): number {
    return this.#align(doc) === doc ? this.#frequency(doc) : 0;
  }

  /** `doc` if it has every slot; else a later document before which none has. */
  #align(doc: number): number {
    const slots = this.#byCost;
    for (let i = 0; i < slots.length; i++) {
      const next = slots[i].advance(doc);
      if (next !== doc) return next;
    }
    return doc;
  }

  #addIfMatch(block: DocBlock, doc: number): void {
    const frequency = this.#frequency(doc);
    if (frequency === 0) return;
    if (this.scoring) block.scores[block.size] = this.scoring.score(frequency, this.norms ? this.norms[doc] : NO_NORM);
    block.docs[block.size++] = doc;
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
