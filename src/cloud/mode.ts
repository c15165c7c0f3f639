// What HTTP needs to know of whether this server is alone or in a cluster. It loads nothing until it is asked.
import type { JsonObject } from '../config/plugin-spec.ts';
import type { ContainerHandler } from '../handlers/handler.ts';
import { CONTAINER_HANDLERS } from '../handlers/registry.ts';

export interface Mode {
  /** The handlers outside any core, by their path under /solr. */
  readonly handlers: ReadonlyMap<string, ContainerHandler>;
  /** Gives the collection that serves an alias or a list of names. It may add to the request's parameters. */
  readonly resolve?: (name: string, params: Map<string, string[]>) => string | undefined;
}

/** What a cluster does for a node's security.json. */
export interface RulesKeeper {
  edit(change: (json: JsonObject) => JsonObject): Promise<void>;
  /** Permissions name collections, and cover their replicas. Any other name stays as it is. */
  collectionOf(core: string): string;
}

/** What a cluster needs of a node's security.json. */
export interface RulesFile {
  readonly json: JsonObject;
  keeper?: RulesKeeper;
  save(json: JsonObject): void;
  /** Returns the copy's path. */
  keepCopy(): string;
}

export const SINGLE_NODE: Mode = {
  handlers: new Map<string, ContainerHandler>([
    ...CONTAINER_HANDLERS,
    ['/admin/collections', async (...args) => (await import('./api/single-node.ts')).collections(...args)],
    ['/admin/configs', async (...args) => (await import('./api/single-node.ts')).configSets(...args)],
  ]),
};
