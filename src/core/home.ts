// What a home directory and its solr.xml say: where cores and configsets are, and where requests may point.
import { existsSync, mkdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { badRequest, forbidden } from '../base/errors.ts';
import { commaSeparated, systemProperties } from '../base/system-properties.ts';
import { writeBundledConfigset } from '../config/bundled-configsets.ts';
import { readSolrXml, type SolrXml } from '../config/solr-xml.ts';
import { configSetDirectory, isWithin, realPath } from './core-location.ts';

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
    if (this.#holds([this.path, this.coreRoot, ...this.#listed('allowPaths')], absolute)) return absolute;
    throw badRequest(`${what} "${path}" must lie inside ${this.path}, or in a directory of allowPaths in solr.xml.`);
  }

  /** A file whose contents a request asks for. The home holds passwords and other users' indexes, so it does not count. */
  sharedFile(path: string, what: string): string {
    const absolute = resolve(this.path, path);
    const isSecret = realPath(absolute) === realPath(join(this.path, 'security.json'));
    if (!isSecret && this.#holds(this.#listed('allowPaths'), absolute)) return absolute;
    throw forbidden(`${what} "${path}" must lie in a directory of allowPaths in solr.xml, or of SOLR_ALLOW_PATHS.`);
  }

  /** A URL from a request. It must be at or under one that `allowUrls` lists. */
  allowedUrl(text: string, what: string): URL {
    const url = URL.canParse(text) ? new URL(text) : undefined;
    const roots = this.#listed('allowUrls').map((root) => new URL(root.includes('://') ? root : `http://${root}`));
    const isUnder = ({ origin, pathname }: URL): boolean =>
      url?.origin === origin && `${url.pathname}/`.startsWith(pathname.replace(/\/?$/, '/'));
    if (url && /^https?:$/.test(url.protocol) && roots.some(isUnder)) return url;
    throw forbidden(`${what} "${text}" must be under a URL of allowUrls in solr.xml, or of SOLR_ALLOW_URLS.`);
  }

  #listed(setting: 'allowPaths' | 'allowUrls'): string[] {
    return [this.solrXml.settings.get(setting), systemProperties[`solr.${setting}`]].flatMap((list) =>
      commaSeparated(list),
    );
  }

  /** Links are followed, so one that leads out of the roots does not count as inside. */
  #holds(roots: readonly string[], path: string): boolean {
    const real = realPath(path);
    return roots.some((root) => root === '*' || isWithin(realPath(resolve(this.path, root)), real));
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
