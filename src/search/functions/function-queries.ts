// The queries and the sort order that a function can drive.
import { textOf } from '../../base/value-text.ts';
import { Double } from '../../base/values.ts';
import { type DocBlock, numberArrays } from '../doc-block.ts';
import { match, noMatch } from '../explanation.ts';
import type { Leaf } from '../leaf.ts';
import { formatRange, type Range } from '../queries/multi-term-query.ts';
import { cacheKeyOf, ConstantQuery, Query, type Weight } from '../query.ts';
import { type Scorer, TestingScorer } from '../scorer.ts';
import { AllScorer } from '../scorers/constant.ts';
import { RescoringScorer } from '../scorers/wrappers.ts';
import type { Searcher } from '../searcher.ts';
import { compareKeys, numericRanker, type SortSource } from '../sort.ts';
import { mapped } from './arithmetic.ts';
import {
  type BlockReader,
  BOTH,
  describe,
  explainValue,
  folded,
  type LeafValues,
  perDocument,
  sourceCacheKey,
  textAt,
  type ValueSource,
} from './value-source.ts';

/** Multiplies a scorer's scores by a function. As in Lucene, a negative result or NaN scores 0. */
function multiplied(scorer: Scorer, { numbers, bounds }: LeafValues, boost: number): Scorer {
  const multiply = (block: DocBlock): void => {
    const { scores, size } = block;
    const values = numberArrays.borrow();
    numbers(block, values);
    for (let i = 0; i < size; i++) {
      const score = scores[i] * values[i];
      scores[i] = score > 0 ? score * boost : 0;
    }
    numberArrays.giveBack(values);
  };
  return new RescoringScorer(scorer, multiply, { factor: bounds ? Math.max(bounds[1], 0) * boost : Infinity });
}

/** Matches every document, with the function's value as its score. */
export class FunctionQuery extends Query {
  constructor(readonly source: ValueSource) {
    super();
  }

  weight(searcher: Searcher, boost: number, needsScores: boolean): Weight {
    const valuesOf = needsScores ? this.source.bind(searcher) : undefined;
    return {
      scorer(leaf) {
        const all = new AllScorer(leaf.maxDoc, 1);
        return valuesOf ? multiplied(all, valuesOf(leaf), boost) : all;
      },
      explain: (leaf, doc) => {
        const value = explainValue(this.source, searcher, leaf, doc);
        const used =
          value.value >= 0 ? value : match(0, 'truncated score, max of:', [match(0, 'minimum score'), value]);
        return match(used.value * boost, `FunctionQuery(${this}), product of:`, [used, match(boost, 'boost')]);
      },
    };
  }

  override cacheKey(): string {
    return '*:*';
  }

  toString(): string {
    return describe(this.source);
  }
}

/** Multiplies a query's scores by a function. */
export class BoostedQuery extends Query {
  constructor(
    readonly query: Query,
    readonly source: ValueSource,
  ) {
    super();
  }

  weight(searcher: Searcher, boost: number, needsScores: boolean): Weight {
    const inner = this.query.weight(searcher, 1, needsScores);
    if (!needsScores) return inner;
    const valuesOf = this.source.bind(searcher);
    return {
      scorer(leaf) {
        const scorer = inner.scorer(leaf);
        return scorer && multiplied(scorer, valuesOf(leaf), boost);
      },
      explain: (leaf, doc) => {
        const score = inner.explain(leaf, doc);
        if (!score.isMatch) return noMatch(`no match on ${this.query}`, [score]);
        const factor = explainValue(this.source, searcher, leaf, doc);
        const product = match(Math.max(0, score.value * factor.value) || 0, 'product of:', [score, factor]);
        if (boost === 1) return match(product.value, `weight(${this}), result of:`, [product]);
        return match(product.value * boost, `weight(${this}), product of:`, [match(boost, 'boost'), product]);
      },
    };
  }

  override cacheKey(): string | undefined {
    return this.query.cacheKey();
  }

  override children(): readonly Query[] {
    return [this.query];
  }

  toString(): string {
    return `FunctionScoreQuery(${this.query}, scored by boost(${describe(this.source)}))`;
  }
}

class ConditionScorer extends TestingScorer {
  constructor(
    cost: number,
    private readonly score: number,
    private readonly condition: BlockReader,
  ) {
    super(cost);
  }

  keep(block: DocBlock): void {
    const { docs, size } = block;
    const holds = numberArrays.borrow();
    this.condition(block, holds);
    let kept = 0;
    for (let i = 0; i < size; i++) if (holds[i] !== 0) docs[kept++] = docs[i];
    numberArrays.giveBack(holds);
    block.size = kept;
    block.setScores(this.score);
  }
}

/** Matches the documents for which a function has a value in a range. Text has text bounds. */
export class FunctionRangeQuery extends ConstantQuery {
  constructor(
    readonly source: ValueSource,
    readonly range: Range<number | string>,
  ) {
    super();
  }

  protected scorers(searcher: Searcher, score: number): (leaf: Leaf) => Scorer {
    const { source } = this;
    const { lower, upper, includesLower, includesUpper } = this.range;
    const hasText = (text: string | undefined): boolean =>
      text !== undefined &&
      (lower === undefined || compareKeys(text, lower) >= (includesLower ? 0 : 1)) &&
      (upper === undefined || compareKeys(text, upper) <= (includesUpper ? 0 : -1));
    const [low, high] = [Number(lower ?? -Infinity), Number(upper ?? Infinity)];
    const hasNumber = (x: number): number =>
      Number((includesLower ? x >= low : x > low) && (includesUpper ? x <= high : x < high));
    const valuesOf = source.bind(searcher);
    return (leaf) => {
      const values = valuesOf(leaf);
      const isInside =
        source.type === 'string'
          ? perDocument((doc) => Number(hasText(textAt(source, values, doc))))
          : mapped(values.numbers, hasNumber);
      return new ConditionScorer(
        leaf.maxDoc,
        score,
        values.exists ? folded([isInside, values.exists], BOTH) : isInside,
      );
    };
  }

  override cacheKey(): string | undefined {
    const { lower, upper, includesLower, includesUpper } = this.range;
    const key = sourceCacheKey(this.source);
    return key && cacheKeyOf(['function between', key, lower, upper, includesLower, includesUpper]);
  }

  toString(): string {
    return `ConstantScore(frange(${describe(this.source)}):${formatRange(this.range, textOf)})`;
  }
}

/** Java sorts NaN above infinity and -0 below 0, and ranks must compare as plain numbers. */
function javaRank(x: number): number {
  if (x === 0) return 1 / x < 0 ? -Number.MIN_VALUE : 0;
  return Number.isNaN(x) ? Infinity : Math.min(x, Number.MAX_VALUE);
}

function valueOfRank(rank: number): number {
  if (rank === -Number.MIN_VALUE) return -0;
  return rank === Number.MAX_VALUE ? Infinity : rank === Infinity ? NaN : rank;
}

/** A missing value sorts as 0. */
export function byFunction(source: ValueSource): SortSource {
  return {
    needsScores: false,
    rankers(searcher) {
      const valuesOf = source.bind(searcher);
      return (leaf) => numericRanker(mapped(valuesOf(leaf).numbers, javaRank));
    },
    display: (key) => new Double(valueOfRank(Number(key))),
  };
}
