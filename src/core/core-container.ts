import { existsSync, mkdirSync, readdirSync, rmSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { badRequest, messageOf, serverError } from '../base/errors.ts';
import { log } from '../base/log.ts';
import { didYouMean } from '../base/nearest-name.ts';
import { Turns } from '../base/turns.ts';
import { formatProperties } from '../config/properties.ts';
import type { Container } from '../handlers/handler.ts';
import {
  checkCoreName,
  CORE_PROPERTIES,
  type CoreLocation,
  findCores,
  replaceFile,
  resolveWithin,
} from './core-location.ts';
import { Core, type CoreServices } from './core.ts';
import { SearchScheduler } from './search-scheduler.ts';
import { UpdateThreads } from './update-threads.ts';

/** The cores of one home directory, and the threads that they share. */
export class CoreContainer implements Container {
  readonly home: string;
  readonly startedAt = new Date();
  readonly cores = new Map<string, Core>();
  readonly failures = new Map<string, string>();
  /** Where each core in `failures` is, so that a reload can try it again. */
  readonly #failed = new Map<string, CoreLocation>();
  readonly #services: CoreServices;
  readonly #turns = new Turns();

  private constructor(home: string) {
    this.home = resolve(home);
    this.#services = {
      container: this,
      searches: new SearchScheduler((name) => this.core(name)),
      updates: new UpdateThreads(),
    };
  }

  /** A core that cannot start is reported, and does not stop the others. */
  static async open(home: string): Promise<CoreContainer> {
    mkdirSync(home, { recursive: true });
    const container = new CoreContainer(home);
    for (const location of findCores(container.home)) {
      const { name } = location.properties;
      await container.#load(location).catch((error: unknown) => {
        log('ERROR', 'core', `The core in ${location.instanceDir} did not start: ${messageOf(error)}`, name);
        container.failures.set(name, messageOf(error));
        container.#failed.set(name, location);
      });
    }
    return container;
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
      const { name, dataDir } = properties;
      checkCoreName(name);
      const instanceDir = resolveWithin(this.home, directory, 'instanceDir');
      if (instanceDir === this.home)
        throw badRequest('instanceDir must be a directory inside the home, not the home itself.');
      if (dataDir) resolveWithin(this.home, resolve(instanceDir, dataDir), 'dataDir');
      if (this.cores.has(name)) throw serverError(`Core with name '${name}' already exists.`);
      if (existsSync(join(instanceDir, CORE_PROPERTIES))) {
        throw badRequest(`Could not create a new core in ${instanceDir} as another core is already defined there.`);
      }
      const core = await this.#load({ home: this.home, instanceDir, properties }).catch((error: unknown) => {
        throw badRequest(`Error CREATEing SolrCore '${name}': ${messageOf(error)}`);
      });
      replaceFile(join(instanceDir, CORE_PROPERTIES), formatProperties(properties));
      return core;
    });
  }

  reload(name: string): Promise<void> {
    return this.#turns.take(async () => {
      const failed = this.cores.has(name) ? undefined : this.#failed.get(name);
      await (failed ? this.#load(failed) : this.core(name).reload());
    });
  }

  unload(name: string, remove: Parameters<Container['unload']>[1]): Promise<void> {
    return this.#turns.take(async () => {
      const failed = this.cores.has(name) ? undefined : this.#failed.get(name);
      const core = failed ? undefined : this.core(name);
      const { instanceDir } = failed ?? this.core(name);
      this.cores.delete(name);
      this.#forgetFailure(name);
      await core?.close();
      rmSync(join(instanceDir, CORE_PROPERTIES), { force: true });
      if (core && remove.index) {
        for (const file of readdirSync(core.dataDir))
          if (/^(index|log)\.sqlite/.test(file)) rmSync(join(core.dataDir, file));
      }
      if (core && remove.dataDir) rmSync(core.dataDir, { recursive: true, force: true });
      if (remove.instanceDir) rmSync(instanceDir, { recursive: true, force: true });
    });
  }

  close(): Promise<void> {
    return this.#turns.take(async () => {
      const closings = await Promise.allSettled([...this.cores.values()].map((core) => core.close()));
      await Promise.all([this.#services.searches.close(), this.#services.updates.close()]);
      for (const closing of closings) if (closing.status === 'rejected') throw closing.reason;
    });
  }

  async #load(location: CoreLocation): Promise<Core> {
    const { name } = location.properties;
    const twin = this.cores.get(name);
    if (twin) throw badRequest(`The core in ${twin.instanceDir} has the same name.`);
    const core = await Core.open(location, this.#services);
    this.cores.set(name, core);
    this.#forgetFailure(name);
    return core;
  }

  #forgetFailure(name: string): void {
    this.failures.delete(name);
    this.#failed.delete(name);
  }
}
