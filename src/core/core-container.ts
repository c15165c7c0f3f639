import { existsSync, readdirSync, rmSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { badRequest, messageOf, serverError } from '../base/errors.ts';
import { log } from '../base/log.ts';
import { didYouMean } from '../base/nearest-name.ts';
import type { RequestStats } from '../base/request-stats.ts';
import { Turns } from '../base/turns.ts';
import { isWithin } from '../config/allowed-places.ts';
import type { Container, CoreControl, IndexSource } from '../handlers/handler.ts';
import { readCommit } from '../index/commit.ts';
import { indexFile } from '../storage/files.ts';
import { IndexStore } from '../storage/index-store.ts';
import type { ClusterRole } from './cluster-role.ts';
import { takeLock } from '../storage/lock.ts';
import { checkCoreName, CORE_PROPERTIES, type CoreLocation, findCores, writeCoreProperties } from './core-location.ts';
import { Core, type CoreServices } from './core.ts';
import { Home } from './home.ts';
import { SearchScheduler } from './search-scheduler.ts';
import { UpdateThreads } from './update-threads.ts';

const OLD_DEFAULT_CORE = 'collection1';

/** Solr keeps an index in `data/index`, and Sundog in `data` itself. Requests may name either. */
const dataDirOf = (path: string): string => (basename(path) === 'index' ? dirname(path) : path);

/** The cores of one home directory, and the threads that they share. */
export class CoreContainer implements Container {
  readonly home: string;
  readonly coreRoot: string;
  readonly startedAt = new Date();
  readonly cores = new Map<string, Core>();
  readonly failures = new Map<string, string>();
  readonly requestStats = new Map<string, RequestStats>();
  collectionsOf?: (name: string) => string[];
  /** Where each core in `failures` is, so that a reload can try it again. */
  readonly #failed = new Map<string, CoreLocation>();
  readonly #services: CoreServices;
  readonly #turns = new Turns();
  readonly #unlock: () => void;

  private constructor(private readonly layout: Home) {
    this.home = layout.path;
    this.coreRoot = layout.coreRoot;
    this.#unlock = takeLock(
      join(this.home, 'sundog.lock'),
      `Another server is using the home ${this.home}. Stop it, or choose another home.`,
    );
    this.#services = {
      container: this,
      searches: new SearchScheduler((name) => this.core(name)),
      updates: new UpdateThreads(),
    };
  }

  /** A core that cannot start is reported, and does not stop the others. */
  static async open(home: string): Promise<CoreContainer> {
    const container = new CoreContainer(new Home(home));
    for (const location of container.#findCores()) {
      const { name } = location.properties;
      await container.#load(location).catch((error: unknown) => {
        log('ERROR', 'core', `The core in ${location.instanceDir} did not start: ${messageOf(error)}`, name);
        container.failures.set(name, messageOf(error));
        container.#failed.set(name, location);
      });
    }
    return container;
  }

  #findCores(): CoreLocation[] {
    try {
      return findCores(this.home);
    } catch (error) {
      this.#unlock();
      throw error;
    }
  }

  get defaultCore(): Core | undefined {
    const { cores } = this;
    const named = cores.get(this.layout.solrXml.defaultCoreName ?? OLD_DEFAULT_CORE);
    return named ?? (cores.size === 1 && this.failures.size === 0 ? [...cores.values()][0] : undefined);
  }

  core(name: string): Core {
    const core = this.cores.get(name);
    if (core) return core;
    const failure = this.failures.get(name);
    if (failure !== undefined) throw serverError(`SolrCore '${name}' is not available due to init failure: ${failure}`);
    throw badRequest(`No such core: ${name}.${didYouMean(name, this.cores.keys())}`);
  }

  create(directory: string, properties: Readonly<Record<string, string>>): Promise<Core> {
    return this.#turns.take(async () => {
      const { layout } = this;
      const { name, dataDir } = properties;
      checkCoreName(name);
      const instanceDir = layout.allowed(this.coreRoot, directory, 'instanceDir');
      if (layout.isHeldBy(instanceDir))
        throw badRequest(`instanceDir must be a directory of the core's own, not ${instanceDir}.`);
      if (this.cores.has(name)) throw serverError(`Core with name '${name}' already exists.`);
      if (existsSync(join(instanceDir, CORE_PROPERTIES))) {
        throw badRequest(`Could not create a new core in ${instanceDir} as another core is already defined there.`);
      }
      this.#checkUnused(layout.allowed(instanceDir, dataDir || 'data', 'dataDir'));
      const core = await this.#load({ home: this.home, instanceDir, properties }).catch((error: unknown) => {
        throw badRequest(`Error CREATEing SolrCore '${name}': ${messageOf(error)}`);
      });
      writeCoreProperties(core.location);
      return core;
    });
  }

  /** Loads a core that a cluster manages. It has no core.properties, so a start does not find it by itself. */
  adopt(location: CoreLocation, role: ClusterRole): Promise<Core> {
    return this.#turns.take(() => this.#load(location, role));
  }

  /** Closes an adopted core, and leaves its files. */
  dismiss(core: Core): Promise<void> {
    this.cores.delete(core.name);
    return core.close();
  }

  reload(name: string): Promise<void> {
    return this.#turns.take(async () => {
      const failed = this.cores.has(name) ? undefined : this.#failed.get(name);
      await (failed ? this.#load(failed) : this.core(name).reload());
    });
  }

  rename(name: string, newName: string): Promise<void> {
    return this.#turns.take(async () => {
      const core = this.core(name);
      checkCoreName(newName);
      this.#checkNotInCluster(name, newName);
      if (newName === name) return;
      const replaced = this.cores.get(newName);
      const former = replaced?.location ?? this.#failed.get(newName);
      if (former) rmSync(join(former.instanceDir, CORE_PROPERTIES), { force: true });
      this.#name(core, newName);
      this.cores.delete(name);
      await replaced?.close();
    });
  }

  swap(name: string, other: string): Promise<void> {
    return this.#turns.take(async () => {
      const [first, second] = [this.core(name), this.core(other)];
      this.#checkNotInCluster(name, other);
      this.#name(first, other);
      this.#name(second, name);
    });
  }

  unload(name: string, remove: Parameters<Container['unload']>[1]): Promise<void> {
    return this.#turns.take(async () => {
      const failed = this.cores.has(name) ? undefined : this.#failed.get(name);
      const core = failed ? undefined : this.core(name);
      const { instanceDir } = failed ?? this.core(name);
      this.#checkNotInCluster(name);
      const doomed = [(remove.dataDir && core?.dataDir) || [], remove.instanceDir ? instanceDir : []].flat();
      for (const directory of doomed) this.#checkDeletable(directory, core);
      this.cores.delete(name);
      this.#forgetFailure(name);
      await core?.close();
      rmSync(join(instanceDir, CORE_PROPERTIES), { force: true });
      if (core && remove.index) {
        for (const file of readdirSync(core.dataDir))
          if (/^((index|log|features)\.sqlite|write\.lock)/.test(file)) rmSync(join(core.dataDir, file));
      }
      for (const directory of doomed) rmSync(directory, { recursive: true, force: true });
    });
  }

  allowedPath(base: string, path: string, what: string): string {
    return this.layout.allowed(base, path, what);
  }

  allowedUrl(text: string, what: string): URL {
    return this.layout.allowedUrl(text, what);
  }

  indexIn(directory: string): IndexSource {
    const dataDir = dataDirOf(this.layout.allowed(this.home, directory, 'indexDir'));
    const core = this.#userOf(dataDir);
    if (core) return core;
    if (!existsSync(indexFile(dataDir))) throw badRequest(`There is no Sundog index in ${dataDir}.`);
    const store = new IndexStore(indexFile(dataDir));
    try {
      return { dataDir, snapshot: readCommit(store) };
    } finally {
      store.close();
    }
  }

  withIndexAt(directory: string, like: string, fill: (core: CoreControl) => Promise<void>): Promise<void> {
    return this.#turns.take(async () => {
      const dataDir = dataDirOf(this.layout.allowed(this.home, directory, 'path'));
      this.#checkUnused(dataDir);
      const { location } = this.core(like);
      const core = await Core.open({ ...location, properties: { ...location.properties, dataDir } }, this.#services);
      await fill(core).finally(() => core.close());
    });
  }

  close(): Promise<void> {
    return this.#turns.take(async () => {
      const closings = await Promise.allSettled([...this.cores.values()].map((core) => core.close()));
      await Promise.all([this.#services.searches.close(), this.#services.updates.close()]);
      this.#unlock();
      for (const closing of closings) if (closing.status === 'rejected') throw closing.reason;
    });
  }

  async #load(location: CoreLocation, role?: ClusterRole): Promise<Core> {
    const { name, configSet } = location.properties;
    const twin = this.cores.get(name);
    if (twin) throw badRequest(`The core in ${twin.instanceDir} has the same name.`);
    this.layout.provideConfigSet(configSet);
    const core = await Core.open(location, this.#services, role);
    this.cores.set(name, core);
    this.#forgetFailure(name);
    return core;
  }

  #name(core: Core, name: string): void {
    core.rename(name);
    this.cores.set(name, core);
    this.#forgetFailure(name);
  }

  #userOf(dataDir: string): Core | undefined {
    return [...this.cores.values()].find((core) => core.dataDir === dataDir);
  }

  #checkNotInCluster(...names: string[]): void {
    const managed = names.find((name) => this.cores.get(name)?.isInCluster);
    if (managed) throw badRequest(`${managed} belongs to the cluster. Change it through /admin/collections.`);
  }

  /** An index has one writer. */
  #checkUnused(dataDir: string): void {
    const user = this.#userOf(dataDir);
    if (user) throw badRequest(`${dataDir} holds the index of the core ${user.name}. Choose another directory.`);
  }

  #checkDeletable(directory: string, owner: Core | undefined): void {
    const other = [...this.cores.values()].find((core) => core !== owner && isWithin(directory, core.dataDir));
    if (!other && !this.layout.isHeldBy(directory)) return;
    throw badRequest(`${directory} cannot be deleted: it also holds ${other ? `the core ${other.name}` : 'the home'}.`);
  }

  #forgetFailure(name: string): void {
    this.failures.delete(name);
    this.#failed.delete(name);
  }
}
