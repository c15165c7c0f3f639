// Hashes of 32 bits under which similar sets of features tend to meet.

function mix(value: number): number {
  const mixed = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  const again = Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35);
  return again ^ (again >>> 16);
}

export const hashOfRun = (hashes: readonly number[]): number =>
  hashes.reduce((run, hash) => mix(run + hash) + 1, 1) | 0;

export function hashOfText(text: string): number {
  let hash = 0x811c9dc5;
  for (let i = 0; i < text.length; i++) hash = Math.imul(hash ^ text.charCodeAt(i), 0x01000193);
  return mix(hash);
}

/** Two sets agree in about the share of these that is their Jaccard similarity. */
export function minHashes(features: readonly number[], count: number): number[] {
  return Array.from({ length: features.length > 0 ? count : 0 }, (_, round) => {
    const salt = mix(round + 1);
    return hashOfRun([round, features.reduce((least, feature) => Math.min(least, mix(feature ^ salt)), Infinity)]);
  });
}

/** Similar sets differ in few of its bits. */
export function simHash(features: readonly number[]): number {
  let hash = 0;
  for (let bit = 0; bit < 32; bit++)
    if (2 * features.filter((feature) => (feature >>> bit) & 1).length > features.length) hash |= 1 << bit;
  return hash;
}

export interface PairingOptions {
  readonly maxHashBitsDifferent: number;
  readonly minHashCollisions: number;
  /** A hash that more sets have is boilerplate, and pairs none of them. */
  readonly maxHashGroupSize: number;
}

const bitCount = (bits: number): number => (bits === 0 ? 0 : 1 + bitCount(bits & (bits - 1)));

/** For each hash, those that differ in at most `bits` bits. Such hashes agree in one of `bits + 1` blocks. */
function nearHashes(hashes: readonly number[], bits: number): (hash: number) => Iterable<number> {
  if (bits === 0) return (hash) => [hash];
  const width = Math.floor(32 / (bits + 1));
  const blocksOf = (hash: number): number[] =>
    Array.from({ length: bits + 1 }, (_, block) => (((hash >>> (block * width)) & ((1 << width) - 1)) << 3) | block);
  const buckets = grouped(hashes.map(blocksOf));
  return (hash) =>
    new Set(
      blocksOf(hash).flatMap((block) =>
        (buckets.get(block) ?? []).map((i) => hashes[i]).filter((other) => bitCount(hash ^ other) <= bits),
      ),
    );
}

/** For each value, the lists that have it. */
function grouped(lists: readonly Iterable<number>[]): Map<number, number[]> {
  const groups = new Map<number, number[]>();
  lists.forEach((values, list) => {
    for (const value of values) if (!groups.get(value)?.push(list)) groups.set(value, [list]);
  });
  return groups;
}

/** The pairs of sets that share enough hashes, each with the earlier set first. */
export function collidingPairs(sets: readonly ReadonlySet<number>[], options: PairingOptions): [number, number][] {
  const groups = grouped(sets);
  for (const [hash, { length }] of groups) if (length > options.maxHashGroupSize) groups.delete(hash);
  const near = nearHashes([...groups.keys()], options.maxHashBitsDifferent);
  return sets.flatMap((hashes, first) => {
    const collisions = new Map<number, number>();
    for (const hash of hashes)
      for (const other of near(hash))
        for (const second of groups.get(other) ?? [])
          if (second > first) collisions.set(second, (collisions.get(second) ?? 0) + 1);
    return [...collisions]
      .filter(([, count]) => count >= options.minHashCollisions)
      .map(([second]): [number, number] => [first, second]);
  });
}
