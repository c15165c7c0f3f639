// What a home directory and its solr.xml say: where cores and configsets are, and where requests may point.
import { existsSync, mkdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { badRequest } from '../base/errors.ts';
import { writeBundledConfigset } from '../config/bundled-configsets.ts';
import { readSolrXml, type SolrXml } from '../config/solr-xml.ts';
import { configSetDirectory, isWithin } from './core-location.ts';

export class Home {
  readonly path: string;
  readonly coreRoot: string;
  readonly configSets: string;
  readonly solrXml: SolrXml;

  constructor(path: string) {
    this.path = resolve(path);
    this.solrXml = readSolrXml(this.path);
    this.coreRoot = resolve(this.path, this.solrXml.settings.get('coreRootDirectory', ''));
    this.configSets = configSetDirectory(this.path, '');
    for (const directory of [this.path, this.coreRoot]) mkdirSync(directory, { recursive: true });
  }

  /** A path from a request, made absolute. It must lie in the home, in the core root, or where `allowPaths` says. */
  allowed(base: string, path: string, what: string): string {
    const absolute = resolve(base, path);
    const further = this.solrXml.settings.get('allowPaths')?.split(',') ?? [];
    const roots = [this.path, this.coreRoot, ...further.flatMap((one) => one.trim() || [])];
    if (roots.some((root) => root === '*' || isWithin(resolve(this.path, root), absolute))) return absolute;
    throw badRequest(`${what} "${path}" must lie inside ${this.path}, or in a directory of allowPaths in solr.xml.`);
  }

  /** Whether deleting the directory would take the home, the core root or the configsets with it. */
  isHeldBy(directory: string): boolean {
    return [this.path, this.coreRoot, this.configSets].some((root) => isWithin(directory, root));
  }

  /** A home without a `_default` configset gets the bundled one when a core asks for it. */
  provideConfigSet(name: string | undefined): void {
    if (name !== '_default' || existsSync(join(this.configSets, name))) return;
    writeBundledConfigset(name, join(this.configSets, name, 'conf'));
  }
}
