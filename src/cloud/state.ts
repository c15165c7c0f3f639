// The layout of a cluster. It is one JSON value, so that every change is atomic.
import { badRequest } from '../base/errors.ts';
import { didYouMean } from '../base/nearest-name.ts';
import type { HashRange } from '../base/route-hash.ts';
import type { JsonObject } from '../config/plugin-spec.ts';
import type { ConfigVersion } from '../update/replication/model.ts';

export interface Replica {
  readonly name: string;
  readonly core: string;
  readonly node: string;
}

export interface Shard {
  readonly name: string;
  /** The name of its stream, which no other shard ever has. */
  readonly log: string;
  /** Absent under the implicit router. */
  readonly range?: HashRange;
  /** The shard that it was split from. */
  readonly parent?: string;
  state: 'active' | 'construction' | 'inactive';
  replicas: Replica[];
}

/** What MIGRATE leaves on its source. It names its node while it copies, and then the time at which forwarding ends. */
export type Forward = { readonly id: string; readonly keyPrefix: string; readonly target: string } & (
  { readonly copier: string } | { readonly until: number }
);

export interface Collection {
  readonly name: string;
  /** Tells it from an earlier collection of the same name. */
  readonly id: string;
  readonly configName: string;
  readonly router: 'compositeId' | 'implicit';
  readonly routerField?: string;
  readonly replicationFactor: number;
  /** For `${...}` in the configset. */
  readonly properties: Readonly<Record<string, string>>;
  /** What it runs under. Its configset may have moved on since the last reload. */
  config: ConfigVersion;
  shards: Shard[];
  lastReplicaNumber: number;
  forwards?: Forward[];
}

export interface ClusterState {
  readonly id: string;
  collections: Collection[];
  aliases: { readonly name: string; readonly collections: readonly string[] }[];
  configSets: { readonly name: string; version: ConfigVersion }[];
  lastConfigRevision: number;
  /** The security.json of all nodes. */
  security?: JsonObject;
}

export type ReplicaState = 'active' | 'recovering' | 'down';

/** `what` is the kind of thing, for the error. */
export function named<T extends { readonly name: string }>(list: readonly T[], name: string, what: string): T {
  const found = list.find((one) => one.name === name);
  if (found) return found;
  throw badRequest(
    `Could not find ${what} : ${name}.${didYouMean(
      name,
      list.map((one) => one.name),
    )}`,
  );
}

export const collectionNamed = (state: ClusterState, name: string): Collection =>
  named(state.collections, name, 'collection');

export const activeShards = ({ shards }: Collection): Shard[] => shards.filter(({ state }) => state === 'active');

export const replicasOf = (shards: readonly Shard[]): Replica[] => shards.flatMap(({ replicas }) => replicas);

export const baseUrlOf = (scheme: string, node: string): string => `${scheme}://${node.replace(/_solr$/, '/solr')}`;

/** The collections that a list of names and aliases stands for. */
export function resolveAliases({ aliases }: ClusterState, names: readonly string[]): string[] {
  return [...new Set(names.flatMap((name) => aliases.find((alias) => alias.name === name)?.collections ?? name))];
}

/** Returns the name, if it can be a step of a URL and the name of a directory. */
export function checkedName(name: string, what: string): string {
  if (/^(?!-|\.+$)[\w.-]{1,128}$/.test(name)) return name;
  throw badRequest(
    `Invalid ${what}: [${name}]. Use up to 128 letters, digits, periods, underscores and hyphens, and no hyphen first.`,
  );
}
