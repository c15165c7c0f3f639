// A query is a description, a weight binds it to one snapshot, and a scorer walks one segment.
import { formatFloat } from '../base/value-text.ts';
import { blocks } from './doc-block.ts';
import { type Explanation, match, noMatch } from './explanation.ts';
import type { Leaf } from './leaf.ts';
import type { Scorer } from './scorer.ts';
import type { Searcher } from './searcher.ts';

export interface Weight {
  /** Undefined when nothing in the segment can match. */
  scorer(leaf: Leaf): Scorer | undefined;
  /** `doc` is the segment's number for the document. */
  explain(leaf: Leaf, doc: number): Explanation;
}

export abstract class Query {
  /** `boost` multiplies every score. Without `needsScores` only the matches count. */
  abstract weight(searcher: Searcher, boost: number, needsScores: boolean): Weight;

  /** As Lucene prints it. */
  abstract toString(): string;

  /**
   * Equal for two queries only if they match the same documents. Undefined, which turns caching off, when the matches
   * in a segment depend on anything outside that segment.
   */
  cacheKey(): string | undefined {
    return undefined;
  }

  /** The queries inside this one that lead to a match, for highlighting and the like. */
  children(): readonly Query[] {
    return [];
  }
}

/** A cache key made of a kind of query, its settings and its sub-queries. */
export function cacheKeyOf(
  parts: readonly (string | number | bigint | boolean | undefined | Query)[],
): string | undefined {
  let key = '';
  for (const part of parts) {
    const text = part instanceof Query ? part.cacheKey() : typeof part === 'string' ? `'${part}` : String(part);
    if (text === undefined) return undefined;
    key += `${text.length}:${text}`;
  }
  return key;
}

/** One document's score, or undefined when it does not match. It uses the scorer up. */
export function scoreOf(scorer: Scorer | undefined, doc: number): number | undefined {
  if (!scorer) return undefined;
  const block = blocks.borrow();
  block.setOnly(doc);
  scorer.keep(block);
  const score = block.size > 0 ? block.scores[0] : undefined;
  blocks.giveBack(block);
  return score;
}

/** A query all of whose matches score the boost. */
export abstract class ConstantQuery extends Query {
  /** Does what is common to all segments, and returns what makes each one's scorer. */
  protected abstract scorers(searcher: Searcher, score: number): (leaf: Leaf) => Scorer | undefined;

  weight(searcher: Searcher, boost: number): Weight {
    const scorer = this.scorers(searcher, boost);
    return {
      scorer,
      explain: (leaf, doc) =>
        scoreOf(scorer(leaf), doc) === undefined
          ? noMatch(`${this} doesn't match id ${doc}`)
          : match(boost, boost === 1 ? `${this}` : `${this}^${formatFloat(boost)}`),
    };
  }
}
