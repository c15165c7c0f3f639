// Terms have no stored column: turning postings around takes a few nanoseconds a value, and costs no disk.
import { accumulate, Column, createOrdinals, type Dictionary, LANES, MISSING } from './column.ts';
import type { Terms } from './terms.ts';

const NO_NUMBERS: Float64Array = new Float64Array(0);

function termDictionary(terms: Terms): Dictionary {
  const cursor = terms.cursor();
  return {
    size: terms.entry.termCount,
    byteLength: 0,
    numbers: NO_NUMBERS,
    key(ordinal) {
      cursor.seekOrdinal(ordinal);
      return cursor.term();
    },
    ceiling(key) {
      cursor.seekCeiling(String(key));
      return cursor.ordinal;
    },
  };
}

function forEachBlock(terms: Terms, visit: (docs: Int32Array, count: number, ordinal: number) => void): void {
  const postings = terms.postings();
  for (const cursor = terms.cursor(); cursor.next();) {
    for (postings.reset(cursor); postings.nextBlock();) visit(postings.docs, postings.count, cursor.ordinal);
  }
}

export function uninvert(terms: Terms, maxDoc: number): Column {
  if (terms.entry.sumDocFreq === terms.entry.docCount) {
    const single = createOrdinals(maxDoc, terms.entry.termCount).fill(MISSING);
    forEachBlock(terms, (docs, count, ordinal) => {
      for (let i = 0; i < count; i++) single[docs[i]] = ordinal;
    });
    return new Column(termDictionary(terms), single);
  }
  const starts = new Int32Array(maxDoc + 1);
  forEachBlock(terms, (docs, count) => {
    for (let i = 0; i < count; i++) starts[docs[i] + 1]++;
  });
  accumulate(starts);
  const ordinals = createOrdinals(terms.entry.sumDocFreq + LANES, terms.entry.termCount);
  forEachBlock(terms, (docs, count, ordinal) => {
    for (let i = 0; i < count; i++) ordinals[starts[docs[i]]++] = ordinal;
  });
  // Each document's start has moved on to the next one's.
  starts.copyWithin(1, 0)[0] = 0;
  return new Column(termDictionary(terms), ordinals, starts);
}
