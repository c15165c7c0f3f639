// A home directory: where its cores and configsets are.
import { existsSync, mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { AllowedPlaces, isWithin, realPath } from '../config/allowed-places.ts';
import { writeBundledConfigset } from '../config/bundled-configsets.ts';
import { configSetDirectory } from './core-location.ts';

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
