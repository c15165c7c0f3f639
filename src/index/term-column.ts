// Terms have no stored column: turning postings around takes a few nanoseconds a value, and costs no disk.
import { accumulate, Column, type Dictionary, MISSING } from './column.ts';
import type { Terms } from './terms.ts';

const NO_NUMBERS: Float64Array = new Float64Array(0);

function termDictionary(terms: Terms): Dictionary {
  const cursor = terms.cursor();
  return {
    size: terms.entry.termCount,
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
    const single = new Int32Array(maxDoc).fill(MISSING);
    forEachBlock(terms, (docs, count, ordinal) => {
      for (let i = 0; i < count; i++) single[docs[i]] = ordinal;
    });
    return new Column(termDictionary(terms), single);
  }
  const starts = new Int32Array(maxDoc + 1);
  forEachBlock(terms, (docs, count) => {
    for (let i = 0; i < count; i++) starts[docs[i] + 1]++;
  });
  const next = accumulate(starts).slice();
  const ordinals = new Int32Array(terms.entry.sumDocFreq);
  forEachBlock(terms, (docs, count, ordinal) => {
    for (let i = 0; i < count; i++) ordinals[next[docs[i]]++] = ordinal;
  });
  return new Column(termDictionary(terms), ordinals, starts);
}
