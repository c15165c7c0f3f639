import type { FuzzyQuery } from '../../../search/queries/fuzzy-query.ts';

/** Whether a fuzzy query would accept a term, which need not be in the index. */
export function isWithinEdits(query: FuzzyQuery, other: string, maxEdits: number = query.maxEdits): boolean {
  const { term, prefixLength, transpositions } = query;
  if (Math.abs(term.length - other.length) > 2 * maxEdits || !other.startsWith(term.slice(0, prefixLength)))
    return false;
  const [a, b] = [[...term], [...other]];
  const fits = (i: number, j: number, edits: number): boolean => {
    if (Math.abs(a.length - i - (b.length - j)) > edits) return false;
    if (i === a.length || j === b.length) return true;
    if (a[i] === b[j]) return fits(i + 1, j + 1, edits);
    if (edits === 0) return false;
    if (transpositions && a[i] === b[j + 1] && a[i + 1] === b[j] && fits(i + 2, j + 2, edits - 1)) return true;
    return fits(i + 1, j + 1, edits - 1) || fits(i + 1, j, edits - 1) || fits(i, j + 1, edits - 1);
  };
  return fits(0, 0, maxEdits);
}

/** From 1 for the query's own term down to 0, for a term that the query accepts. */
export function fuzzySimilarity(query: FuzzyQuery, other: string): number {
  let edits = 0;
  while (edits < query.maxEdits && !isWithinEdits(query, other, edits)) edits++;
  return Math.max(0, Math.fround(1 - edits / Math.min([...query.term].length, [...other].length)));
}
