// The 32-bit hash by which Solr's compositeId router places a document.
import { badRequest } from './errors.ts';

/** Both ends are included, and both are signed. */
export interface HashRange {
  readonly min: number;
  readonly max: number;
}

const rotate = (word: number, bits: number): number => (word << bits) | (word >>> (32 - bits));
const scramble = (word: number): number => Math.imul(rotate(Math.imul(word, 0xcc9e2d51), 15), 0x1b873593);

/** MurmurHash3 for x86, with seed 0, of the text's UTF-8. */
export function murmur(text: string): number {
  const bytes = Buffer.from(text);
  const whole = bytes.length & ~3;
  let hash = 0;
  for (let i = 0; i < whole; i += 4)
    hash = (Math.imul(rotate(hash ^ scramble(bytes.readInt32LE(i)), 13), 5) + 0xe6546b64) | 0;
  if (whole < bytes.length) hash ^= scramble(bytes.readUIntLE(whole, bytes.length - whole));
  hash ^= bytes.length;
  hash = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
  hash = Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35);
  return hash ^ (hash >>> 16);
}

const highBits = (count: number): number => (count <= 0 ? 0 : -1 << (32 - Math.min(count, 32)));

/** In `tenant!id` and `region!tenant!id` each prefix gives the next high bits; `tenant/4!id` says how many. */
export function routeHash(id: string): number {
  const parts = /^([^!]*)!(?:([^!]*)!)?(.*)$/s.exec(id);
  if (!parts) return murmur(id);
  const prefixes = parts.slice(1, 3).filter((prefix: string | undefined) => prefix !== undefined);
  let hash = 0;
  let used = 0;
  for (const prefix of prefixes) {
    const sized = /^(.+)\/(\d+)$/s.exec(prefix);
    const bits = sized ? Number(sized[2]) : 16 / prefixes.length;
    hash |= murmur(sized?.[1] ?? prefix) & (highBits(used + bits) ^ highBits(used));
    used += bits;
  }
  return hash | (murmur(parts[3]) & ~highBits(used));
}

/** Reads a range as Solr writes it: `80000000-ffffffff`. */
export function parseHashRange(text: string): HashRange {
  const ends = /^([\da-f]{1,8})-([\da-f]{1,8})$/i.exec(text.trim());
  const [min, max] = ends?.slice(1).map((end) => parseInt(end, 16) | 0) ?? [1, 0];
  if (min <= max) return { min, max };
  throw badRequest(`"${text}" is not a hash range. Write two signed hexadecimal numbers, as in 80000000-ffffffff.`);
}
