// How alike two texts are, from 0 to 1, with the results of Lucene's measures.

const { fround } = Math;
const WINKLER_THRESHOLD = fround(0.7);

/** The cheapest way to turn `lengthA` items into `lengthB`, where adding or dropping one costs 1. */
function alignmentSimilarity(
  lengthA: number,
  lengthB: number,
  replacementCost: (a: number, b: number) => number,
): number {
  if (lengthA === 0 || lengthB === 0) return Number(lengthA === lengthB);
  const row = Float32Array.from({ length: lengthA + 1 }, (_, i) => i);
  for (let b = 0; b < lengthB; b++) {
    let diagonal = row[0];
    row[0] = b + 1;
    for (let a = 0; a < lengthA; a++) {
      const cost = Math.min(row[a] + 1, row[a + 1] + 1, diagonal + replacementCost(a, b));
      diagonal = row[a + 1];
      row[a + 1] = cost;
    }
  }
  return fround(1 - fround(row[lengthA] / Math.max(lengthA, lengthB)));
}

export function levenshteinSimilarity(a: string, b: string): number {
  return alignmentSimilarity(a.length, b.length, (i, j) => Number(a[i] !== b[j]));
}

/** Kondrak's n-gram distance: replacing costs the share of the last `size` characters that differ. */
export function nGramSimilarity(a: string, b: string, size: number = 2): number {
  if (a.length > 0 && b.length > 0 && (a.length < size || b.length < size)) {
    return fround(a.split('').filter((char, i) => char === b[i]).length / Math.max(a.length, b.length));
  }
  return alignmentSimilarity(a.length, b.length, (i, j) => {
    const compared = Math.min(size, Math.max(i, j) + 1);
    let different = 0;
    for (let back = 0; back < compared; back++) if (a[i - back] !== b[j - back]) different++;
    return fround(different / compared);
  });
}

export function jaroWinklerSimilarity(a: string, b: string): number {
  const [longer, shorter] = a.length > b.length ? [a, b] : [b, a];
  const reach = Math.max((longer.length >> 1) - 1, 0);
  const isTaken = new Uint8Array(longer.length);
  const matched = shorter.split('').filter((char, i) => {
    for (let j = Math.max(i - reach, 0); j <= i + reach && j < longer.length; j++) {
      if (!isTaken[j] && longer[j] === char) return (isTaken[j] = 1);
    }
    return false;
  });
  const count = matched.length;
  if (count === 0) return 0;
  const inOtherOrder = longer.split('').filter((_, j) => isTaken[j]);
  const transpositions = matched.filter((char, i) => char !== inOtherOrder[i]).length >> 1;
  const jaro = fround(
    fround(fround(fround(count / a.length) + fround(count / b.length)) + fround((count - transpositions) / count)) / 3,
  );
  if (jaro < WINKLER_THRESHOLD) return jaro;
  let prefix = 0;
  while (prefix < shorter.length && a[prefix] === b[prefix]) prefix++;
  return fround(jaro + fround(fround(fround(Math.min(0.1, 1 / longer.length)) * prefix) * fround(1 - jaro)));
}
