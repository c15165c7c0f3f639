import type { Postings } from '../../index/postings.ts';
import { BLOCK_DOCS } from '../../index/postings-writer.ts';
import type { DocBlock } from '../doc-block.ts';
import type { CommonMatches, Scorer } from '../scorer.ts';
import { NO_NORM, type TermScoring } from '../similarity/similarity.ts';

export class TermScorer implements Scorer {
  readonly cost: number;

  constructor(
    readonly postings: Postings,
    /** Undefined when scores are not needed. */
    readonly scoring: TermScoring | undefined,
    private readonly norms: Uint8Array | undefined,
    readonly common?: CommonMatches,
  ) {
    this.cost = postings.docFreq;
  }

  fill(block: DocBlock, from: number, to: number): void {
    block.size = 0;
    if (this.postings.advance(from) >= to) return;
    while (this.#take(block, to) && this.postings.nextBlock());
  }

  /** Blocks of postings that cannot beat the threshold are counted without being decoded. */
  fillAbove(block: DocBlock, from: number, to: number, threshold: number): number {
    const { postings, scoring } = this;
    let skipped = (block.size = 0);
    if (postings.advance(from) >= to) return 0;
    while (this.#take(block, to)) {
      let next = postings.block + 1;
      // The last block is always read, since it may be short.
      for (; next < postings.blockCount - 1 && postings.lastDoc(next) < to; next++) {
        if (!scoring || scoring.bound(postings.maxFrequency(next), postings.minSpacing(next)) > threshold) break;
        skipped += BLOCK_DOCS;
      }
      if (!postings.load(next)) break;
    }
    return block.size + skipped;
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
    for (let i = 0, current = -1; i < size; i++) {
      const doc = docs[i];
      if (current < doc) current = postings.advance(doc);
      if (current !== doc) continue;
      if (scoring) scores[kept] = scoring.score(postings.frequency(), norms ? norms[doc] : NO_NORM);
      docs[kept++] = doc;
    }
    block.size = kept;
  }
}
