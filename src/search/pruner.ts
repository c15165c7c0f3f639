import type { DocWindow } from './doc-window.ts';
import { byCost, partsOf, type ScorePart, type Scorer } from './scorer.ts';

/** Covers what rounding a sum to a float can add. */
const ROUNDING_MARGIN = 1.000_001;
/** Scoring one match in full costs about as much as asking one part about this many of its documents. */
const POSTINGS_PER_MATCH = 6;

/**
 * Finds the documents that could score above a threshold. With the parts in order from rare to common, a document
 * scores at most what the first of its parts adds, plus the most of all the later ones. So common words are soon not
 * asked at all, and rare ones only for the documents in which they weigh enough.
 */
export class Pruner {
  readonly #parts: readonly ScorePart[];
  readonly #most: number[];
  /** For each part, the most that the later ones add together. */
  readonly #later: number[];

  private constructor(
    parts: readonly ScorePart[],
    private readonly maxDoc: number,
  ) {
    this.#parts = parts;
    this.#most = parts.map(({ most }) => most);
    this.#later = parts.map(() => 0);
    for (let i = parts.length - 2; i >= 0; i--) this.#later[i] = this.#later[i + 1] + this.#most[i + 1];
  }

  /** Undefined where scores have no known bound. */
  static of(scorer: Scorer, maxDoc: number): Pruner | undefined {
    if (!scorer.isRepeatable) return undefined;
    const pruner = new Pruner(byCost(partsOf([scorer])), maxDoc);
    return pruner.#most.every((most) => most >= 0 && most < Infinity) ? pruner : undefined;
  }

  #needed(part: number, threshold: number): number {
    return this.#parts.length === 1 ? threshold : threshold / ROUNDING_MARGIN - this.#later[part];
  }

  /** Marks at least the documents above the threshold. False, and nothing marked, where scoring all is quicker. */
  markAbove(window: DocWindow, threshold: number, matchCount: number): boolean {
    if (threshold < 0) return false;
    const parts = this.#parts;
    let postings = 0;
    for (let i = 0; i < parts.length; i++) if (this.#most[i] > this.#needed(i, threshold)) postings += parts[i].cost;
    if ((postings * (window.to - window.from)) / this.maxDoc > matchCount * POSTINGS_PER_MATCH) return false;
    for (let i = 0; i < parts.length; i++) {
      const needed = this.#needed(i, threshold);
      if (this.#most[i] > needed) parts[i].markAbove(window, needed);
    }
    return true;
  }
}
