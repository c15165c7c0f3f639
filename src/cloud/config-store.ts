// A cluster's configsets. Each version is one immutable ZIP file, named by its hash.
import { createHash } from 'node:crypto';
import type { ConfigVersion } from '../update/replication/model.ts';
import type { ConfigSets } from './api/configsets.ts';
import { type ConfigFiles, unzip, zip } from './config-files.ts';
import type { Stores } from './nats/stores.ts';
import { type ClusterState, named } from './state.ts';

/** Gives a configset new contents, or makes it. Its collections go on as they are until they are reloaded. */
export function setConfigSet(state: ClusterState, name: string, blob: string, isQuiet?: boolean): ConfigVersion {
  const version = { revision: ++state.lastConfigRevision, blob, isQuiet };
  state.configSets = [...state.configSets.filter((set) => set.name !== name), { name, version }];
  return version;
}

export class ConfigStore implements ConfigSets {
  /** A node's front and replicas ask for the same version one after the other. */
  #last?: { readonly blob: string; readonly files: ConfigFiles };

  constructor(private readonly stores: Stores) {}

  async fetch({ blob }: ConfigVersion): Promise<ConfigFiles> {
    if (this.#last?.blob === blob) return this.#last.files;
    return (this.#last = { blob, files: unzip(await this.stores.blobs.get(blob)) }).files;
  }

  /** Resolves to the name of the blob. */
  async upload(files: ConfigFiles): Promise<string> {
    const bytes = zip(files);
    const blob = `config/${createHash('sha256').update(bytes).digest('hex')}`;
    if (this.#last?.blob !== blob) await this.stores.blobs.put(blob, bytes);
    this.#last = { blob, files };
    return blob;
  }

  names(): string[] {
    return this.stores.state.current.configSets.map(({ name }) => name);
  }

  read(name: string): Promise<ConfigFiles> {
    return this.fetch(named(this.stores.state.current.configSets, name, 'configset').version);
  }

  async write(name: string, files: ConfigFiles): Promise<void> {
    const blob = await this.upload(files);
    await this.stores.state.change((state) => setConfigSet(state, name, blob));
  }

  async remove(name: string): Promise<void> {
    await this.stores.state.change((state) => (state.configSets = state.configSets.filter((set) => set.name !== name)));
  }

  usersOf(name: string): string[] {
    return this.stores.state.current.collections.filter(({ configName }) => configName === name).map((one) => one.name);
  }
}
