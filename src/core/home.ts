// A home directory: where its cores and configsets are.
import { existsSync, mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { AllowedPlaces, isWithin, realPath } from '../config/allowed-places.ts';
import { writeBundledConfigset } from '../config/bundled-configsets.ts';
import { checkCoreName, configSetDirectory, type CoreLocation } from './core-location.ts';

export class Home extends AllowedPlaces {
  readonly configSets: string;

  constructor(path: string) {
    super(path);
    this.configSets = configSetDirectory(this.path, '');
    for (const directory of [this.path, this.coreRoot]) mkdirSync(directory, { recursive: true });
  }

  /** Whether deleting the directory would take the home, the core root or the configsets with it. */
  isHeldBy(directory: string): boolean {
    return [this.path, this.coreRoot, this.configSets].some((root) => isWithin(realPath(directory), realPath(root)));
  }

  /** A home without a `_default` configset gets the bundled one when a core asks for it. */
  provideConfigSet(name: string | undefined): void {
    if (name !== '_default' || existsSync(join(this.configSets, name))) return;
    writeBundledConfigset(name, join(this.configSets, name, 'conf'));
  }
}

/** Where a new core goes, for those who lay one out by themselves. Nothing is there yet. */
export function placeForCore(home: string, name: string): CoreLocation {
  checkCoreName(name);
  const { path, coreRoot } = new AllowedPlaces(home);
  const instanceDir = join(coreRoot, name);
  if (existsSync(instanceDir)) throw new Error(`${instanceDir} already exists. Choose another name, or remove it.`);
  return { home: path, instanceDir, properties: { name } };
}
