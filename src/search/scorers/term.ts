import { addWindow, type Bitset } from '../../index/bitset.ts';
import { END_OF_DOCS, type Postings } from '../../index/postings.ts';
import type { DocBlock } from '../doc-block.ts';
import type { CommonMatches, Scorer } from '../scorer.ts';
import { NO_NORM, type TermScoring } from '../similarity/similarity.ts';

/** With this many candidates in one block of postings, decoding all its frequencies is quicker than picking. */
const DENSE_DOCS = 32;

export class TermScorer implements Scorer {
  readonly cost: number;

  constructor(
    readonly postings: Postings,
    /** Undefined when scores are not needed. */
    readonly scoring: TermScoring | undefined,
    private readonly norms: Uint8Array | undefined,
  ) {
    this.cost = postings.docFreq;
  }

  fill(block: DocBlock, from: number, to: number): void {
    block.size = 0;
    if (this.postings.advance(from) >= to) return;
    while (this.#take(block, to) && this.postings.nextBlock());
  }

  /** Fills the block, skipping the postings of blocks that cannot score above the threshold. */
  protected fillSkipping(block: DocBlock, from: number, to: number, scoring: TermScoring, threshold: number): void {
    const { postings } = this;
    block.size = 0;
    if (postings.advance(from) >= to) return;
    while (this.#take(block, to)) {
      let next = postings.block + 1;
      for (; next < postings.blockCount && postings.lastDoc(next) < to; next++) {
        if (scoring.bound(postings.maxFrequency(next), postings.minSpacing(next)) > threshold) break;
      }
      if (!postings.load(next)) break;
    }
  }

  /** Appends the rest of the decoded postings that lie before `to`. True when that used them up. */
  #take(block: DocBlock, to: number): boolean {
    const { postings, scoring, norms } = this;
    const { docs, scores } = block;
    const source = postings.docs;
    const start = postings.index;
    let end = postings.count;
    if (source[end - 1] >= to) for (end = start; source[end] < to;) end++;
    let { size } = block;
    if (scoring) {
      const frequencies = postings.frequencies();
      for (let i = start; i < end; i++, size++) {
        const doc = source[i];
        docs[size] = doc;
        scores[size] = scoring.score(frequencies[i], norms ? norms[doc] : NO_NORM);
      }
    } else for (let i = start; i < end; i++) docs[size++] = source[i];
    block.size = size;
    postings.index = end;
    return end === postings.count;
  }

  keep(block: DocBlock): void {
    const { postings, scoring, norms } = this;
    const { docs, scores, size } = block;
    let kept = 0;
    const source = postings.docs;
    for (let i = 0; i < size && postings.advance(docs[i]) !== END_OF_DOCS;) {
      const last = source[postings.count - 1];
      const isDense = i + DENSE_DOCS < size && docs[i + DENSE_DOCS] <= last;
      const frequencies = scoring && isDense ? postings.frequencies() : undefined;
      for (let at = postings.index; i < size && docs[i] <= last; i++) {
        const doc = docs[i];
        while (source[at] < doc) at++;
        if (source[at] !== doc) continue;
        postings.index = at;
        if (scoring) {
          scores[kept] = scoring.score(
            frequencies ? frequencies[at] : postings.frequency(),
            norms ? norms[doc] : NO_NORM,
          );
        }
        docs[kept++] = doc;
      }
    }
    block.size = kept;
  }
}

/** A term with a cached bitset of its documents, which counts them without decoding. */
export class CommonTermScorer extends TermScorer {
  constructor(
    postings: Postings,
    override readonly scoring: TermScoring,
    norms: Uint8Array | undefined,
    readonly common: CommonMatches,
  ) {
    super(postings, scoring, norms);
  }

  fillAbove(block: DocBlock, from: number, to: number, threshold: number, matches: Bitset): void {
    addWindow(matches, this.common.bits(), from, to);
    this.fillSkipping(block, from, to, this.scoring, threshold);
  }
}
