import { boundedInt } from '../arguments.ts';
import type { FactoryContext, TokenFilter } from '../components.ts';
import { createToken } from '../token.ts';

type Hash = readonly [low: bigint, high: bigint];

const C1 = 0x87c37b91114253d5n;
const C2 = 0x4cf5ad432745937fn;

const wrap = (value: bigint): bigint => BigInt.asUintN(64, value);
const rotate = (value: bigint, bits: bigint): bigint => wrap((value << bits) | (value >> (64n - bits)));

function avalanche(value: bigint): bigint {
  const first = wrap((value ^ (value >> 33n)) * 0xff51afd7ed558ccdn);
  const second = wrap((first ^ (first >> 33n)) * 0xc4ceb9fe1a85ec53n);
  return second ^ (second >> 33n);
}

/** MurmurHash3, 128 bits for x64, with seed 0. */
function murmur(bytes: Buffer): Hash {
  const padded = Buffer.concat([bytes], bytes.length + 16);
  let low = 0n;
  let high = 0n;
  for (let at = 0; at < bytes.length; at += 16) {
    const isWhole = at + 16 <= bytes.length;
    low ^= wrap(rotate(wrap(padded.readBigUInt64LE(at) * C1), 31n) * C2);
    if (isWhole) low = wrap((rotate(low, 27n) + high) * 5n + 0x52dce729n);
    high ^= wrap(rotate(wrap(padded.readBigUInt64LE(at + 8) * C2), 33n) * C1);
    if (isWhole) high = wrap((rotate(high, 31n) + low) * 5n + 0x38495ab5n);
  }
  high ^= BigInt(bytes.length);
  const sum = wrap((low ^ BigInt(bytes.length)) + high);
  [low, high] = [avalanche(sum), avalanche(wrap(high + sum))];
  return [wrap(low + high), wrap(low + 2n * high)];
}

const rank = ([low, high]: Hash): bigint => (high << 64n) + low;
const unitsOf = (half: bigint): string =>
  String.fromCharCode(...[48n, 32n, 16n, 0n].map((shift) => Number((half >> shift) & 0xffffn)));

/** Replaces the tokens with the smallest of their hashes in each bucket, for each of several hash functions. */
export function minHashFilter({ args }: FactoryContext): TokenFilter {
  const hashCount = boundedInt(args, 'hashCount', 1, 1);
  const bucketCount = boundedInt(args, 'bucketCount', 512, 1);
  const setSize = boundedInt(args, 'hashSetSize', 1, 1);
  const fillsEmptyBuckets = args.bool('withRotation', bucketCount > 1) && setSize === 1;
  const bucketWidth = Math.ceil(2 ** 32 / bucketCount);

  function termsOf(hashes: readonly Hash[], round: number): string[] {
    const salt = murmur(Buffer.from(Uint32Array.of(round).buffer).swap32());
    const salted = hashes.map(([low, high]): Hash => [wrap(low * 37n + salt[0]), wrap(high * 37n + salt[1])]);
    const buckets = Array.from({ length: bucketCount }, (): string[] => []);
    for (const [low, high] of salted.sort((a, b) => (rank(a) < rank(b) ? -1 : 1))) {
      const bucket = buckets[Math.floor(Number(high >> 32n) / bucketWidth)];
      const prefix = hashCount > 1 ? String.fromCharCode(round >> 16, round) : '';
      if (bucket.length < setSize) bucket.push((prefix + unitsOf(high) + unitsOf(low)).slice(0, 8));
    }
    let following = buckets.find((bucket) => bucket.length > 0) ?? [];
    for (let i = bucketCount - 1; fillsEmptyBuckets && i >= 0; i--)
      following = buckets[i] = buckets[i].length > 0 ? buckets[i] : following;
    return buckets.flat();
  }

  return {
    apply(stream) {
      const hashes = Array.from(new Set(stream.tokens.map(({ text }) => text)), (text) =>
        murmur(Buffer.from(text, 'utf16le')),
      );
      const end = stream.tokens.at(-1)?.end ?? 0;
      stream.tokens = Array.from({ length: hashCount }, (_, round) => termsOf(hashes, round))
        .flat()
        .map((text, index) => ({ ...createToken(text, 0, end, 'MIN_HASH'), positionIncrement: index === 0 ? 1 : 0 }));
    },
  };
}
