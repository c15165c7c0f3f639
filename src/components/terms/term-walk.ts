// Walks a field's terms over all segments, in order.
import { compareTerms } from '../../base/term-order.ts';
import type { TermCursor } from '../../index/term-cursor.ts';
import type { SchemaField } from '../../schema/model.ts';
import { snapshotColumn } from '../../search/ordinals.ts';
import type { Searcher, TermStatistics } from '../../search/searcher.ts';

const TERMS_BETWEEN_CHECKS = 1024;

export interface CountedTerm extends TermStatistics {
  readonly term: string;
}

export function* termsFrom({ leaves, deadline }: Searcher, field: SchemaField, first: string): Generator<CountedTerm> {
  const heads: { cursor: TermCursor; term: string }[] = [];
  for (const { segment } of leaves) {
    const cursor = segment.terms(field.name)?.cursor();
    if (cursor?.seekCeiling(first)) heads.push({ cursor, term: cursor.term() });
  }
  for (let count = 1; heads.length > 0; count++) {
    if (count % TERMS_BETWEEN_CHECKS === 0) deadline.check();
    const { term } = heads.reduce((least, head) => (compareTerms(head.term, least.term) < 0 ? head : least));
    const counted = { term, docFreq: 0, totalTermFreq: 0 };
    for (let i = heads.length - 1; i >= 0; i--) {
      const { cursor } = heads[i];
      if (heads[i].term !== term) continue;
      counted.docFreq += cursor.docFreq;
      counted.totalTermFreq += cursor.totalTermFreq;
      if (cursor.next()) heads[i].term = cursor.term();
      else heads.splice(i, 1);
    }
    yield counted;
  }
}

/** As `termsFrom`, for a field that has only a column of numbers. */
export function* numbersFrom(searcher: Searcher, field: SchemaField, first: string): Generator<CountedTerm> {
  const { type } = field;
  const { dictionary, ordinals, starts } = snapshotColumn(searcher, field);
  const counts = searcher.snapshot.cache.get(`value counts ${field.name}`, () => {
    const tally = new Int32Array(dictionary.size);
    // A list of several values for each document ends with spare entries.
    for (const ordinal of ordinals.subarray(0, starts?.at(-1))) if (ordinal >= 0) tally[ordinal]++;
    return tally;
  });
  for (
    let ordinal = first ? dictionary.ceiling(type.toKey(type.fromTerm(first))) : 0;
    ordinal < counts.length;
    ordinal++
  ) {
    if (ordinal % TERMS_BETWEEN_CHECKS === 0) searcher.deadline.check();
    const count = counts[ordinal];
    yield { term: type.toTerm(type.fromKey(dictionary.key(ordinal))), docFreq: count, totalTermFreq: count };
  }
}
