import { setImmediate as nextTurn } from 'node:timers/promises';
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

/** A binary heap with the rarest term on top. Its moves decide ties, so they are the textbook's, as Lucene's are. */
class RarestFirst {
  readonly items: CountedTerm[] = [];

  push(item: CountedTerm): void {
    const { items } = this;
    let at = items.length;
    for (; at > 0 && item.docFreq < items[(at - 1) >> 1].docFreq; at = (at - 1) >> 1) items[at] = items[(at - 1) >> 1];
    items[at] = item;
  }

  pop(): CountedTerm {
    const { items } = this;
    const top = items[0];
    const last = items[items.length - 1];
    if (--items.length === 0) return top;
    let at = 0;
    for (let child = 1; child < items.length; child = 2 * at + 1) {
      if (child + 1 < items.length && items[child + 1].docFreq < items[child].docFreq) child++;
      if (items[child].docFreq >= last.docFreq) break;
      items[at] = items[child];
      at = child;
    }
    items[at] = last;
    return top;
  }
}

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
  const top = new RarestFirst();
  const buckets: number[] = [];
  let distinct = 0;
  let tooRare = topCount > 0 ? 0 : Infinity;
  for (const counted of termsOf(searcher, field.name)) {
    const bucket = 32 - Math.clz32(counted.docFreq - 1);
    buckets[bucket] = (buckets[bucket] ?? 0) + 1;
    if (counted.docFreq > tooRare) {
      top.push(counted);
      if (top.items.length > topCount) {
        top.pop();
        tooRare = top.items[0].docFreq;
      }
    }
    if (++distinct % TERMS_PER_TURN === 0) await nextTurn();
  }
  const { type } = field;
  const commonest = Array.from({ length: top.items.length }, () => top.pop()).reverse();
  return {
    distinct,
    topTerms: new NamedList(commonest.map(({ term, docFreq }) => [textOf(type.display(type.fromTerm(term))), docFreq])),
    histogram: new NamedList(Array.from(buckets, (count: number | undefined, i) => [String(2 ** i), count ?? 0])),
  };
}
