import type { TermCursor } from '../../index/term-cursor.ts';
import type { SchemaField } from '../../schema/model.ts';
import { cacheKeyOf } from '../query.ts';
import { MultiTermQuery } from './multi-term-query.ts';

const { imul } = Math;
const rotate = (value: number, bits: number): number => (value << bits) | (value >>> (32 - bits));
const scramble = (word: number): number => imul(rotate(imul(word, 0xcc9e2d51), 15), 0x1b873593);

/** MurmurHash3, 32 bits for x86, with seed 0. */
function murmur(bytes: Buffer): number {
  const rest = bytes.length % 4;
  const end = bytes.length - rest;
  let hash = 0;
  for (let at = 0; at < end; at += 4)
    hash = (imul(rotate(hash ^ scramble(bytes.readInt32LE(at)), 13), 5) + 0xe6546b64) | 0;
  if (rest > 0) hash ^= scramble(bytes.readUIntLE(end, rest));
  hash ^= bytes.length;
  hash = imul(hash ^ (hash >>> 16), 0x85ebca6b);
  hash = imul(hash ^ (hash >>> 13), 0xc2b2ae35);
  return hash ^ (hash >>> 16);
}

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
    const hash = murmur(Buffer.from(term));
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
