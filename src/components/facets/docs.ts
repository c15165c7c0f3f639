// What is counted is a plain list of documents, which is cheap to split into buckets and to walk.
import { type Column, MISSING } from '../../index/column.ts';
import { scratchInts } from '../../index/scratch.ts';
import type { DocSet } from '../../search/doc-set.ts';

/** The snapshot's numbers of some live documents, ascending. Never change one. */
export type Docs = Int32Array;

const origins = new WeakMap<Docs, { readonly set: DocSet; rest?: Int32Array }>();

export function docsOf(set: DocSet): Docs {
  const docs = set.toArray();
  if (set.size > 0) origins.set(docs, { set });
  return docs;
}

/** The snapshot's other documents, deleted ones included. Only the result of `docsOf` knows them. */
export function restOf(docs: Docs): Int32Array | undefined {
  const origin = origins.get(docs);
  return origin && (origin.rest ??= origin.set.complement().toArray());
}

/** Those of `docs` that are in `set`. */
export function within(docs: Docs, set: DocSet): Docs {
  const kept = scratchInts(docs.length);
  let size = 0;
  let base = 0;
  let i = 0;
  for (const part of set.parts) {
    const end = base + part.maxDoc;
    const bits = part.bits();
    for (; i < docs.length && docs[i] < end; i++) {
      const doc = docs[i] - base;
      kept[size] = docs[i];
      size += (bits[doc >>> 5] >>> doc) & 1;
    }
    base = end;
  }
  return kept.subarray(0, size);
}

export function withoutValue(column: Column, docs: Docs): Docs {
  const kept = scratchInts(docs.length);
  let size = 0;
  for (let i = 0; i < docs.length; i++) if (column.first(docs[i]) === MISSING) kept[size++] = docs[i];
  return kept.subarray(0, size);
}

/** Makes `Docs` of numbers in any order, with repeats. It changes `numbers`. */
export function sortedDistinct(numbers: Int32Array): Docs {
  numbers.sort();
  let size = 0;
  for (let i = 0; i < numbers.length; i++)
    if (i === 0 || numbers[i] !== numbers[size - 1]) numbers[size++] = numbers[i];
  return numbers.subarray(0, size);
}
