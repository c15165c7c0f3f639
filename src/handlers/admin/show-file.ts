// Shows the files of a core's config directory, and nothing outside it.
import { readdir, readFile, realpath, stat } from 'node:fs/promises';
import { extname, join, posix, sep } from 'node:path';
import { badRequest, forbidden, notFound } from '../../base/errors.ts';
import { Long, type ValueObject } from '../../base/values.ts';
import { resourceName } from '../../config/config-directory.ts';
import type { HandlerFactory } from '../handler.ts';

const PLAIN = 'text/plain;charset=utf-8';
const TYPE_BY_EXTENSION: ReadonlyMap<string, string> = new Map([
  ['.xml', 'application/xml'],
  ['.json', 'application/json'],
  ['.csv', 'text/csv'],
]);
const TEXT_TYPES = /^(text|application)\/(plain|xml|json|csv|html|xhtml\+xml|javascript|css|octet-stream)(;[ -~]*)?$/i;
/** A config file must never act as a page of this server. */
const INERT_HEADERS = { 'Content-Security-Policy': "sandbox; default-src 'none'", 'X-Content-Type-Options': 'nosniff' };

function contentTypeOf(name: string, asked: string | undefined): string {
  if (asked === undefined) return TYPE_BY_EXTENSION.get(extname(name)) ?? PLAIN;
  if (!TEXT_TYPES.test(asked)) throw badRequest(`Requested content type '${asked}' is not supported. Use text/plain.`);
  return /html/i.test(asked) ? 'text/plain' : asked;
}

async function listing(directory: string, isShown: (name: string) => boolean): Promise<Map<string, ValueObject>> {
  const files = new Map<string, ValueObject>();
  for (const name of (await readdir(directory)).filter(isShown).sort()) {
    const facts = await stat(join(directory, name)).catch(() => undefined);
    if (!facts) continue;
    const kind = facts.isDirectory() ? { directory: true } : { size: new Long(facts.size) };
    files.set(name, { ...kind, modified: facts.mtime });
  }
  return files;
}

export const showFileHandler: HandlerFactory = (spec) => {
  const hidden = spec.invariants.getAll('hidden').map((name) => name.toUpperCase());
  const isHidden = (name: string): boolean =>
    hidden.includes('*') ||
    /(^|\/)\.[^/]/.test(name) ||
    hidden.some((one) => `${name.toUpperCase()}/`.startsWith(`${one}/`));
  return {
    kind: 'admin',
    async handle({ params }, { definition }) {
      const name = resourceName(params.get('file', '').replace(/^\/+/, ''));
      if (isHidden(name)) throw forbidden(`Can not access: ${name}. It is hidden.`);
      const root = await realpath(definition.files.directory);
      const path = await realpath(join(root, name)).catch(() => undefined);
      if (path === undefined) throw notFound(`Can not find: ${name}. Leave out "file" for a list of the files.`);
      if (!(path + sep).startsWith(root + sep))
        throw forbidden(`Can not access: ${name} links out of the config directory.`);
      if ((await stat(path)).isDirectory()) {
        return { sections: { files: await listing(path, (file) => !isHidden(posix.join(name, file))) } };
      }
      const contentType = contentTypeOf(name, params.get('contentType'));
      return { status: 200, contentType, headers: INERT_HEADERS, body: await readFile(path) };
    },
  };
};
