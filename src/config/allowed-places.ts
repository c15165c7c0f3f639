// Where a home's solr.xml lets requests and imports point.
import { existsSync, lstatSync, realpathSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, relative, resolve } from 'node:path';
import { badRequest, forbidden } from '../base/errors.ts';
import { commaSeparated } from '../base/params.ts';
import { systemProperties } from '../base/system-properties.ts';
import { readSolrXml, type SolrXml } from './solr-xml.ts';

export function isWithin(directory: string, path: string): boolean {
  const way = relative(directory, path);
  return way.split(/[\\/]/)[0] !== '..' && !isAbsolute(way);
}

function isLink(path: string): boolean {
  try {
    return lstatSync(path).isSymbolicLink();
  } catch {
    return false;
  }
}

/** Where an absolute path leads once links are followed, whether or not its last steps exist. */
export function realPath(path: string): string {
  if (existsSync(path)) return realpathSync(path);
  if (isLink(path)) throw badRequest(`${path} is a link that leads nowhere.`);
  return join(realPath(dirname(path)), basename(path));
}

export class AllowedPlaces {
  readonly path: string;
  readonly coreRoot: string;
  readonly solrXml: SolrXml;

  constructor(home: string) {
    this.path = resolve(home);
    this.solrXml = readSolrXml(this.path);
    this.coreRoot = resolve(this.path, this.solrXml.settings.get('coreRootDirectory', ''));
  }

  isSecret(absolute: string): boolean {
    return realPath(absolute) === realPath(join(this.path, 'security.json'));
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
    if (!this.isSecret(absolute) && this.#holds(this.#listed('allowPaths'), absolute)) return absolute;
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
}
