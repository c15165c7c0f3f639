// Serves the admin UI, which scripts/build.js bundles from src/ui/.
import { readFile } from 'node:fs/promises';
import { extname } from 'node:path';
import type { Context, Middleware } from 'koa';
import { packagePath } from '../base/package.ts';

const HOME = '/solr/';
const PAGE = 'index.html';
/** No core's name has a `~`, so the UI's files hide none. */
const FILES: ReadonlyMap<string, string> = new Map([
  ...[HOME, `${HOME}${PAGE}`, '/frontend', '/frontend/'].map((path) => [path, PAGE] as const),
  ...['main.js', 'main.css', 'logo.svg'].map((file) => [`${HOME}~ui/${file}`, file] as const),
]);

const HEADERS = {
  'Content-Security-Policy':
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; " +
    "base-uri 'none'; form-action 'self'; frame-ancestors 'none'; require-trusted-types-for 'script'",
  'X-Content-Type-Options': 'nosniff',
  'Referrer-Policy': 'same-origin',
  'Cache-Control': 'no-cache',
};

/** A browser gets the search page. A client that wants data still gets the core's own /browse handler. */
function wantsBrowsePage(context: Context): boolean {
  if (!/^\/solr\/[^/]+\/browse\/?$/.test(context.path)) return false;
  context.vary('Accept');
  const { wt } = context.query;
  return wt === undefined ? context.get('accept').includes('text/html') : wt === 'velocity';
}

async function sendFile(context: Context, file: string): Promise<void> {
  context.set(HEADERS);
  context.type = extname(file);
  context.body = await readFile(packagePath('dist', 'ui', file));
}

export const adminUi: Middleware = (context, next) => {
  const { method, path } = context;
  if (method !== 'GET' && method !== 'HEAD') return next();
  if (path === '/' || path === '/solr') return context.redirect(HOME);
  const file = FILES.get(path) ?? (wantsBrowsePage(context) ? PAGE : undefined);
  return file ? sendFile(context, file) : next();
};
