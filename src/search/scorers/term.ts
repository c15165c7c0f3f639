import type { PackedPostings } from '../../index/packed-postings.ts';
import { BLOCK_SHIFT } from '../../index/postings-writer.ts';
import { blocks, type DocBlock, WINDOW } from '../doc-block.ts';
import type { DocWindow } from '../doc-window.ts';
import type { ScorePart, Scorer } from '../scorer.ts';
import { NO_NORM, type TermScoring } from '../similarity/similarity.ts';
import type { TermDocs } from './term-docs.ts';

const frequencies: Int32Array = new Int32Array(WINDOW);

export class TermScorer implements Scorer, ScorePart {
  readonly cost: number;
  readonly isRepeatable = true;

  constructor(
    readonly docs: TermDocs,
    readonly postings: PackedPostings,
    /** Undefined when scores are not needed. */
    private readonly scoring: TermScoring | undefined,
    private readonly norms: Uint8Array | undefined,
  ) {
    this.cost = postings.docFreq;
  }

  fill(block: DocBlock, from: number, to: number, matchOnly?: boolean): void {
    const { scoring, norms } = this;
    this.docs.fill(block, from, to);
    const { docs, scores, size } = block;
    if (size === 0 || !scoring || matchOnly) return;
    this.postings.readFrequencies(this.docs.rankFrom(from), size, frequencies);
    for (let i = 0; i < size; i++) scores[i] = scoring.score(frequencies[i], norms ? norms[docs[i]] : NO_NORM);
  }

  keep(block: DocBlock, matchOnly?: boolean): void {
    const { scoring, norms, postings, docs: own } = this;
    own.keep(block);
    if (!scoring || matchOnly) return;
    for (let i = 0, { docs, scores, size } = block; i < size; i++) {
      scores[i] = scoring.score(postings.frequencyAt(own.rankFrom(docs[i])), norms ? norms[docs[i]] : NO_NORM);
    }
  }

  mark(window: DocWindow): void {
    this.docs.mark(window);
  }

  parts(): readonly ScorePart[] {
    return [this];
  }

  get most(): number {
    return this.scoring?.bound(this.postings.totalTermFreq, 0) ?? 0;
  }

  /** Scores only the blocks of postings whose bound is high enough. */
  markAbove(window: DocWindow, needed: number): void {
    const { postings, scoring } = this;
    if (!scoring || needed <= 0) return this.mark(window);
    const block = blocks.borrow();
    const { docs, scores } = block;
    let from = window.from;
    for (let at = this.docs.rankFrom(from) >>> BLOCK_SHIFT; from < window.to && at < postings.blockCount; at++) {
      const last = postings.lastDoc(at);
      if (scoring.bound(postings.maxFrequency(at), postings.minSpacing(at)) > needed) {
        this.fill(block, from & ~31, Math.min((last + 32) & ~31, window.to));
        for (let i = 0; i < block.size; i++) if (scores[i] > needed) window.add(docs[i]);
      }
      from = last + 1;
    }
    blocks.giveBack(block);
  }
}
