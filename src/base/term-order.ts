/** Moves surrogates above the rest of the basic plane, so that UTF-16 units sort as code points do. */
export function unitRank(unit: number): number {
  if (unit < 0xd800) return unit;
  return unit < 0xe000 ? unit + 0x2000 : unit - 0x800;
}

/** The unit that has a rank. */
export function rankedUnit(rank: number): number {
  if (rank < 0xd800) return rank;
  return rank < 0xf800 ? rank + 0x800 : rank - 0x2000;
}

/** Orders text by code point, which is the order of Lucene's UTF-8 terms. */
export function compareTerms(a: string, b: string): number {
  const shared = Math.min(a.length, b.length);
  for (let i = 0; i < shared; i++) {
    const difference = unitRank(a.charCodeAt(i)) - unitRank(b.charCodeAt(i));
    if (difference !== 0) return difference;
  }
  return a.length - b.length;
}

/** Sorts in place, with the engine's much faster comparison when no surrogate could make it differ. */
export function sortTerms(terms: string[]): string[] {
  return terms.some((term) => /[\ud800-\udfff]/.test(term)) ? terms.sort(compareTerms) : terms.sort();
}
