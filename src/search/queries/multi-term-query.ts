// Queries that match the documents of many terms, all with one score.
import { compareTerms, sortTerms } from '../../base/term-order.ts';
import { type Bitset, scratchBitset, setBit, unite } from '../../index/bitset.ts';
import type { TermCursor } from '../../index/term-cursor.ts';
import type { SchemaField } from '../../schema/model.ts';
import type { Deadline } from '../deadline.ts';
import { SegmentDocs } from '../doc-set.ts';
import type { Leaf } from '../leaf.ts';
import { cacheKeyOf, ConstantQuery } from '../query.ts';
import type { Scorer } from '../scorer.ts';
import { DocsScorer } from '../scorers/constant.ts';
import type { Searcher } from '../searcher.ts';
import { denseDocsOf } from './scored-terms.ts';

const TERMS_BETWEEN_CHECKS = 1024;

export abstract class MultiTermQuery extends ConstantQuery {
  constructor(readonly field: SchemaField) {
    super();
  }

  /** Whether a term is one of its own, be it in the index or not. */
  abstract matches(term: string): boolean;

  /** Moves a fresh cursor to each matching term in turn, and calls `visit` there. */
  abstract forEachTerm(cursor: TermCursor, visit: () => void, deadline: Deadline): void;

  protected scorers({ deadline }: Searcher, score: number): (leaf: Leaf) => Scorer | undefined {
    return (leaf) => {
      const { segment, maxDoc } = leaf;
      const terms = segment.terms(this.field.name);
      if (!terms) return undefined;
      const cursor = terms.cursor();
      const postings = terms.postings();
      let bits: Bitset | undefined;
      let visited = 0;
      const addDocs = (): void => {
        const found = (bits ??= scratchBitset(maxDoc));
        if (++visited % TERMS_BETWEEN_CHECKS === 0) deadline.check();
        const dense = denseDocsOf(leaf, terms, cursor);
        if (dense) unite(found, dense.bits);
        else if (cursor.docFreq === 1) setBit(found, cursor.postings);
        else postings.reset(cursor).markAll(found);
      };
      this.forEachTerm(cursor, addDocs, deadline);
      return bits && new DocsScorer(SegmentDocs.ofBits(bits, maxDoc), score);
    };
  }
}

export class PrefixQuery extends MultiTermQuery {
  constructor(
    field: SchemaField,
    readonly prefix: string,
  ) {
    super(field);
  }

  matches(term: string): boolean {
    return term.startsWith(this.prefix);
  }

  forEachTerm(cursor: TermCursor, visit: () => void): void {
    for (let has = cursor.seekCeiling(this.prefix); has && cursor.startsWith(this.prefix); has = cursor.next()) visit();
  }

  override cacheKey(): string | undefined {
    return cacheKeyOf(['prefix', this.field.name, this.prefix]);
  }

  toString(): string {
    return `${this.field.name}:${this.prefix}*`;
  }
}

/** An undefined end is open. */
export interface Range<T> {
  readonly lower?: T;
  readonly upper?: T;
  readonly includesLower: boolean;
  readonly includesUpper: boolean;
}

export function formatRange<T>(range: Range<T>, format: (end: T) => string): string {
  const [lower, upper] = [range.lower, range.upper].map((end) => (end === undefined ? '*' : format(end)));
  return `${range.includesLower ? '[' : '{'}${lower} TO ${upper}${range.includesUpper ? ']' : '}'}`;
}

export class TermRangeQuery extends MultiTermQuery {
  constructor(
    field: SchemaField,
    readonly range: Range<string>,
  ) {
    super(field);
  }

  matches(term: string): boolean {
    const { lower, upper, includesLower, includesUpper } = this.range;
    if (lower !== undefined && compareTerms(term, lower) < (includesLower ? 0 : 1)) return false;
    return upper === undefined || compareTerms(term, upper) < (includesUpper ? 1 : 0);
  }

  forEachTerm(cursor: TermCursor, visit: () => void): void {
    const { lower, upper, includesLower, includesUpper } = this.range;
    let has = cursor.seekCeiling(lower ?? '');
    if (has && lower !== undefined && !includesLower && cursor.compareTo(lower) === 0) has = cursor.next();
    for (; has && (upper === undefined || cursor.compareTo(upper) < (includesUpper ? 1 : 0)); has = cursor.next())
      visit();
  }

  override cacheKey(): string | undefined {
    const { lower, upper, includesLower, includesUpper } = this.range;
    return cacheKeyOf(['terms between', this.field.name, lower, upper, includesLower, includesUpper]);
  }

  toString(): string {
    return `${this.field.name}:${formatRange(this.range, String)}`;
  }
}

export class TermSetQuery extends MultiTermQuery {
  readonly terms: readonly string[];

  constructor(field: SchemaField, terms: Iterable<string>) {
    super(field);
    this.terms = sortTerms([...new Set(terms)]);
  }

  matches(term: string): boolean {
    return this.terms.includes(term);
  }

  forEachTerm(cursor: TermCursor, visit: () => void): void {
    for (const term of this.terms) if (cursor.seekExact(term)) visit();
  }

  override cacheKey(): string | undefined {
    return cacheKeyOf(['any term', this.field.name, ...this.terms]);
  }

  toString(): string {
    return `${this.field.name}:(${this.terms.join(' ')})`;
  }
}
