import type { Params } from '../../base/params.ts';
import { formatFloat } from '../../base/value-text.ts';
import { LENGTH_OF_NORM } from '../../index/norms.ts';
import { count, type Explanation, match } from '../explanation.ts';
import type { FieldStatistics, TermStatistics } from '../searcher.ts';
import type { Similarity, TermScoring } from './similarity.ts';

const { fround } = Math;
const LARGEST_EXACT_NORM = 39;
const CACHED_LENGTH_TABLES = 64;
/** Covers what rounding to floats can add to a score. */
const ROUNDING_MARGIN = 1.000_01;

const idf = (docFreq: number, docCount: number): number =>
  fround(Math.log(1 + (docCount - docFreq + 0.5) / (docFreq + 0.5)));

export class Bm25 implements Similarity {
  readonly k1: number;
  readonly b: number;
  readonly #lengthTables = new Map<number, Float32Array>();

  /** The legacy form multiplies scores by `k1 + 1`, as Lucene did before version 8. */
  constructor(
    params: Params,
    private readonly isLegacy: boolean = false,
  ) {
    this.k1 = fround(params.float('k1', 1.2));
    this.b = fround(params.float('b', 0.75));
  }

  /** For each norm, what a frequency is multiplied by. */
  lengthTable(averageLength: number): Float32Array {
    let table = this.#lengthTables.get(averageLength);
    if (table) return table;
    if (this.#lengthTables.size === CACHED_LENGTH_TABLES) this.#lengthTables.clear();
    const { k1, b } = this;
    table = Float32Array.from(
      LENGTH_OF_NORM,
      (length) => 1 / fround(k1 * fround(fround(1 - b) + fround(fround(b * length) / averageLength))),
    );
    this.#lengthTables.set(averageLength, table);
    return table;
  }

  scoring(boost: number, field: FieldStatistics, terms: readonly TermStatistics[]): TermScoring {
    return new Bm25Scoring(this, this.isLegacy ? fround(boost * fround(1 + this.k1)) : boost, field, terms);
  }
}

class Bm25Scoring implements TermScoring {
  readonly #idf: number;
  readonly #weight: number;
  readonly #averageLength: number;
  readonly #lengthTable: Float32Array;

  constructor(
    private readonly model: Bm25,
    private readonly boost: number,
    private readonly field: FieldStatistics,
    private readonly terms: readonly TermStatistics[],
  ) {
    this.#idf = fround(terms.reduce((sum, { docFreq }) => sum + idf(docFreq, field.docCount), 0));
    this.#weight = fround(boost * this.#idf);
    this.#averageLength = fround(field.sumTotalTermFreq / field.docCount);
    this.#lengthTable = model.lengthTable(this.#averageLength);
  }

  score(frequency: number, norm: number): number {
    const weight = this.#weight;
    return fround(weight - fround(weight / fround(1 + fround(frequency * this.#lengthTable[norm]))));
  }

  bound(maxFrequency: number, minSpacing: number): number {
    const { k1, b } = this.model;
    return (
      (this.#weight * ROUNDING_MARGIN) / (1 + k1 * ((1 - b) / maxFrequency + (b * minSpacing) / this.#averageLength))
    );
  }

  explain(frequency: Explanation, norm: number): Explanation {
    const { docCount } = this.field;
    const idfs = this.terms.map(({ docFreq }) =>
      match(idf(docFreq, docCount), 'idf, computed as log(1 + (N - n + 0.5) / (n + 0.5)) from:', [
        count(docFreq, 'n, number of documents containing term'),
        count(docCount, 'N, total number of documents with field'),
      ]),
    );
    const saturation = 1 - fround(1 / fround(1 + fround(frequency.value * this.#lengthTable[norm])));
    const tf = match(saturation, 'tf, computed as freq / (freq + k1 * (1 - b + b * dl / avgdl)) from:', [
      frequency,
      match(this.model.k1, 'k1, term saturation parameter'),
      match(this.model.b, 'b, length normalization parameter'),
      match(LENGTH_OF_NORM[norm], `dl, length of field${norm > LARGEST_EXACT_NORM ? ' (approximate)' : ''}`),
      match(this.#averageLength, 'avgdl, average length of field'),
    ]);
    return match(
      this.score(frequency.value, norm),
      `score(freq=${formatFloat(frequency.value)}), computed as boost * idf * tf from:`,
      [
        ...(this.boost === 1 ? [] : [match(this.boost, 'boost')]),
        idfs.length === 1 ? idfs[0] : match(this.#idf, 'idf, sum of:', idfs),
        tf,
      ],
    );
  }
}
