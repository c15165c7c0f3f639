// When a search matches most of the index, it is quicker to count the rest and take that from the totals.
import { accumulate, type Column } from '../../index/column.ts';
import { type Docs, restOf } from './docs.ts';

/** Above a half, because finding the rest takes a pass too. */
const LEAST_SHARE = 0.55;

const totals = new WeakMap<Column, Int32Array>();

/** The other documents of the snapshot, deleted ones included, if they are few enough to be worth counting instead. */
export function smallComplement({ ordinals, starts }: Column, docs: Docs): Int32Array | undefined {
  const maxDoc = starts ? starts.length - 1 : ordinals.length;
  return docs.length > maxDoc * LEAST_SHARE ? restOf(docs) : undefined;
}

/** Over all documents, deleted ones included: the sum of the counts of the values below each ordinal, and of all. */
export function runningTotals(column: Column): Int32Array {
  let sums = totals.get(column);
  if (sums) return sums;
  const { ordinals, starts, dictionary } = column;
  sums = new Int32Array(dictionary.size + 1);
  if (!starts) for (let doc = 0; doc < ordinals.length; doc++) sums[ordinals[doc] + 1]++;
  else {
    for (let doc = 0; doc + 1 < starts.length; doc++) {
      for (let at = starts[doc]; at < starts[doc + 1]; at++) {
        if (at === starts[doc] || ordinals[at] !== ordinals[at - 1]) sums[ordinals[at] + 1]++;
      }
    }
  }
  sums[0] = 0;
  totals.set(column, accumulate(sums));
  return sums;
}
