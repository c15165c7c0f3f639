import { murmur } from '../../base/route-hash.ts';
import type { TermCursor } from '../../index/term-cursor.ts';
import type { SchemaField } from '../../schema/model.ts';
import { cacheKeyOf } from '../query.ts';
import { MultiTermQuery } from './multi-term-query.ts';

/** Matches the terms whose hash lies in a range, which splits a collection into even parts. */
export class HashRangeQuery extends MultiTermQuery {
  constructor(
    field: SchemaField,
    readonly lower: number,
    readonly upper: number,
  ) {
    super(field);
  }

  matches(term: string): boolean {
    const hash = murmur(term);
    return hash >= this.lower && hash <= this.upper;
  }

  forEachTerm(cursor: TermCursor, visit: () => void): void {
    for (let has = cursor.seekCeiling(''); has; has = cursor.next()) if (this.matches(cursor.term())) visit();
  }

  override cacheKey(): string | undefined {
    return cacheKeyOf(['hash range', this.field.name, this.lower, this.upper]);
  }

  toString(): string {
    return `{!hash_range f=${this.field.name} l=${this.lower} u=${this.upper}}`;
  }
}
