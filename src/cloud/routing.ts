// Which shards hold a document, and which ones a search needs.
import { badRequest } from '../base/errors.ts';
import { type HashRange, routeHash } from '../base/route-hash.ts';
import type { RoutedCommand } from '../update/replication/model.ts';
import { type Collection, named, type Shard } from './state.ts';

export const ALL_HASHES: HashRange = { min: -(2 ** 31), max: 2 ** 31 - 1 };
/** The hashes that the documents of one `tenant!` share. */
const TENANT_HASHES = 2 ** 16;

export const formatRange = ({ min, max }: HashRange): string =>
  `${(min >>> 0).toString(16)}-${(max >>> 0).toString(16)}`;

/** Equal parts, cut where Solr cuts them: between tenants, unless the parts are small. */
export function partition({ min, max }: HashRange, count: number): HashRange[] {
  const size = Math.max(1, Math.floor((max - min) / count)) + 1;
  const unit = size > 16 * TENANT_HASHES ? TENANT_HASHES : 1;
  const start = (i: number): number =>
    i === 0 ? min : i === count ? max + 1 : Math.floor((min + i * size) / unit) * unit;
  return Array.from({ length: count }, (_, i) => ({ min: start(i), max: start(i + 1) - 1 }));
}

/** The hashes of all ids that start with a route key, such as `tenant!` or `tenant/4!`. */
export function rangeOfKey(key: string): HashRange {
  const hash = routeHash(key);
  const prefixes = key.split('!').slice(0, -1).slice(0, 2);
  if (prefixes.length === 0) return { min: hash, max: hash };
  const bits = prefixes.reduce((sum, one) => sum + Number(/.\/(\d+)$/s.exec(one)?.[1] ?? 16 / prefixes.length), 0);
  if (bits === 0) return ALL_HASHES;
  const free = 2 ** (32 - Math.min(bits, 32)) - 1;
  return { min: hash & ~free, max: hash | free };
}

const overlapping = (shards: readonly Shard[], { min, max }: HashRange): Shard[] =>
  shards.filter(({ range }) => range && range.min <= max && range.max >= min);

/** Those of `shards` that a `_route_` of a search names. */
export function shardsOfRoute({ router }: Collection, shards: readonly Shard[], route: string | undefined): Shard[] {
  if (!route) return [...shards];
  const keys = route.split(',').map((key) => key.trim());
  const wanted = keys.flatMap((key) =>
    router === 'implicit' ? named(shards, key, 'shard') : overlapping(shards, rangeOfKey(key)),
  );
  return shards.filter((shard) => wanted.includes(shard));
}

/** Those of `shards` that a command must reach. `givenRoute` is the request's `_route_`. */
export function shardsOfCommand(
  collection: Collection,
  shards: readonly Shard[],
  { kind, id, route }: Omit<RoutedCommand, 'line'>,
  givenRoute: string | undefined,
): readonly Shard[] {
  if (kind === 'commit') return shards;
  if (id === undefined) return shardsOfRoute(collection, shards, givenRoute);
  const { router, routerField } = collection;
  const key = route ?? givenRoute ?? (routerField || router === 'implicit' ? undefined : id);
  if (key === undefined) {
    if (kind === 'deleteById') return shards;
    if (routerField) throw badRequest(`No value for ${routerField} in document ${id}. Unable to identify shard.`);
    return shards.slice(0, 1);
  }
  if (router === 'implicit') return [named(shards, key, 'shard')];
  const hash = routeHash(key);
  return overlapping(shards, { min: hash, max: hash });
}
