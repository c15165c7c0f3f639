import { setImmediate as nextTurn } from 'node:timers/promises';
import { Heap } from '../../../base/heap.ts';
import { compareTerms } from '../../../base/term-order.ts';
import { textOf } from '../../../base/value-text.ts';
import { NamedList, type ValueObject } from '../../../base/values.ts';
import type { SchemaField } from '../../../schema/model.ts';
import type { Searcher } from '../../../search/searcher.ts';

interface CountedTerm {
  readonly term: string;
  readonly docFreq: number;
}

const TERMS_PER_TURN = 2048;

/** The terms of all segments, in order. */
function* termsOf({ leaves }: Searcher, name: string): Generator<CountedTerm> {
  const cursors = leaves.flatMap(({ segment }) => segment.terms(name)?.cursor() ?? []);
  let heads = cursors.filter((cursor) => cursor.next()).map((cursor) => ({ cursor, term: cursor.term() }));
  while (heads.length > 0) {
    const { term } = heads.reduce((least, head) => (compareTerms(head.term, least.term) < 0 ? head : least));
    let docFreq = 0;
    heads = heads.filter((head) => {
      if (head.term !== term) return true;
      docFreq += head.cursor.docFreq;
      if (!head.cursor.next()) return false;
      head.term = head.cursor.term();
      return true;
    });
    yield { term, docFreq };
  }
}

/** A field's count of terms, its commonest ones, and how many have up to 1, 2, 4, 8… documents. */
export async function termSummary(searcher: Searcher, field: SchemaField, topCount: number): Promise<ValueObject> {
  const top = new Heap<CountedTerm>((a, b) => a.docFreq - b.docFreq);
  const buckets: number[] = [];
  let distinct = 0;
  let tooRare = topCount > 0 ? 0 : Infinity;
  for (const counted of termsOf(searcher, field.name)) {
    const bucket = 32 - Math.clz32(counted.docFreq - 1);
    buckets[bucket] = (buckets[bucket] ?? 0) + 1;
    if (counted.docFreq > tooRare && top.pushWithin(counted, topCount)) tooRare = top.top?.docFreq ?? tooRare;
    if (++distinct % TERMS_PER_TURN === 0) await nextTurn();
  }
  const { type } = field;
  const commonest = top.drain();
  return {
    distinct,
    topTerms: new NamedList(commonest.map(({ term, docFreq }) => [textOf(type.display(type.fromTerm(term))), docFreq])),
    histogram: new NamedList(Array.from(buckets, (count: number | undefined, i) => [String(2 ** i), count ?? 0])),
  };
}
