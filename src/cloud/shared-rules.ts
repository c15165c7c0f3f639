// A cluster has one security.json. It lies in the cluster's state, and each node's file is a copy.
import { isDeepStrictEqual } from 'node:util';
import { log } from '../base/log.ts';
import type { JsonObject } from '../config/plugin-spec.ts';
import type { Cluster } from './cluster.ts';
import type { RulesFile, RulesKeeper } from './mode.ts';

const restricts = (json: JsonObject | undefined): boolean => Boolean(json?.authentication ?? json?.authorization);

export class SharedRules implements RulesKeeper {
  /** What the file was last made to match. */
  #followed?: JsonObject;

  constructor(
    private readonly cluster: Cluster,
    private readonly file: RulesFile,
  ) {}

  /** A cluster without rules takes those of a node that joins, so that joining never opens a node to all. */
  async join(): Promise<void> {
    const { cluster, file } = this;
    if (restricts(file.json)) {
      if (!restricts(cluster.state.current.security))
        await cluster.state.change((state) => void (restricts(state.security) || (state.security = file.json)));
      if (!isDeepStrictEqual(file.json, cluster.state.current.security))
        log('WARN', 'security', `The cluster's rules replace this node's, which are kept in ${file.keepCopy()}.`);
    }
    file.keeper = this;
  }

  follow(): void {
    const { security } = this.cluster.state.current;
    if (!security || isDeepStrictEqual(security, this.#followed)) return;
    if (!isDeepStrictEqual(security, this.file.json)) this.file.save(security);
    this.#followed = security;
  }

  async edit(change: (json: JsonObject) => JsonObject): Promise<void> {
    await this.cluster.state.change((state) => (state.security = change(state.security ?? {})));
    await this.cluster.settle();
  }

  collectionOf(core: string): string {
    const { role, location } = this.cluster.container.cores.get(core) ?? {};
    return (role && location?.properties.collection) ?? core;
  }
}
